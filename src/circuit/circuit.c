#include "circuit/circuit.h"

#include "circuit/assembly.h"
#include "circuit/vocabulary.h"

#include <math.h>

double circuit_supply_volts(const Circuit *circuit) {
    return circuit->spec.single_supply ? 2 * circuit->spec.supply : circuit->spec.supply;
}

PartsText circuit_parts_text(const Circuit *circuit) {
    const CircuitSpec *spec = &circuit->spec;
    PartsText parts;
    char temperature[32] = "";
    if (spec->celsius != DESIGN_CELSIUS)
        snprintf(temperature, sizeof temperature, ", %.3g \u00B0C", spec->celsius);
    if (spec->cell->real)
        snprintf(parts.text, sizeof parts.text, "%s parts (%s%s, %s values, %s%g V%s)", spec->cell->name,
                 spec->curve == CURVE_PAIR ? "diode pair, " : "", spec->opamp.name, series_name(spec->series),
                 spec->single_supply ? "one rail of " : "+-", circuit_supply_volts(circuit), temperature);
    else if (spec->own.shape)
        snprintf(parts.text, sizeof parts.text, "your amplifier %s among ideal parts (%s values)",
                 spec->own.subcircuit.name, series_name(spec->series));
    else if (spec->series != SERIES_EXACT)
        snprintf(parts.text, sizeof parts.text, "%s parts (%s values)", spec->cell->name,
                 series_name(spec->series));
    else
        snprintf(parts.text, sizeof parts.text, "%s parts", spec->cell->name);
    return parts;
}

unsigned circuit_circumstances(const Options *options) {
    const unsigned of_array = (options->array == ARRAY_RESISTORS ? WITH_RESISTORS : 0U) |
                              (options->device == DEVICE_NONE ? WITHOUT_DEVICE : 0U);
    if (!cell_types[options->parts]->real)
        return of_array | (options->parts == CELL_OWN ? WITH_OWN_CELL : WITH_IDEAL_PARTS);
    return of_array | (opamp_find_preset(options->opamp) ? WITH_PRESET : WITH_VENDOR_MODEL) |
           (options->cell == CURVE_PAIR ? WITH_PAIR : 0U);
}

bool circuit_spec_read(const Options *options, CellId parts, const Monitor *monitor, CircuitSpec *spec,
                       Error *error) {
    *spec = (CircuitSpec){
        .topology = topologies[options->topology],
        .cell = cell_types[parts],
        .array = array_types[options->array],
        .series = options->series,
        .dialect = options->dialect,
        .seconds_per_unit = options->tau,
        .templates = options->templates,
        .supply = rail_volts(options),
        .single_supply = options->single_supply && cell_types[parts]->real,
        .curve = options->cell,
        .celsius = options->temperature,
        .breakpoints = options->breakpoints,
        .resistor_tol = option_is_set(options, OPT_resistor_tol) ? options->resistor_tol : 0,
        .capacitor_tol = option_is_set(options, OPT_capacitor_tol) ? options->capacitor_tol : 0};
    if (spec->cell->real && spec->curve == CURVE_FILE)
        return FAIL(error, "%s: your own amplifier stands among ideal parts; leave out --parts real",
                    option_place(options, OPT_cell));
    if (spec->cell->real && !option_is_set(options, OPT_series))
        spec->series = SERIES_E96, spec->may_pair_resistors = true;
    if (spec->cell->real && !opamp_load(options, monitor, &spec->opamp, error))
        return false;
    if (options->array == ARRAY_CROSSBAR && !crossbar_spec_read(options, monitor, &spec->crossbar, error))
        return false;
    if (spec->dialect == DIALECT_SPICE3 && (!spec->cell->real || spec->opamp.model))
        return FAIL(error,
                    "%s: spice3 has plain elements only, so it needs --parts real and an op-amp preset",
                    option_place(options, OPT_dialect));
    return true;
}

void circuit_spec_free(CircuitSpec *spec) {
    opamp_free(&spec->opamp);
    own_cell_free(&spec->own);
}

static bool prepare_netlist(Circuit *circuit, Error *error) {
    const CircuitSpec *spec = &circuit->spec;
    Netlist *netlist = &circuit->netlist;
    if (!netlist_init(netlist, circuit->n, COMMON_VALUES + spec->cell->column_count, error))
        return false;
    netlist->nodes[NODE_OUTPUT].prefix = "v";
    netlist->nodes[NODE_INVERTED].prefix = "vn";
    netlist->nodes[NODE_SUMMING].prefix = spec->topology->summing_node;
    netlist->nodes[NODE_STATE].prefix = spec->topology->state_node;
    return true;
}

