#include "recipes/annealing.h"

#include "base/number.h"
#include "formats/problems/problem_file.h"
#include "model/spectrum.h"

#include <stdlib.h>

bool annealing_read(const Making *making, ProblemKind kind, size_t *n) {
    const ProblemRequest request = {making->files[0], kind, making->options->layout,
                                    read_options(making->options)};
    Recipe *recipe = &making->document->recipe;
    Problem problem;
    if (!problem_read(&request, &problem, making->error)) {
        problem_free(&problem);
        return false;
    }
    if (problem.assumed[0])
        monitor_warn(making->monitor, "%s: %s", request.path, problem.assumed);
    *n = problem.n;
    recipe->terms = problem.terms;
    recipe->offset = problem.offset;
    recipe->names = problem.names;
    return true;
}

bool annealing_connect(const Making *making, size_t n, double sign, double eigenvalue, double *scale) {
    const WeightList *terms = &making->document->recipe.terms;
    Weights *weights = &making->document->weights;
    WeightList list = {0};
    double range[2];
    bool ok = true;
    for (size_t k = 0; ok && k < terms->count; k++) {
        const WeightEntry term = terms->items[k];
        ok = term.row == term.column ||
             (weight_list_add(&list, term.row, term.column, sign * term.value, making->error) &&
              weight_list_add(&list, term.column, term.row, sign * term.value, making->error));
    }
    ok = ok && weights_from_list(weights, n, &list, making->error) &&
         spectrum_of_weights(weights, range, making->error);
    free(list.items);
    *scale = ok && range[1] > 0 ? number_round_digits(eigenvalue / range[1], 4) : 1;
    for (size_t i = 0; ok && i < n; i++) {
        const WeightRow row = weights_row(weights, i);
        for (size_t k = 0; k < row.count; k++)
            weights_edit_row(weights, i)[k] = number_round_digits(row.values[k] * *scale, 12);
    }
    return ok;
}

bool annealing_set(const Making *making, const char *title, const char *gain, const char *final_gain,
                   const char *spread) {
    return making_name(making,
                       text_format(making->error, "%s of %s", title, file_base_name(making->files[0]))) &&
           making_set(making, OPT_gain, gain) && making_set(making, OPT_gain_to, final_gain) &&
           making_set(making, OPT_ramp_time, "40") && making_set(making, OPT_t_end, "45") &&
           making_set(making, OPT_u0, "random") && making_set(making, OPT_spread, spread);
}
