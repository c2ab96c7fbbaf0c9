#include "recipes/annealing.h"

#include "base/memory.h"
#include "base/number.h"
#include "formats/problems/problem_file.h"
#include "model/spectrum.h"

#include <math.h>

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

/* A coupling that outweighs all else at both its spins is satisfied in every optimum. Twice that much does
 * the same, and leaves the other weights large enough to count. `loads` [n] are the sums of the terms' sizes
 * at each spin. */
static double limited(WeightEntry term, const double *loads) {
    const double rest = fmax(loads[term.row], loads[term.column]) - fabs(term.value);
    return rest > 0 ? copysign(fmin(fabs(term.value), 2 * rest), term.value) : term.value;
}

/* T_ij = T_ji = scale * sign * term. The scale puts the fork at a gain of 1. */
static bool connect_terms(const Making *making, size_t n, double sign, bool of_spins, double *scale) {
    const WeightList *terms = &making->document->recipe.terms;
    Weights *weights = &making->document->weights;
    WeightList list = {0};
    const double eigenvalue = of_spins ? 1 : 2; /* bits swing half as far as spins */
    double range[2], *loads;
    bool ok = ALLOCATE(loads, n, making->error);
    for (const WeightEntry *term = terms->items; ok && term < terms->items + terms->count; term++)
        loads[term->row] += fabs(term->value),
            loads[term->column] += term->row == term->column ? 0 : fabs(term->value);
    for (size_t k = 0; ok && k < terms->count; k++) {
        const WeightEntry term = {terms->items[k].row, terms->items[k].column,
                                  of_spins ? limited(terms->items[k], loads) : terms->items[k].value};
        ok = term.row == term.column ||
             (weight_list_add(&list, term.row, term.column, sign * term.value, making->error) &&
              weight_list_add(&list, term.column, term.row, sign * term.value, making->error));
    }
    ok = ok && weights_from_list(weights, n, &list, making->error) &&
         spectrum_of_weights(weights, range, making->error);
    free(list.items);
    free(loads);
    *scale = ok && range[1] > 0 ? number_round_digits(eigenvalue / range[1], 4) : 1;
    for (size_t i = 0; ok && i < n; i++) {
        const WeightRow row = weights_row(weights, i);
        for (size_t k = 0; k < row.count; k++)
            weights_edit_row(weights, i)[k] = number_round_digits(row.values[k] * *scale, 12);
    }
    return ok;
}

static bool set_biases(const Making *making, size_t n, double factor) {
    const WeightList *terms = &making->document->recipe.terms;
    double *bias;
    if (!ALLOCATE(bias, n, making->error))
        return false;
    for (const WeightEntry *term = terms->items; term < terms->items + terms->count; term++)
        if (term->row == term->column)
            bias[term->row] = number_round_digits(bias[term->row] + factor * term->value, 12);
    const bool ok = making_set_vector(making, OPT_bias, bias);
    free(bias);
    return ok;
}

/* What a neuron feels from others that are on and off at random: the RMS over the neurons. With random
 * weights it is half the greatest eigenvalue, and less if a few neurons with many weights set that. It is
 * more where weights enforce a constraint, but then the states are not random. */
static double typical_field(const Weights *weights, double swing) {
    static const double MOST = 0.6;
    double square = 0;
    for (size_t i = 0; i < weights->n; i++) {
        const WeightRow row = weights_row(weights, i);
        for (size_t k = 0; k < row.count; k++)
            square += row.values[k] * row.values[k];
    }
    return square > 0 ? fmin(MOST, swing * sqrt(square / (double)weights->n)) : MOST;
}

static bool set_rounded(const Making *making, OptionId id, double value) {
    return making_set_number(making, id, number_round_digits(value, 2));
}

/* The gains are over the typical field, and the noise is a share of it. A small network finds its optimum
 * from wide starts alone, and its circuit then needs no noise sources. A large one does best with noise that
 * is at first as strong as the field, and outputs that are saturated all along. The figures come from a
 * search on random problems and on Gset. */
static bool set_schedule(const Making *making, double field) {
    enum { MOST_WITHOUT_NOISE = 32, NEURONS_FOR_AN_EFFORT = 5, MOST_EFFORT = 120 };
    const size_t n = making->document->weights.n;
    const bool is_large = n > MOST_WITHOUT_NOISE;
    return making_set(making, OPT_transfer, "tanh") &&
           set_rounded(making, OPT_gain, (is_large ? 3 : 1) / field) &&
           set_rounded(making, OPT_gain_to, (is_large ? 30 : 15) / field) &&
           making_set(making, OPT_ramp_time, "40") && making_set(making, OPT_t_end, "45") &&
           making_set(making, OPT_u0, "random") && set_rounded(making, OPT_spread, field) &&
           making_set(making, OPT_starts, "100") &&
           (!is_large ||
            (set_rounded(making, OPT_noise, 0.85 * field) && making_set(making, OPT_noise_to, "0") &&
             set_rounded(making, OPT_effort, fmin(round((double)n / NEURONS_FOR_AN_EFFORT), MOST_EFFORT))));
}

bool annealing_build(const Making *making, const char *title, size_t n, ProblemKind kind) {
    const double sign = making->document->recipe.maximize ? 1 : -1, swing = kind == PROBLEM_QUBO ? 0.5 : 1;
    double scale;
    return connect_terms(making, n, sign, kind != PROBLEM_QUBO, &scale) &&
           (kind == PROBLEM_GRAPH || set_biases(making, n, sign * scale)) &&
           (kind != PROBLEM_QUBO || making_set(making, OPT_range, "unipolar")) &&
           making_name(making,
                       text_format(making->error, "%s of %s", title, file_base_name(making->files[0]))) &&
           set_schedule(making, typical_field(&making->document->weights, swing));
}
