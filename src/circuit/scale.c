#include "circuit/scale.h"

#include "base/number.h"

#include <math.h>

static void include(Spread *spread, double size) {
    if (size > 0) {
        spread->least = size < spread->least ? size : spread->least;
        spread->greatest = size > spread->greatest ? size : spread->greatest;
    }
}

Spread scale_spread(const Network *network, size_t i) {
    Spread spread = {INFINITY, 0};
    const WeightRow row = weights_row(network->weights, i);
    for (size_t k = 0; k < row.count; k++)
        include(&spread, network->resistance[i] * fabs(row.values[k]));
    include(&spread, network->resistance[i] * fabs(network->bias[i]));
    return spread;
}

bool scale_is_given_in_ohms(const Network *network, size_t i) {
    return network->resistance[i] >= 1e3 && network->resistance[i] <= 1e8;
}

double scale_default_time(const Network *network, double seconds) {
    bool physical = true;
    for (size_t i = 0; i < network->n; i++)
        physical &= scale_is_given_in_ohms(network, i) && network->capacitance[i] <= 1e-3;
    return physical ? 1 : number_nearest_decade(seconds / network_slowest_time(network));
}

void scale_apply(const Network *network, size_t i, NeuronScale scale, Circuit *circuit) {
    Cell *cell = &circuit->cells[i];
    const double siemens_per_weight = network->resistance[i] / (scale.shrink * scale.ohms);
    const WeightRow weights = weights_row(network->weights, i);
    double *array = weights_edit_row(&circuit->array, i);
    for (size_t k = 0; k < weights.count; k++)
        array[k] = weights.values[k] * siemens_per_weight;
    cell->values[VALUE_BIAS] =
        network->bias[i] != 0 ? 1 / (fabs(network->bias[i]) * siemens_per_weight) : NAN;
    const double peak = network->inputs ? waveform_peak(&network->inputs[i]) : 0;
    cell->values[VALUE_SIGNAL] = peak > 0 ? 1 / (peak * siemens_per_weight) : NAN;
    cell->values[VALUE_WAVEFORM] = peak > 0 ? circuit->volts_per_unit / peak : NAN;
    cell->values[VALUE_CAPACITOR] =
        circuit->seconds_per_unit * network->resistance[i] * network->capacitance[i] / scale.ohms;
    cell->state_volts =
        (circuit->spec.topology == TOPOLOGY_INTEGRATOR ? -1 : 1) * circuit->volts_per_unit / scale.shrink;
    cell->values[VALUE_START] = network->start[i] * cell->state_volts;
}

void scale_set_leak(size_t i, double ohms, Circuit *circuit) {
    double *values = circuit->cells[i].values;
    const double load = weights_row_load(&circuit->array, i) +
                        (isnan(values[VALUE_BIAS]) ? 0 : 1 / values[VALUE_BIAS]) +
                        (isnan(values[VALUE_SIGNAL]) ? 0 : 1 / values[VALUE_SIGNAL]);
    values[VALUE_LEAK] = circuit->spec.topology == TOPOLOGY_HOPFIELD ? 1 / (1 / ohms - load) : ohms;
}