static bool take_network(const Network *network, Circuit *circuit, Error *error) {
    for (size_t i = 0; i < network->n; i++)
        if (network->bias[i] != 0)
            netlist_edit_row(&circuit->netlist, i)[VALUE_REFERENCE] = copysign(1, network->bias[i]);
    circuit->netlist.inputs = network->inputs;
    return circuit->spec.array->begin(network, circuit, error);
}

void circuit_set_start(const Network *network, Circuit *circuit) {
    circuit->start_checksum = network_start_checksum(network);
    circuit->netlist.inputs = network->inputs;
    for (size_t i = 0; i < circuit->n; i++) {
        double *values = netlist_edit_row(&circuit->netlist, i);
        values[VALUE_START] = circuit->spec.cell->start_volts(circuit, values, network->start[i]);
    }
    vocabulary_set_shared(circuit);
}

static void warn_of_circuit(const Network *network, const Circuit *circuit, const Monitor *monitor) {
    enum { MANY_SAMPLES = 3000 };
    if (circuit->spec.crossbar.file)
        monitor_warn(
            monitor,
            "--conductances: %s exists, so the cells have its values; remove it to get those to program",
            circuit->spec.crossbar.file);
    if (network->noise.count > MANY_SAMPLES)
        monitor_warn(
            monitor,
            "the noise has %zu samples for each neuron, which makes ngspice slow; a shorter run has fewer",
            network->noise.count);
}

bool circuit_build(const Network *network, const CircuitSpec *spec, const Monitor *monitor, Circuit *circuit,
                   Error *error) {
    *circuit = (Circuit){.name = network->name,
                         .n = network->n,
                         .spec = *spec,
                         .transfer = network->transfer,
                         .tolerances = {spec->resistor_tol, .capacitor = spec->capacitor_tol},
                         .ramp = network->ramp,
                         .seconds_per_unit = spec->seconds_per_unit};
    if (spec->cell->real && network->transfer.table)
        return FAIL(
            error,
            "--transfer: diodes make only arctan, tanh and clip; a table needs --parts ideal or --cell FILE");
    if (!prepare_netlist(circuit, error) || !take_network(network, circuit, error) ||
        !spec->cell->design(network, monitor, circuit, error) || !assembly_read(circuit, error))
        return false;
    circuit->netlist.scales = (Scales){circuit->seconds_per_unit, circuit->volts_per_unit,
                                       .is_about_mid_rail = spec->single_supply};
    circuit->netlist.pair_series = spec->refinement.most_rounding > 0 ? spec->series : SERIES_EXACT;
    circuit->spec.fitted_shaper = NULL;
    warn_of_circuit(network, circuit, monitor);
    circuit_set_start(network, circuit);
    return true;
}

bool circuit_specimen(const Circuit *design, Circuit *specimen, Error *error) {
    *specimen = *design;
    return netlist_specimen(&design->netlist, &specimen->netlist, error);
}

bool circuit_outline(const Network *network, const CircuitSpec *spec, Circuit *circuit, Error *error) {
    *circuit = (Circuit){.n = network->n,
                         .spec = *spec,
                         .transfer = network->transfer,
                         .ramp = network->ramp,
                         .seconds_per_unit = 1,
                         .shaper.branch_count = spec->curve == CURVE_PAIR ? 1 : MAX_BRANCHES,
                         .references = {{1, 1}, {1, 1}}};
    if (!prepare_netlist(circuit, error))
        return false;
    for (size_t k = 0; k < circuit->n * circuit->netlist.columns; k++) {
        const size_t column = k % circuit->netlist.columns;
        circuit->netlist.values[k] = column == VALUE_INVERTED || column == VALUE_REFERENCE ? NAN : 1;
    }
    for (size_t i = 0; network->inputs && i < circuit->n; i++)
        if (waveform_peak(&network->inputs[i]) == 0)
            netlist_edit_row(&circuit->netlist, i)[VALUE_WAVEFORM] = NAN;
    return take_network(network, circuit, error) && assembly_read(circuit, error);
}

void circuit_free(Circuit *circuit) {
    netlist_free(&circuit->netlist);
    *circuit = (Circuit){0};
}

Transfer circuit_own_transfer(const Circuit *circuit, Transfer intended) {
    if (circuit->spec.own.shape)
        intended.shape = SHAPE_MEASURED, intended.table = circuit->spec.own.shape;
    return intended;
}

Transfer circuit_steepest_transfer(const Circuit *circuit) {
    Transfer transfer = circuit->transfer;
    transfer.gain = fmax(transfer.gain, circuit->ramp.final_gain);
    return transfer;
}
