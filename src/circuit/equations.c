#include "circuit/equations.h"

#include "base/memory.h"

#include <math.h>

/* Everything on a passive node leaks. */
static double leak_siemens(const Circuit *circuit, size_t i) {
    const bool passive = circuit->spec.topology == TOPOLOGY_HOPFIELD;
    double sum = passive ? weights_row_load(&circuit->array, i) : 0;
    for (ValueId id = VALUE_LEAK; id <= (passive ? VALUE_SIGNAL : VALUE_LEAK); id++)
        sum += isnan(circuit->cells[i].values[id]) ? 0 : 1 / circuit->cells[i].values[id];
    return sum;
}

/* `scale` is the weight of one siemens. */
static bool copy_input(const Circuit *circuit, size_t i, double scale, Waveform *input, Error *error) {
    const double *values = circuit->cells[i].values;
    if (isnan(values[VALUE_SIGNAL]))
        return true;
    if (!waveform_add(input, &circuit->inputs[i], error))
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
    if (!weights_copy(weights, &circuit->array, error) || !ALLOCATE(values, 2 * n, error))
        return false;
    *equations = *network;
    equations->weights = weights, equations->resistance = values, equations->bias = values + n;
    Waveform *inputs = NULL;
    bool ok = !network->inputs || ALLOCATE(inputs, n, error);
    equations->inputs = inputs;
    for (size_t i = 0; ok && i < n; i++) {
        const Cell *cell = &circuit->cells[i];
        const double shrink = circuit->volts_per_unit / fabs(cell->state_volts),
                     bias_ohms = cell->values[VALUE_BIAS],
                     scale = network->capacitance[i] * circuit->seconds_per_unit * shrink /
                             cell->values[VALUE_CAPACITOR];
        const WeightRow row = weights_row(weights, i);
        for (size_t k = 0; k < row.count; k++)
            weights_edit_row(weights, i)[k] *= scale;
        values[i] = shrink / (scale * leak_siemens(circuit, i));
        values[n + i] = isnan(bias_ohms) ? 0 : (cell->negative_bias ? -scale : scale) / bias_ohms;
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
