#include "circuit/equations.h"

#include "base/memory.h"
#include "circuit/scale.h"

#include <math.h>

/* `scale` is the weight of one siemens. */
static bool copy_input(const Circuit *circuit, size_t i, double scale, Waveform *input, Error *error) {
    const double *values = netlist_row(&circuit->netlist, i);
    if (isnan(values[VALUE_SIGNAL]))
        return true;
    if (!waveform_add(input, &circuit->netlist.inputs[i], error))
        return false;
    for (size_t k = 0; k < input->count; k++)
        input->corners[k].value *=
            scale * values[VALUE_WAVEFORM] / circuit->volts_per_unit / values[VALUE_SIGNAL];
    return true;
}

/* Each node's equation, multiplied so that its C is the network's. */
bool circuit_equations(const Network *network, const Circuit *circuit, Weights *weights, Network *equations,
                       Error *error) {
    const size_t n = network->n;
    double *values = NULL;
    *equations = (Network){0};
    if (!weights_copy(weights, &circuit->netlist.array, error) || !ALLOCATE(values, 2 * n, error))
        return false;
    *equations = *network;
    equations->weights = weights, equations->resistance = values, equations->bias = values + n;
    Waveform *inputs = NULL;
    bool ok = !network->inputs || ALLOCATE(inputs, n, error);
    equations->inputs = inputs;
    for (size_t i = 0; ok && i < n; i++) {
        const double *parts = netlist_row(&circuit->netlist, i);
        const double state_scale = circuit->volts_per_unit / fabs(parts[VALUE_STATE_VOLTS]),
                     bias_ohms = parts[VALUE_BIAS],
                     scale = network->capacitance[i] * circuit->seconds_per_unit * state_scale /
                             parts[VALUE_CAPACITOR];
        const WeightRow row = weights_row(weights, i);
        for (size_t k = 0; k < row.count; k++)
            weights_edit_row(weights, i)[k] *= scale;
        values[i] = state_scale / (scale * scale_leak_siemens(circuit, i));
        values[n + i] = isnan(bias_ohms) ? 0 : parts[VALUE_REFERENCE] * scale / bias_ohms;
        ok = !network->inputs || copy_input(circuit, i, scale, &inputs[i], error);
    }
    return ok;
}

void circuit_free_equations(Weights *weights, Network *equations) {
    weights_free(weights);
    for (size_t i = 0; equations->inputs && i < equations->n; i++)
        free(equations->inputs[i].corners);
    free((void *)equations->inputs);
    free((void *)equations->resistance);
}
