/* A ring attractor: T_ij = (J/n) cos(theta_i - theta_j). Above J = 2/gain a bump holds the angle of its cue.
 */
#include "base/memory.h"
#include "recipes/type.h"
#include "svg/plot.h"

#include <math.h>

enum { DEFAULT_NEURONS = 32 };

static const double FAINTEST_BUMP = 0.02; /* in V; below this amplitude the angle means nothing */

static bool make(const Making *making) {
    const size_t n = (size_t)option_number_or(making->options, OPT_neurons, DEFAULT_NEURONS);
    const double strength = making->options->coupling / (double)n;
    double *weights;
    if (n < 3)
        return FAIL(making->error, "--neurons: a ring needs at least 3");
    if (!weights_check_size(n, n * n, making->error))
        return FAIL_AT(making->error, "--neurons");
    if (!ALLOCATE(weights, n * n, making->error))
        return false;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) /* rounded, so that a right angle gives exactly no resistor */
            weights[i * n + j] =
                round(1e12 * strength * cos(2 * M_PI * fabs((double)i - (double)j) / (double)n)) / 1e12;
    return weights_from_dense(&making->document->weights, n, weights, making->error) &&
           making_name(making, text_format(making->error, "Ring of %zu neurons", n)) &&
           making_set(making, OPT_gain, "1.4") && making_set(making, OPT_u0, "angle:120") &&
           making_set(making, OPT_strength, "0.2") && making_set(making, OPT_t_end, "20");
}

/* The bump is the first Fourier component of the outputs. Its angle is rounded, so that 0 is never 360. */
static bool read_outputs(const FinalState *state, Readout *readout, Error *error) {
    const size_t n = state->network->n;
    double x = 0, y = 0;
    (void)error;
    for (size_t i = 0; i < n; i++) {
        x += state->outputs[i] * cos(2 * M_PI * (double)i / (double)n);
        y += state->outputs[i] * sin(2 * M_PI * (double)i / (double)n);
    }
    const double degrees = fmod(round(atan2(y, x) * 180e6 / M_PI) / 1e6 + 360, 360);
    const double amplitude = 2 * hypot(x, y) / (double)n;
    const bool has_bump = amplitude > FAINTEST_BUMP;
    *readout = (Readout){
        .text = "no bump",
        .fields = {field_real("angle", has_bump ? degrees : NAN), field_real("amplitude", amplitude)}};
    if (has_bump)
        snprintf(readout->text, sizeof readout->text, "a bump at %.1f degrees", degrees);
    return true;
}

static bool draw_figure(FILE *stream, const FigureData *data, Error *error) {
    const size_t n = data->state.network->n;
    double *degrees;
    if (!ALLOCATE(degrees, n, error))
        return false;
    for (size_t i = 0; i < n; i++)
        degrees[i] = 360 * (double)i / (double)n;
    Plot plot;
    plot_open(&plot, stream, "The bump on the ring", (Axis){"the neuron's angle, in degrees", 0, 360, false},
              (Axis){"output V", data->state.network->transfer.unipolar ? 0 : -1, 1, false}, 1, false);
    plot_keyed_curve(&plot,
                     &(Curve){"start", PALETTE[1], STROKE_SOLID, n, degrees, .y = data->first_outputs});
    plot_keyed_curve(
        &plot, &(Curve){"circuit at the end", PALETTE[0], STROKE_DOTS, n, degrees, .y = data->state.outputs});
    plot_keyed_curve(&plot,
                     &(Curve){"equations", INK, STROKE_DASHED, n, degrees, .y = data->expected_outputs});
    plot_close(&plot);
    free(degrees);
    return true;
}

const RecipeType ring_recipe = {
    .files = "no file",
    .options = "neurons|coupling",
    .make = make,
    .read = read_outputs,
    .swept_key = "angle",
    .figure = {"bump", "The bump on the ring", "The bump grows where the cue was.", draw_figure},
};
