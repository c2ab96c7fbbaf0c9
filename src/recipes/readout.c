#include "recipes/readout.h"

#include "base/memory.h"
#include "reference/two_state.h"

#include <math.h>
#include <string.h>

static const double UNDECIDED = 0.02;      /* of the swing */
static const double RECALL_OVERLAP = 0.95; /* at most one pixel in forty is wrong */

int readout_sign(const Network *network, double output) {
    const double g = (output - transfer_centre(&network->transfer)) / transfer_swing(&network->transfer);
    return (g > UNDECIDED) - (g < -UNDECIDED);
}

static bool is_on(const Network *network, double output) {
    return output > transfer_centre(&network->transfer);
}

static void read_memory(const Network *network, const Patterns *patterns, const double *outputs,
                        Readout *readout) {
    for (size_t k = 0; k < patterns->count; k++) {
        size_t agree = 0, differ = 0;
        for (size_t i = 0; i < network->n; i++) {
            const int product = readout_sign(network, outputs[i]) * patterns->items[k].bits[i];
            agree += product > 0;
            differ += product < 0;
        }
        const double overlap = ((double)agree - (double)differ) / (double)network->n;
        if (k && fabs(overlap) <= fabs(readout->hebb.overlap) &&
            !(overlap > 0 && overlap == -readout->hebb.overlap))
            continue;
        readout->hebb.nearest = &patterns->items[k];
        readout->hebb.overlap = overlap;
        readout->hebb.wrong_pixels = network->n - (overlap < 0 ? differ : agree);
        readout->hebb.recalled = fabs(overlap) >= RECALL_OVERLAP;
        readout->hebb.faded = !agree && !differ;
    }
}

static bool read_stereo(const Network *network, const Patterns *patterns, const double *outputs,
                        Readout *readout, Error *error) {
    const int8_t *truth = patterns->count > 1 ? patterns->items[1].bits : NULL;
    const size_t n = network->n;
    double *states;
    if (!ALLOCATE(states, 2 * n, error))
        return false;
    readout->stereo.truth_known = truth != NULL;
    for (size_t i = 0; i < n; i++) {
        const bool on = is_on(network, outputs[i]), is_true = truth && truth[i] > 0;
        states[i] = on;
        states[n + i] = is_true;
        readout->stereo.active += on;
        readout->stereo.true_matches += is_true;
        readout->stereo.found += on && is_true;
    }
    readout->stereo.energy = two_state_energy(&(TwoState){.network = network}, 0, states);
    readout->stereo.true_energy = two_state_energy(&(TwoState){.network = network}, 0, states + n);
    free(states);
    return true;
}

static void read_ring(const Network *network, const double *outputs, Readout *readout) {
    double x = 0, y = 0;
    for (size_t i = 0; i < network->n; i++) {
        x += outputs[i] * cos(2 * M_PI * (double)i / (double)network->n);
        y += outputs[i] * sin(2 * M_PI * (double)i / (double)network->n);
    }
    readout->ring.degrees = fmod(round(atan2(y, x) * 180e6 / M_PI) / 1e6 + 360, 360);
    readout->ring.amplitude = 2 * hypot(x, y) / (double)network->n;
}

bool readout_take(const Network *network, const Recipe *recipe, const double *outputs, Readout *readout,
                  Error *error) {
    memset(readout, 0, sizeof *readout);
    readout->kind = recipe->kind;
    if (recipe->kind == RECIPE_HEBB)
        read_memory(network, &recipe->patterns, outputs, readout);
    if (recipe->kind == RECIPE_RING)
        read_ring(network, outputs, readout);
    for (size_t i = 0; recipe->kind == RECIPE_ADC && i < network->n; i++)
        readout->value += ldexp(is_on(network, outputs[i]), (int)i);
    for (size_t k = 0; recipe->kind >= RECIPE_MAXCUT && k < recipe->terms.count; k++) {
        const WeightEntry term = recipe->terms.items[k];
        const bool first = is_on(network, outputs[term.row]), second = is_on(network, outputs[term.column]);
        readout->value +=
            (recipe->kind == RECIPE_MAXCUT ? first != second : first && second) ? term.value : 0;
    }
    return recipe->kind != RECIPE_STEREO || read_stereo(network, &recipe->patterns, outputs, readout, error);
}

double readout_merit(const Recipe *recipe, const Readout *readout) {
    switch (readout->kind) {
    case RECIPE_HEBB:
        return fabs(readout->hebb.overlap);
    case RECIPE_STEREO:
        return -readout->stereo.energy;
    case RECIPE_MAXCUT:
        return readout->value;
    case RECIPE_QUBO:
        return recipe->maximize ? readout->value : -readout->value;
    default:
        return 0;
    }
}
