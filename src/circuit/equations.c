#include "circuit/equations.h"

#include "base/memory.h"
#include "circuit/real_behaviour.h"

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

typedef struct {
    const Network *intended;
    const Circuit *circuit;
    CommonVolts common;
    Linear *inversions; /* [n] of real parts; NULL for ideal ones */
    double spacing;
    double *resistance, *bias, *start;
    Waveform *inputs;
    CircuitEquations *equations;
} Derivation;

static double siemens_of(double ohms) {
    return isnan(ohms) ? 0 : 1 / ohms;
}

/* Turns the row's siemens into weights, and returns the current that the inverters' offsets drive through
 * them. */
static double convert_row(const Derivation *work, size_t i, double scale) {
    Weights *weights = &work->equations->weights;
    const WeightRow row = weights_row(weights, i);
    double *values = weights_edit_row(weights, i), amps = 0;
    for (size_t k = 0; k < row.count; k++) {
        if (values[k] < 0 && work->inversions) {
            const Linear *inversion = &work->inversions[weight_column(row, k)];
            amps -= values[k] * inversion->volts;
            values[k] *= -inversion->gain;
        }
        values[k] *= scale;
    }
    return amps;
}

/* The first stage's equation, multiplied so that its C is the network's. */
static bool derive_neuron(const Derivation *work, size_t i, Error *error) {
    const Circuit *circuit = work->circuit;
    const double *values = netlist_row(&circuit->netlist, i), state_volts = fabs(values[VALUE_STATE_VOLTS]);
    const bool is_real = circuit->spec.cell->real;
    Surroundings around = is_real ? real_surroundings(circuit, i) : (Surroundings){0};
    around.siemens = netlist_array_load(&circuit->netlist, i) + siemens_of(values[VALUE_BIAS]) +
                     siemens_of(values[VALUE_SIGNAL]);
    const FirstStage stage = circuit->spec.topology->first_stage(values, around);
    const double per_amp =
        work->intended->capacitance[i] * circuit->seconds_per_unit / (values[VALUE_CAPACITOR] * state_volts);
    const double per_siemens = per_amp * stage.input_share * circuit->volts_per_unit;
    const double amps = convert_row(work, i, per_siemens) +
                        work->common.references[values[VALUE_REFERENCE] < 0] * siemens_of(values[VALUE_BIAS]);
    work->resistance[i] = 1 / (per_amp * stage.leak_siemens * state_volts);
    for (size_t k = 0; work->equations->lateral && k < circuit->n; k++)
        work->equations->lateral[i * circuit->n + k] =
            per_amp * stage.input_share * circuit->netlist.crossbar.among_senses[i * circuit->n + k] *
            netlist_row(&circuit->netlist, k)[VALUE_STATE_VOLTS];
    work->bias[i] = per_amp * (stage.input_share * amps + stage.amps);
    work->start[i] = is_real ? stage.start_volts / state_volts : work->intended->start[i];
    return (!work->inputs || copy_input(circuit, i, per_siemens, &work->inputs[i], error)) &&
           (!is_real ||
            real_add_curve(circuit, &work->common, i, stage, work->spacing, &work->equations->curves, error));
}

static bool prepare_real_parts(Derivation *work, Error *error) {
    const size_t n = work->circuit->n;
    if (!ALLOCATE(work->inversions, n, error) || !ALLOCATE(work->equations->curves.tables, n, error))
        return false;
    work->common = real_common_volts(work->circuit);
    work->equations->network.curves = &work->equations->curves;
    for (size_t i = 0; i < n; i++)
        work->inversions[i] = real_inversion(work->circuit, i);
    return true;
}

bool circuit_equations(const Network *network, const Circuit *circuit, double spacing,
                       CircuitEquations *equations, Error *error) {
    const size_t n = network->n;
    Derivation work = {network, circuit,
                       .common.references = {circuit->volts_per_unit, -circuit->volts_per_unit},
                       .spacing = spacing, .equations = equations};
    *equations = (CircuitEquations){0};
    if (!weights_copy(&equations->weights, &circuit->netlist.array, error) ||
        !ALLOCATE(equations->vectors, 3 * n, error) || (network->inputs && !ALLOCATE(work.inputs, n, error)))
        return false;
    const Crossbar *crossbar = &circuit->netlist.crossbar;
    if (crossbar->is_passive && crossbar->wire_ohms > 0 && !ALLOCATE(equations->lateral, n * n, error)) {
        free(work.inputs);
        return false;
    }
    Network *implied = &equations->network;
    *implied = *network;
    implied->transfer = circuit_own_transfer(circuit, network->transfer);
    implied->weights = &equations->weights;
    implied->resistance = work.resistance = equations->vectors;
    implied->bias = work.bias = equations->vectors + n;
    implied->start = work.start = equations->vectors + 2 * n;
    implied->inputs = work.inputs;
    implied->lateral = equations->lateral;
    bool ok = !circuit->spec.cell->real || prepare_real_parts(&work, error);
    for (size_t i = 0; ok && i < n; i++)
        ok = derive_neuron(&work, i, error);
    free(work.inversions);
    return ok;
}

void circuit_equations_free(CircuitEquations *equations) {
    for (size_t i = 0; equations->network.inputs && i < equations->network.n; i++)
        free(equations->network.inputs[i].corners);
    free((void *)equations->network.inputs);
    weights_free(&equations->weights);
    curves_free(&equations->curves);
    free(equations->vectors);
    free(equations->lateral);
    *equations = (CircuitEquations){0};
}
