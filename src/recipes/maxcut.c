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

const RecipeType maxcut_recipe = {
    .least_files = 1,
    .most_files = 1,
    .files = "one edge list",
    .make = make,
};
