#include "setup/setup.h"

#include "base/memory.h"
#include "formats/matrix/vector.h"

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

/* `work` is [n]. */
static bool read_bias(const Options *options, size_t n, double *bias, double *work, Error *error) {
    if (!read_values(options, OPT_bias, false, n, bias, error) ||
        !read_values(options, OPT_input_weights, false, n, work, error))
        return false;
    for (size_t i = 0; i < n; i++)
        bias[i] += options->input * work[i];
    return true;
}

bool setup_network(const Document *document, const Options *options, ShapeTable *shape, Network *network,
                   Error *error) {
    const size_t n = document->weights.n;
    double *resistance = NULL, *capacitance = NULL, *bias = NULL, *start = NULL;
    const bool ok = ALLOCATE(resistance, n, error) && ALLOCATE(capacitance, n, error) &&
                    ALLOCATE(bias, n, error) && ALLOCATE(start, n, error);
    *network =
        (Network){.name = document->name,
                  .n = n,
                  .weights = &document->weights,
                  .transfer = {options->transfer, options->gain, options->range == RANGE_UNIPOLAR, shape},
                  .resistance = resistance,
                  .capacitance = capacitance,
                  .bias = bias,
                  .start = start};
    return ok && read_values(options, OPT_resistance, true, n, resistance, error) &&
           read_values(options, OPT_capacitance, true, n, capacitance, error) &&
           read_bias(options, n, bias, start, error) && setup_schedule(options, network, error) &&
           setup_start(options, &document->recipe, network, start, error);
}
