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
    double *values = netlist_edit_row(&circuit->netlist, i);
    const double siemens_per_weight = scale_siemens_per_weight(network, i, scale);
    values[VALUE_BIAS] = network->bias[i] != 0 ? 1 / (fabs(network->bias[i]) * siemens_per_weight) : NAN;
    const double peak = network->inputs ? waveform_peak(&network->inputs[i]) : 0;
    values[VALUE_SIGNAL] = peak > 0 ? 1 / (peak * siemens_per_weight) : NAN;
    values[VALUE_WAVEFORM] = peak > 0 ? circuit->volts_per_unit / peak : NAN;
    values[VALUE_CAPACITOR] =
        circuit->seconds_per_unit * network->resistance[i] * network->capacitance[i] / scale.ohms;
    values[VALUE_STATE_VOLTS] =
        circuit->spec.topology->state_sign * circuit->volts_per_unit / scale.state_scale;
}

static double siemens_of(double ohms) {
    return isnan(ohms) ? 0 : 1 / ohms;
}

static double load_siemens(const Circuit *circuit, size_t i, bool as_designed) {
    const double *values = netlist_row(&circuit->netlist, i), share = circuit->spec.topology->summing_share;
    if (share == 0)
        return 0;
    const double array = as_designed ? circuit->spec.array->designed_load(circuit, i)
                                     : netlist_array_load(&circuit->netlist, i);
    return share * (array + siemens_of(values[VALUE_BIAS]) + siemens_of(values[VALUE_SIGNAL]));
}

void scale_set_leak(size_t i, double ohms, Circuit *circuit) {
    netlist_edit_row(&circuit->netlist, i)[VALUE_LEAK] = 1 / (1 / ohms - load_siemens(circuit, i, true));
}

double scale_leak_siemens(const Circuit *circuit, size_t i) {
    return 1 / netlist_row(&circuit->netlist, i)[VALUE_LEAK] + load_siemens(circuit, i, false);
}
