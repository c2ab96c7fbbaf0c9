#include "setup/setup.h"

#include "setup/vector.h"

#include <math.h>

static bool read_values(const Settings *settings, OptionId id, bool positive, size_t n, double *values,
                        Error *error) {
    if (!vector_resolve(settings, id, n, values, error))
        return false;
    for (size_t i = 0; i < n; i++) {
        if (positive && values[i] <= 0)
            return FAIL(error, "%s: neuron %zu has %g, but the value must be positive",
                        settings_place(settings, id), i + 1, values[i]);
        if (fabs(values[i]) > 1e30 || (positive && values[i] < 1e-30))
            return FAIL(error, "%s: neuron %zu has %g, which is out of range; rescale the network",
                        settings_place(settings, id), i + 1, values[i]);
    }
    return true;
}

/* The start is not yet set, and serves as room for the input weights. */
static bool add_signal(const Settings *settings, Network *network, Error *error) {
    const double signal = settings_number(settings, OPT_INPUT);
    if (!read_values(settings, OPT_INPUT_WEIGHTS, false, network->n, network->start, error))
        return false;
    for (size_t i = 0; i < network->n; i++)
        network->bias[i] += signal * network->start[i];
    return true;
}

bool setup_network(const Document *document, const Settings *settings, Network *network, Error *error) {
    if (!network_init(network, document->name, &document->weights, error))
        return false;
    network->transfer =
        (Transfer){(Shape)settings_choice(settings, OPT_TRANSFER), settings_number(settings, OPT_GAIN),
                   settings_choice(settings, OPT_RANGE) == 1};
    return read_values(settings, OPT_RESISTANCE, true, network->n, network->resistance, error) &&
           read_values(settings, OPT_CAPACITANCE, true, network->n, network->capacitance, error) &&
           read_values(settings, OPT_BIAS, false, network->n, network->bias, error) &&
           add_signal(settings, network, error) && setup_schedule(settings, network, error) &&
           setup_start(settings, &document->recipe, network, error);
}
