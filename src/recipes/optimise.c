/* Max-Cut and QUBO. At high gain the energy is the objective. The weights are scaled so that the state 0
 * turns unstable at a gain of 1, and the gain then rises slowly, so that the broad choices are made first. It
 * starts at 2: from 1, nearly every seed takes the same way, and repeating a run finds nothing new. */
#include "base/memory.h"
#include "base/number.h"
#include "formats/problems/graph.h"
#include "model/spectrum.h"
#include "recipes/make.h"

/* T_ij = T_ji = scale * sign * term, with the scale that makes the greatest eigenvalue `eigenvalue`. */
static bool connect_terms(const Making *making, size_t n, double sign, double eigenvalue, double *scale) {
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

static bool set_annealing(const Making *making, const char *title, const char *gain, const char *final_gain,
                          const char *spread) {
    return making_name(making,
                       text_format(making->error, "%s of %s", title, file_base_name(making->files[0]))) &&
           making_set(making, OPT_gain, gain) && making_set(making, OPT_gain_to, final_gain) &&
           making_set(making, OPT_ramp_time, "40") && making_set(making, OPT_t_end, "45") &&
           making_set(making, OPT_u0, "random") && making_set(making, OPT_spread, spread);
}

bool make_maxcut(const Making *making) {
    const ReadOptions options = read_options(making->options);
    size_t n;
    double scale;
    return graph_read(making->files[0], &options, &n, &making->document->recipe.terms, making->error) &&
           connect_terms(making, n, -1, 1, &scale) && set_annealing(making, "Max-Cut", "2", "20", "0.1");
}

/* The linear terms steer the state, so the starts must be wide for seeds to differ. */
bool make_qubo(const Making *making) {
    Recipe *recipe = &making->document->recipe;
    const double sign = (recipe->maximize = making->options->maximize) ? 1 : -1;
    size_t n;
    double scale, *bias;
    if (!qubo_read(making->files[0], &n, &recipe->terms, making->error) ||
        !connect_terms(making, n, sign, 2, &scale) || !ALLOCATE(bias, n, making->error))
        return false;
    for (size_t k = 0; k < recipe->terms.count; k++)
        if (recipe->terms.items[k].row == recipe->terms.items[k].column)
            bias[recipe->terms.items[k].row] =
                number_round_digits(sign * scale * recipe->terms.items[k].value, 12);
    const bool ok = making_set_vector(making, OPT_bias, bias) && making_set(making, OPT_range, "unipolar") &&
                    set_annealing(making, "QUBO", "2", "100", "1");
    free(bias);
    return ok;
}
