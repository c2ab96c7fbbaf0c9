/* A noise current into each neuron, as an input like any other. So the equations and the circuit get the
 * same.
 *
 * White noise s dW in C du = -u/R dt + s dW gives u the variance s^2 R / (2 C). Samples h apart, joined by
 * straight lines, have that power at low frequencies if their standard deviation is s / sqrt(h). */
#include "base/memory.h"
#include "base/number.h"
#include "base/random.h"
#include "setup/setup.h"

#include <math.h>

/* In a time constant. The lines between them take at most 1.2% from the standard deviation of u. */
static const double LEAST_SAMPLES = 20;

static const double USUAL_TIME_CONSTANTS = 20, MOST_SAMPLES = 2e7;

/* A round number, so that neurons with like time constants share their corners. */
static double spacing_of(const Network *network, size_t i) {
    return 1 / number_round_up_125(LEAST_SAMPLES / (network->resistance[i] * network->capacitance[i]));
}

typedef struct {
    double from, to, ramp_time; /* of the standard deviation of u */
    double until;
    size_t seed;
} Noise;

/* Each neuron has a stream of its own, so a longer run begins with the same noise. */
static bool add_to(const Noise *noise, const Network *network, size_t i, Waveform *input, Error *error) {
    const double spacing = spacing_of(network, i);
    const double per_deviation = sqrt(2 * network->capacitance[i] / (network->resistance[i] * spacing));
    Random random = random_stream(noise->seed, STREAM_NOISE, i);
    Waveform samples = {(size_t)ceil(noise->until / spacing) + 2, NULL};
    if (!ALLOCATE(samples.corners, samples.count, error))
        return false;
    for (size_t k = 0; k < samples.count; k++) {
        const double time = spacing * (double)k;
        const double deviation = noise->from + (noise->to - noise->from) * fmin(1, time / noise->ramp_time);
        samples.corners[k] =
            (Corner){time, k + 1 < samples.count ? deviation * per_deviation * random_normal(&random) : 0};
    }
    const bool ok = waveform_add(input, &samples, error);
    free(samples.corners);
    return ok;
}

bool noise_is_wanted(const Options *options) {
    return options->noise > 0 || options->noise_to > 0;
}

bool setup_noise(const Options *options, Network *network, Waveform *inputs, Error *error) {
    const double usual =
        fmax(options->ramp_time, number_round_up_125(USUAL_TIME_CONSTANTS * network_slowest_time(network)));
    const double duration = options->t_end > 0 ? options->t_end : usual;
    Noise noise = {options->noise, option_number_or(options, OPT_noise_to, options->noise),
                   option_number_or(options, OPT_ramp_time, duration), duration, options->seed};
    const bool dies_away = noise.to == 0;
    const char *place = option_place(options, options->noise > 0 ? OPT_noise : OPT_noise_to);
    double samples = 0;
    if (options->engine == ENGINE_DISCRETE)
        return FAIL(
            error,
            "%s: two-state neurons have no capacitor for a noise current to charge; choose another --engine",
            place);
    noise.until = dies_away ? fmin(duration, noise.ramp_time) : duration;
    network->has_noise = true;
    network->noise_duration = dies_away ? 0 : duration;
    for (size_t i = 0; i < network->n; i++)
        samples += noise.until / spacing_of(network, i);
    if (samples > MOST_SAMPLES)
        return FAIL(error,
                    "%s: this takes %.2g samples, about %g in each time constant of each neuron, and %.0g is "
                    "the most; shorten --t-end",
                    place, samples, LEAST_SAMPLES, MOST_SAMPLES);
    bool ok = true;
    for (size_t i = 0; ok && i < network->n; i++)
        ok = add_to(&noise, network, i, &inputs[i], error);
    return ok;
}
