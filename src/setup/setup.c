#include "setup/setup.h"

#include "setup/vector.h"

#include <math.h>

static bool read_values(const Options *options, OptionId id, bool positive, size_t n, double *values,
                        Error *error) {
    if (!vector_resolve(options, id, n, values, error))
        return false;
    for (size_t i = 0; i < n; i++) {
        if (positive && values[i] <= 0)
            return FAIL(error, "%s: neuron %zu has %g, but the value must be positive",
                        option_place(options, id), i + 1, values[i]);
        if (fabs(values[i]) > 1e30 || (positive && values[i] < 1e-30))
            return FAIL(error, "%s: neuron %zu has %g, which is out of range; rescale the network",
                        option_place(options, id), i + 1, values[i]);
    }
    return true;
}

/* The start is not yet set, and serves as room for the input weights. */
static bool add_signal(const Options *options, Network *network, Error *error) {
    const double signal = options->input;
    if (!read_values(options, OPT_input_weights, false, network->n, network->start, error))
        return false;
    for (size_t i = 0; i < network->n; i++)
        network->bias[i] += signal * network->start[i];
    return true;
}

bool setup_network(const Document *document, const Options *options, Network *network, Error *error) {
    if (!network_init(network, document->name, &document->weights, error))
        return false;
    network->transfer = (Transfer){options->transfer, options->gain, options->range == RANGE_UNIPOLAR};
    return read_values(options, OPT_resistance, true, network->n, network->resistance, error) &&
           read_values(options, OPT_capacitance, true, network->n, network->capacitance, error) &&
           read_values(options, OPT_bias, false, network->n, network->bias, error) &&
           add_signal(options, network, error) && setup_schedule(options, network, error) &&
           setup_start(options, &document->recipe, network, error);
}
