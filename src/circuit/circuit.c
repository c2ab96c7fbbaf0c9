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

static bool needs_real_parts(OptionId id) {
    return (id >= OPT_SUPPLY && id <= OPT_OPAMP_SUPPLY_CURRENT) || id == OPT_OFFSET_TOL;
}

bool circuit_wants_real_parts(const Settings *settings) {
    if (settings_has(settings, OPT_PARTS))
        return settings_choice(settings, OPT_PARTS) == 1;
    for (OptionId id = 0; id < OPTION_COUNT; id++)
        if (needs_real_parts(id) && settings_has(settings, id))
            return true;
    return settings_choice(settings, OPT_DIALECT) == DIALECT_SPICE3;
}

const char *circuit_why_idle(const CircuitSpec *spec, OptionId id) {
    if (!spec->real && needs_real_parts(id))
        return "this has no effect with --parts ideal";
    return spec->opamp.model && id >= OPT_OPAMP_GAIN && id <= OPT_OPAMP_SUPPLY_CURRENT
               ? "this changes what the design assumes, not the vendor's model that is simulated"
               : NULL;
}

bool circuit_spec_read(const Settings *settings, const Monitor *monitor, CircuitSpec *spec, Error *error) {
    *spec = (CircuitSpec){.topology = (Topology)settings_choice(settings, OPT_TOPOLOGY),
                          .real = circuit_wants_real_parts(settings),
                          .series = (Series)settings_choice(settings, OPT_SERIES),
                          .dialect = (Dialect)settings_choice(settings, OPT_DIALECT),
                          .seconds_per_unit = settings_number(settings, OPT_TAU),
                          .templates = settings_text(settings, OPT_TEMPLATES),
                          .supply = settings_number(settings, OPT_SUPPLY),
                          .breakpoints = settings_count(settings, OPT_BREAKPOINTS)};
    if (spec->real && !settings_has(settings, OPT_SERIES))
        spec->series = SERIES_E96;
    if (spec->real && !opamp_load(settings, monitor, &spec->opamp, error))
        return false;
    if (spec->opamp.most_supply > 0 && spec->supply > spec->opamp.most_supply)
        return FAIL(error, "%s: the %s is rated for +-%g V at most; lower the supply",
                    settings_place(settings, OPT_SUPPLY), spec->opamp.name, spec->opamp.most_supply);
    for (OptionId id = 0; id < OPTION_COUNT; id++)
        if (settings_has(settings, id) && circuit_why_idle(spec, id))
            monitor_warn(monitor, "%s: %s", settings_place(settings, id), circuit_why_idle(spec, id));
    if (spec->dialect == DIALECT_SPICE3 && (!spec->real || spec->opamp.model))
        return FAIL(error,
                    "%s: spice3 has plain elements only, so it needs --parts real and an op-amp preset",
                    settings_place(settings, OPT_DIALECT));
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
