#include "circuit/circuit.h"

#include "base/memory.h"
#include "circuit/cell.h"
#include "circuit/ideal.h"

#include <math.h>

static const struct {
    const char *name, *summing_node, *state_node;
} topologies[] = {
    [TOPOLOGY_HOPFIELD] = {"hopfield", "u", "u"},
    [TOPOLOGY_INTEGRATOR] = {"integrator", "s", "un"},
};

const char *circuit_topology_name(const Circuit *circuit) {
    return topologies[circuit->topology].name;
}

const char *circuit_summing_node(const Circuit *circuit) {
    return topologies[circuit->topology].summing_node;
}

const char *circuit_state_node(const Circuit *circuit) {
    return topologies[circuit->topology].state_node;
}

CircuitSpec circuit_spec(const Settings *settings) {
    return (CircuitSpec){.topology = (Topology)settings_choice(settings, OPT_TOPOLOGY),
                         .seconds_per_unit = settings_number(settings, OPT_TAU),
                         .templates = settings_text(settings, OPT_TEMPLATES)};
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
    (void)monitor;
    *circuit = (Circuit){.name = network->name,
                         .n = network->n,
                         .topology = spec->topology,
                         .transfer = network->transfer,
                         .seconds_per_unit = spec->seconds_per_unit};
    if (!ALLOCATE(circuit->cells, network->n, error) ||
        !weights_copy(&circuit->array, network->weights, error))
        return false;
    prepare_cells(network, circuit);
    return ideal_design(network, circuit, error) && cell_template_load(circuit, spec->templates, error);
}

void circuit_free(Circuit *circuit) {
    weights_free(&circuit->array);
    free(circuit->cells);
    free(circuit->cell_template);
    *circuit = (Circuit){0};
}

bool circuit_uses_reference(const Circuit *circuit, bool negative) {
    for (size_t i = 0; i < circuit->n; i++)
        if (!isnan(circuit->cells[i].values[VALUE_BIAS]) && circuit->cells[i].negative_bias == negative)
            return true;
    return false;
}
