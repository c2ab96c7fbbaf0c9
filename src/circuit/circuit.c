#include "circuit/circuit.h"

#include "base/memory.h"
#include "circuit/cell.h"
#include "circuit/ideal.h"
#include "circuit/real.h"

#include <math.h>

static const struct {
    const char *name, *summing_node, *state_node;
} topologies[] = {
    [TOPOLOGY_HOPFIELD] = {"hopfield", "u", "u"},
    [TOPOLOGY_INTEGRATOR] = {"integrator", "s", "un"},
};

const char *circuit_topology_name(const Circuit *circuit) {
    return topologies[circuit->spec.topology].name;
}

const char *circuit_summing_node(const Circuit *circuit) {
    return topologies[circuit->spec.topology].summing_node;
}

const char *circuit_state_node(const Circuit *circuit) {
    return topologies[circuit->spec.topology].state_node;
}

PartsText circuit_parts_text(const Circuit *circuit) {
    const CircuitSpec *spec = &circuit->spec;
    PartsText parts = {"ideal parts"};
    if (spec->real)
        snprintf(parts.text, sizeof parts.text, "real parts (%s, %s values, +-%g V)", spec->opamp.name,
                 series_name(spec->series), spec->supply);
    else if (spec->series != SERIES_EXACT)
        snprintf(parts.text, sizeof parts.text, "ideal parts (%s values)", series_name(spec->series));
    return parts;
}

unsigned circuit_circumstances(const Options *options) {
    return options->parts != CELL_REAL         ? WITH_IDEAL_PARTS
           : opamp_find_preset(options->opamp) ? WITH_PRESET
                                               : WITH_VENDOR_MODEL;
}

bool circuit_spec_read(const Options *options, CellId parts, const Monitor *monitor, CircuitSpec *spec,
                       Error *error) {
    *spec = (CircuitSpec){.topology = options->topology,
                          .real = parts == CELL_REAL,
                          .series = options->series,
                          .dialect = options->dialect,
                          .seconds_per_unit = options->tau,
                          .templates = options->templates,
                          .supply = options->supply,
                          .breakpoints = options->breakpoints};
    if (spec->real && !option_is_set(options, OPT_series))
        spec->series = SERIES_E96;
    if (spec->real && !opamp_load(options, monitor, &spec->opamp, error))
        return false;
    if (spec->opamp.most_supply > 0 && spec->supply > spec->opamp.most_supply)
        return FAIL(error, "%s: the %s is rated for +-%g V at most; lower the supply",
                    option_place(options, OPT_supply), spec->opamp.name, spec->opamp.most_supply);
    if (spec->dialect == DIALECT_SPICE3 && (!spec->real || spec->opamp.model))
        return FAIL(error,
                    "%s: spice3 has plain elements only, so it needs --parts real and an op-amp preset",
                    option_place(options, OPT_dialect));
    return true;
}

void circuit_spec_free(CircuitSpec *spec) {
    opamp_free(&spec->opamp);
}

static void prepare_cells(const Network *network, Circuit *circuit) {
    for (size_t i = 0; i < network->n; i++) {
        for (ValueId id = 0; id < VALUE_COUNT; id++)
            circuit->cells[i].values[id] = NAN;
        circuit->cells[i].negative_bias = network->bias[i] < 0;
        const WeightRow row = weights_row(network->weights, i);
        for (size_t k = 0; k < row.count; k++)
            circuit->cells[weight_column(row, k)].inverted |= row.values[k] < 0;
    }
}

bool circuit_build(const Network *network, const CircuitSpec *spec, const Monitor *monitor, Circuit *circuit,
                   Error *error) {
    *circuit = (Circuit){.name = network->name,
                         .n = network->n,
                         .spec = *spec,
                         .transfer = network->transfer,
                         .start_checksum = network_start_checksum(network),
                         .ramp = network->ramp,
                         .inputs = network->inputs,
                         .seconds_per_unit = spec->seconds_per_unit};
    if (spec->real && network->ramp.duration > 0)
        return FAIL(
            error,
            "--gain-to: a diode shaper's gain is fixed by its resistors, so real parts cannot make a ramp; "
            "use --parts ideal, or hold the gain by giving --gain and --gain-to one value");
    if (!ALLOCATE(circuit->cells, network->n, error) ||
        !weights_copy(&circuit->array, network->weights, error))
        return false;
    circuit->array.symmetric = false; /* each row gets its own scale and rounding */
    prepare_cells(network, circuit);
    if (!(spec->real ? real_design(network, monitor, circuit, error) : ideal_design(network, circuit, error)))
        return false;
    if (spec->real)
        practical_warn(circuit, monitor);
    return sections_load(circuit, error);
}

void circuit_free(Circuit *circuit) {
    weights_free(&circuit->array);
    free(circuit->cells);
    for (Section section = 0; section < SECTION_COUNT; section++)
        free(circuit->sections[section]);
    *circuit = (Circuit){0};
}

bool circuit_uses_reference(const Circuit *circuit, bool negative) {
    if (circuit->spec.real && circuit->transfer.unipolar && !negative)
        return true;
    for (size_t i = 0; i < circuit->n; i++)
        if (!isnan(circuit->cells[i].values[VALUE_BIAS]) && circuit->cells[i].negative_bias == negative)
            return true;
    return false;
}

Transfer circuit_steepest_transfer(const Circuit *circuit) {
    Transfer transfer = circuit->transfer;
    transfer.gain = fmax(transfer.gain, circuit->ramp.final_gain);
    return transfer;
}
