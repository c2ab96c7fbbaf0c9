/* The noise as an input like any other, so that the equations and the circuit get the same. */
#include "base/memory.h"
#include "base/number.h"
#include "setup/setup.h"

static const double LEAST_SAMPLES = 5; /* in the shortest time constant */

static const double USUAL_TIME_CONSTANTS = 20, MOST_STORED_SAMPLES = 2e7, MOST_SAMPLES = 1e9;

static bool add_to(const Network *network, size_t i, Waveform *input, Error *error) {
    const Noise *noise = &network->noise;
    const double factor =
        noise_factor(noise, network->resistance[i] * network->capacitance[i]) / network->resistance[i];
    Waveform samples = {noise->count, NULL};
    if (!ALLOCATE(samples.corners, samples.count, error))
        return false;
    for (size_t k = 0; k < samples.count; k++)
        samples.corners[k] =
            (Corner){noise->spacing * (double)k, noise_strength(noise, k) * factor *
                                                     noise_normal(noise_key(noise->seed, k), (uint32_t)i)};
    const bool ok = waveform_add(input, &samples, error);
    free(samples.corners);
    return ok;
}

bool noise_is_wanted(const Options *options) {
    return options->noise > 0 || options->noise_to > 0;
}

bool setup_noise(const Options *options, Network *network, Waveform *inputs, Error *error) {
    const char *place = option_place(options, options->noise > 0 ? OPT_noise : OPT_noise_to);
    const double usual =
        fmax(options->ramp_time, number_round_up_125(USUAL_TIME_CONSTANTS * network_slowest_time(network)));
    const double duration = options->t_end > 0 ? options->t_end : usual,
                 to = option_number_or(options, OPT_noise_to, options->noise);
    const double ramp_time = options->ramp_time > 0 ? options->ramp_time : duration;
    const double spacing = 1 / number_round_up_125(LEAST_SAMPLES / network_shortest_time(network));
    const double count = ceil((to == 0 ? fmin(duration, ramp_time) : duration) / spacing) + 2;
    const double most = inputs ? MOST_STORED_SAMPLES / (double)network->n : MOST_SAMPLES;
    if (options->engine == ENGINE_DISCRETE)
        return FAIL(
            error,
            "%s: two-state neurons have no capacitor for a noise current to charge; choose another --engine",
            place);
    if (count > most)
        return FAIL(error,
                    "%s: this takes %.2g samples for each neuron, at least %g in the shortest time constant, "
                    "and %.2g is the most; shorten --t-end",
                    place, count, LEAST_SAMPLES, most);
    network->noise =
        (Noise){options->noise, to, ramp_time, spacing, (size_t)count, to == 0 ? 0 : duration, options->seed,
                inputs != NULL};
    bool ok = true;
    for (size_t i = 0; ok && inputs && i < network->n; i++)
        ok = add_to(network, i, &inputs[i], error);
    return ok;
}
