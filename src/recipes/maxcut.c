/* Max-Cut: divide a graph's nodes into two sides, so that the edges between them weigh as much as they can.
 * A neuron's sign is its node's side, and each edge of weight w inhibits: T_ij = -w. */
#include "formats/problems/graph.h"
#include "recipes/annealing.h"
#include "recipes/type.h"

static bool make(const Making *making) {
    const ReadOptions options = read_options(making->options);
    size_t n;
    double scale;
    return graph_read(making->files[0], &options, &n, &making->document->recipe.terms, making->error) &&
           annealing_connect(making, n, -1, 1, &scale) && annealing_set(making, "Max-Cut", "2", "20", "0.1");
}

static bool read_outputs(const FinalState *state, Readout *readout, Error *error) {
    const WeightList *edges = &state->recipe->terms;
    double cut = 0;
    (void)error;
    for (size_t k = 0; k < edges->count; k++)
        if (readout_is_on(state, edges->items[k].row) != readout_is_on(state, edges->items[k].column))
            cut += edges->items[k].value;
    *readout = readout_of_number("cut", cut, cut);
    return true;
}

static void remark(FILE *stream, const FinalState *state) {
    readout_write_bits(stream, state, FIRST_NEURON_FIRST);
}

const RecipeType maxcut_recipe = {
    .least_files = 1,
    .most_files = 1,
    .files = "one edge list",
    .make = make,
    .read = read_outputs,
    .swept_key = "cut",
    .remark = remark,
};
