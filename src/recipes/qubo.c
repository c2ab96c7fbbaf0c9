/* QUBO: find the bits x with the least, or the largest, sum of q_ij x_i x_j. The terms off the diagonal
 * become weights. Those on it are linear, since x_i x_i = x_i, and become biases. */
#include "recipes/annealing.h"
#include "recipes/type.h"

static bool make(const Making *making) {
    size_t n;
    making->document->recipe.maximize = making->options->maximize;
    return annealing_read(making, PROBLEM_QUBO, &n) && annealing_build(making, "QUBO", n, PROBLEM_QUBO);
}

static bool read_outputs(const FinalState *state, Readout *readout, Error *error) {
    const WeightList *terms = &state->recipe->terms;
    double value = state->recipe->offset;
    (void)error;
    for (size_t k = 0; k < terms->count; k++)
        if (readout_is_on(state, terms->items[k].row) && readout_is_on(state, terms->items[k].column))
            value += terms->items[k].value;
    *readout = readout_of_number("value", value, state->recipe->maximize ? value : -value);
    return true;
}

static void remark(FILE *stream, const FinalState *state) {
    readout_write_bits(stream, state, FIRST_NEURON_FIRST);
    readout_write_names(stream, state);
}

static bool draw_figure(FILE *stream, const FigureData *data, Error *error) {
    (void)error;
    figure_draw_bits(stream, data, INDICES);
    return true;
}

const RecipeType qubo_recipe = {
    .least_files = 1,
    .most_files = 1,
    .files = "one matrix Q, list of terms or dimod model",
    .options = "maximize|layout",
    .make = make,
    .read = read_outputs,
    .swept_key = "value",
    .objective = "value",
    .remark = remark,
    .figure = {"bits", "The bits", "Black is 1, and white is 0.", draw_figure},
};
