/* The user's amplifier, with ideal parts round it. Its swing is V = ±1. The resistors are so large, and the
 * time so long, that it drives them with ease. */
#include "base/memory.h"
#include "base/number.h"
#include "circuit/standard.h"

#include <math.h>

enum {
    VALUE_INPUT_SHIFT = COMMON_VALUES,
    VALUE_INPUT_CENTRE,
    VALUE_BUFFER_GAIN,
    VALUE_OUTPUT_SHIFT,
    VALUE_LOWER_RAIL,
    VALUE_UPPER_RAIL
};

// clang-format off
static const Column columns[] = {
    [VALUE_INPUT_SHIFT - COMMON_VALUES] = {"input_shift", TOLERANCE_NONE, ROLE_NONE},
    [VALUE_INPUT_CENTRE - COMMON_VALUES] = {"input_centre", TOLERANCE_NONE, ROLE_NONE},
    [VALUE_BUFFER_GAIN - COMMON_VALUES] = {"buffer_gain", TOLERANCE_NONE, ROLE_NONE},
    [VALUE_OUTPUT_SHIFT - COMMON_VALUES] = {"output_shift", TOLERANCE_NONE, ROLE_NONE},
    [VALUE_LOWER_RAIL - COMMON_VALUES] = {"lower_rail", TOLERANCE_NONE, ROLE_SUPPLY},
    [VALUE_UPPER_RAIL - COMMON_VALUES] = {"upper_rail", TOLERANCE_NONE, ROLE_SUPPLY},
};
// clang-format on

/* What its output resistance, its input and its lag may each change: a share of an output, of the knee, or of
 * the network's shortest time. A network may magnify that tens of times. */
static const double UNNOTICED = 1e-4;

static const double HEADROOM = 1.2; /* leaves a sixth of a passive node's conductance to the leak */
static const double LEAST_OHMS = 1e4, LEAST_SECONDS = 1e-6;

static double light_siemens(const CircuitSpec *spec) {
    return UNNOTICED / fmax(spec->own.output_ohms, UNNOTICED * LEAST_OHMS);
}

/* The largest sum of R_i |T_ij| over the weights that leave a neuron. */
static bool find_heaviest_column(const Network *network, double *heaviest, Error *error) {
    double *loads;
    if (!ALLOCATE(loads, network->n, error))
        return false;
    for (size_t i = 0; i < network->n; i++) {
        const WeightRow row = weights_row(network->weights, i);
        for (size_t k = 0; k < row.count; k++)
            *heaviest =
                fmax(*heaviest, loads[weight_column(row, k)] += network->resistance[i] * fabs(row.values[k]));
    }
    free(loads);
    return true;
}

/* The volts at its input for u = 1. */
static double input_volts(const Circuit *circuit) {
    const CurveScales *volts = &circuit->spec.own.volts;
    return circuit->transfer.gain * volts->swing / fabs(volts->slope);
}

/* Its own gain gives the state scale, unless a passive node needs a larger one. */
static double state_scale_of(const Network *network, const Circuit *circuit) {
    const double own = circuit->volts_per_unit / input_volts(circuit);
    double least = 0;
    for (size_t i = 0; i < network->n; i++)
        least = fmax(least, circuit->spec.topology->summing_share * HEADROOM * network_drive(network, i));
    return own >= least ? own : number_round_up_125(least);
}

static double choose_time(const Network *network, const OwnCell *cell, double ohms) {
    double seconds = fmax(LEAST_SECONDS / network_slowest_time(network),
                          cell->lag_seconds * network_fastest_rate(network) / UNNOTICED);
    for (size_t i = 0; i < network->n; i++)
        seconds = fmax(seconds, cell->input_farads * ohms /
                                    (UNNOTICED * network->resistance[i] * network->capacitance[i]));
    return scale_is_given_in_ohms(network, 0) ? 1 : number_round_up_125(seconds);
}

