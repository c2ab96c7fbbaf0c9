/* Max-Cut: divide a graph's nodes into two sides, so that the edges between them weigh as much as they can.
 * A neuron's sign is its node's side, and each edge of weight w inhibits: T_ij = -w. */
#include "base/memory.h"
#include "recipes/annealing.h"
#include "recipes/type.h"
#include "svg/svg.h"

#include <math.h>

enum { MOST_EDGES = 3000 }; /* that are drawn */

static bool make(const Making *making) {
    size_t n;
    return annealing_read(making, PROBLEM_GRAPH, &n) && annealing_build(making, "Max-Cut", n, PROBLEM_GRAPH);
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
    readout_write_names(stream, state);
}

/* The two sides of the cut lie on the two halves of a circle. */
static bool draw_figure(FILE *stream, const FigureData *data, Error *error) {
    const WeightList *edges = &data->state.recipe->terms;
    const size_t n = data->state.network->n;
    double *x, sides[2] = {0}, placed[2] = {0};
    if (!ALLOCATE(x, 2 * n, error))
        return false;
    double *y = x + n;
    for (size_t k = 0; k < 2 * n; k++) {
        const size_t i = k < n ? k : k - n;
        const int side = figure_share_on(data->state.network, data->state.outputs[i]) > 0.5;
        const double angle = k < n ? sides[side]++ : 2.4 * ((placed[side]++ + 0.5) / sides[side] - 0.5);
        x[i] = FIGURE_WIDTH / 2.0 + (side ? 190 : -190) * cos(angle);
        y[i] = 195 + 190 * sin(angle);
    }
    svg_open(stream, FIGURE_WIDTH, 420, "The cut", "class=\"framed\"");
    fprintf(stream, "<g stroke-width=\"%.2f\">", fmax(0.25, fmin(2, 8 / sqrt((double)edges->count + 1))));
    for (size_t k = 0; k < edges->count; k += 1 + edges->count / MOST_EDGES) {
        const size_t a = edges->items[k].row, b = edges->items[k].column;
        svg_line(stream, x[a], y[a], x[b], y[b],
                 (x[a] < FIGURE_WIDTH / 2.0) == (x[b] < FIGURE_WIDTH / 2.0) ? PALETTE[1] : PALETTE[0]);
    }
    fputs("</g>\n", stream);
    for (size_t i = 0; i < n; i++)
        figure_draw_neuron(stream, data, i, x[i], y[i], fmax(1.5, fmin(10, 300 / (double)n)));
    svg_text(stream, FIGURE_WIDTH / 2.0, 410, ALIGN_CENTRE, "at the end: %s", data->answer);
    svg_close(stream);
    free(x);
    return true;
}

const RecipeType maxcut_recipe = {
    .least_files = 1,
    .most_files = 1,
    .files = "one edge list or adjacency matrix",
    .options = "layout",
    .make = make,
    .read = read_outputs,
    .swept_key = "cut",
    .objective = "cut",
    .remark = remark,
    .figure = {"cut", "The cut", "Blue edges cross the cut, and orange ones do not.", draw_figure},
};