/* Why the state node cannot feed the amplifier itself; or NULL. */
static const char *need_for_buffer(const Circuit *circuit, size_t i) {
    const double state_volts = netlist_row(&circuit->netlist, i)[VALUE_STATE_VOLTS];
    const double knee_volts = input_volts(circuit) / circuit->transfer.gain;
    return state_volts < 0              ? "the integrator inverts"
           : circuit->ramp.duration > 0 ? "the gain has a ramp"
           : fabs(state_volts / input_volts(circuit) - 1) > 1e-9
               ? "its own gain is too low for these weights on a passive node"
           : circuit->spec.own.input_amps > 10 * UNNOTICED * knee_volts * scale_leak_siemens(circuit, i)
               ? "its input draws too much current"
               : NULL;
}

static void set_amplifier(Circuit *circuit, size_t i) {
    const OwnCell *cell = &circuit->spec.own;
    const bool inverts = cell->volts.slope < 0;
    const char *need = need_for_buffer(circuit, i);
    double *values = netlist_edit_row(&circuit->netlist, i);
    values[need ? VALUE_INPUT_CENTRE : VALUE_INPUT_SHIFT] = cell->volts.input_centre;
    values[VALUE_BUFFER_GAIN] = input_volts(circuit) / values[VALUE_STATE_VOLTS];
    values[VALUE_OUTPUT_SHIFT] = cell->volts.output_centre - (inverts ? -1 : 1) *
                                                                 transfer_centre(&circuit->transfer) *
                                                                 circuit->volts_per_unit;
    values[VALUE_LOWER_RAIL] = cell->rails[0], values[VALUE_UPPER_RAIL] = cell->rails[1];
    values[VALUE_INVERTED] = inverts ? 1 : values[VALUE_INVERTED];
    circuit->need_for_buffer = need ? need : circuit->need_for_buffer;
}

static bool design(const Network *network, const Monitor *monitor, Circuit *circuit, Error *error) {
    const CircuitSpec *spec = &circuit->spec;
    double heaviest = 0;
    (void)monitor;
    if (!find_heaviest_column(network, &heaviest, error))
        return false;
    circuit->volts_per_unit = spec->own.volts.swing / transfer_swing(&circuit->transfer);
    const double state_scale = state_scale_of(network, circuit);
    const double ohms = number_round_up_125(fmax(LEAST_OHMS, heaviest / (state_scale * light_siemens(spec))));
    if (circuit->seconds_per_unit == 0)
        circuit->seconds_per_unit = choose_time(network, &spec->own, ohms);
    for (size_t i = 0; i < network->n; i++) {
        const bool is_given = scale_is_given_in_ohms(network, i);
        standard_apply(network, i, (NeuronScale){state_scale, is_given ? network->resistance[i] : ohms},
                       circuit);
        set_amplifier(circuit, i);
    }
    return true;
}

static double start_volts(const Circuit *circuit, const double *values, double u) {
    (void)circuit;
    return u * values[VALUE_STATE_VOLTS];
}

static Stages stages(const Circuit *circuit) {
    return circuit->spec.own.volts.slope < 0 ? (Stages){{{"input", 0}, {"inverted-output", 0}}, 2}
                                             : (Stages){{{"input", 0}, {"output", 0}, {"inverter", 0}}, 3};
}

static Stages common_stages(const Circuit *circuit) {
    (void)circuit;
    return (Stages){{{"supply", 0}}, 1};
}

static void write_definitions(FILE *stream, const Circuit *circuit) {
    fprintf(stream, "\n* ---- The amplifier \"%s\"\n", circuit->spec.own.subcircuit.name);
    own_cell_write(stream, &circuit->spec.own);
}

static double output(const Circuit *circuit, const Transfer *intended, double u) {
    const Transfer own = circuit_own_transfer(circuit, *intended);
    return transfer_output(&own, u);
}

const CellType own_cell = {
    .name = "own",
    .base = "ideal",
    .amplifier = "your amplifier",
    .tolerance = 0.01,
    .columns = columns,
    .column_count = COUNT_OF(columns),
    .split_work = 5,
    .flat_work = 2,
    .part_count = 8,
    .design = design,
    .start_volts = start_volts,
    .stages = stages,
    .common_stages = common_stages,
    .write_definitions = write_definitions,
    .output = output,
    .light_siemens = light_siemens,
};
