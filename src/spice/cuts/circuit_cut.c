#include "spice/cuts/circuit_cut.h"

#include "base/linalg.h"
#include "base/memory.h"
#include "circuit/scale.h"
#include "circuit/support.h"
#include "spice/deck.h"
#include "spice/readings.h"

#include <math.h>
#include <string.h>

/* In a share, with those first that may get a current. */
static const NeuronNode PORT_ORDER[NODE_COUNT] = {NODE_SUMMING, NODE_OUTPUT, NODE_INVERTED, NODE_STATE};

VECTORISED static double dense_row_current(size_t n, const double *siemens, const double *outputs,
                                           const double *inverted) {
    double amps = 0;
#pragma omp simd reduction(+ : amps)
    for (size_t j = 0; j < n; j++) {
        const double plain = outputs[j], negated = -inverted[j];
        amps += siemens[j] * (siemens[j] > 0 ? plain : negated);
    }
    return amps;
}

/* What a row's summing node sends back into the outputs. */
VECTORISED static void dense_row_return(size_t n, const double *siemens, double volts, double *into_outputs,
                                        double *into_inverted) {
#pragma omp simd
    for (size_t j = 0; j < n; j++) {
        const double positive = siemens[j] > 0 ? siemens[j] : 0;
        into_outputs[j] += positive * volts;
        into_inverted[j] += (positive - siemens[j]) * volts;
    }
}

/* A source of -1 times the output is as linear as the array, and then the signed matrix stands for both. */
static bool has_exact_inverters(const Circuit *circuit) {
    Part inverter;
    return circuit_is_ideal(circuit) && part_with_role(&circuit->netlist, ROLE_INVERTER, 0, 0, &inverter) &&
           inverter.statement->kind == PART_VOLTAGE_AMPLIFIER && part_value(&inverter) == -1;
}

static Terminals terminals_in(double *nodes, size_t n) {
    return (Terminals){{nodes + NODE_OUTPUT * n, nodes + NODE_INVERTED * n}, nodes + NODE_SUMMING * n};
}

static void multiply(const CircuitCut *own) {
    const Crossbar *crossbar = &own->circuit->netlist.crossbar;
    const Weights *array = &own->circuit->netlist.array;
    const size_t n = array->n;
    const double *volts = own->volts, *summing = volts + NODE_SUMMING * n;
    double *currents = own->currents, *into_summing = currents + NODE_SUMMING * n;
    if (own->cut.holds_inverters) {
        weights_multiply(&own->array, 1, volts + NODE_OUTPUT * n, into_summing);
        for (size_t i = 0; crossbar->is_passive && crossbar->wire_ohms > 0 && i < n; i++)
            into_summing[i] += linalg_dot(n, crossbar->among_senses + i * n, summing);
        return;
    }
    if (crossbar->n) {
        crossbar_currents(crossbar, terminals_in(own->volts, n), terminals_in(currents, n));
        return;
    }
    memset(currents, 0, NODE_COUNT * n * sizeof *currents);
    for (size_t i = 0; i < n; i++) {
        const WeightRow row = weights_row(array, i);
        if (!row.columns)
            into_summing[i] =
                dense_row_current(n, row.values, volts + NODE_OUTPUT * n, volts + NODE_INVERTED * n);
        if (!row.columns && own->feeds_outputs)
            dense_row_return(n, row.values, summing[i], currents + NODE_OUTPUT * n,
                             currents + NODE_INVERTED * n);
        for (size_t k = 0; row.columns && k < row.count; k++) {
            const size_t far = (row.values[k] > 0 ? NODE_OUTPUT : NODE_INVERTED) * n + row.columns[k];
            into_summing[i] += fabs(row.values[k]) * volts[far];
            currents[far] += fabs(row.values[k]) * summing[i];
        }
    }
}

static void find_currents(const Cut *cut, const double *volts, double *currents) {
    const CircuitCut *own = (const CircuitCut *)cut;
    for (size_t p = 0; p < cut->port_count; p++)
        own->volts[own->places[p]] = volts[p];
    multiply(own);
    for (size_t p = 0; p < cut->port_count; p++)
        currents[p] = own->currents[own->places[p]];
}

static void find_states(const Cut *cut, const double *volts, const double *outputs, double *states) {
    const Netlist *netlist = &((const CircuitCut *)cut)->circuit->netlist;
    (void)outputs;
    for (const Share *share = cut->shares; share < cut->shares + cut->share_count; share++)
        for (size_t i = share->first; i < share->last; i++)
            states[i] =
                volts[share->last_port - (share->last - i)] / netlist_row(netlist, i)[VALUE_STATE_VOLTS];
}

static bool write_share(FILE *stream, const void *subject, Error *error) {
    const ShareDeck *part = subject;
    return deck_write(
        stream, &(Deck){((const CircuitCut *)part->cut)->circuit, part->transient, DECK_FOR_WORKER, part},
        error);
}

static bool watch_block(Part part, Probes *probes, Error *error) {
    while (part_next(&part))
        if (part_is_chosen_opamp(&part) &&
            !probes_add_unlimited(probes, span_of(part_name(&part).text),
                                  span_of(part_pin(&part, statement_output_pin(part.statement)).text), error))
            return false;
    return true;
}

static bool watch_opamps(const Cut *cut, const Share *share, const Netlist *netlist, Probes *probes,
                         Error *error) {
    bool ok = watch_block(parts_of(netlist, BLOCK_COMMON, 0), probes, error);
    (void)cut;
    for (size_t i = share->first; ok && i < share->last; i++)
        ok = watch_block(parts_of(netlist, BLOCK_CELL, i), probes, error);
    return ok;
}

static bool find_opamp(const Circuit *circuit, OpAmpModel *model, Error *error) {
    const CircuitSpec *spec = &circuit->spec;
    Probes of_no_cell = {0};
    if (!spec->cell->real || spec->opamp.model || spec->templates || spec->dialect == DIALECT_SPICE3)
        return true;
    const bool ok = probes_list(&circuit->netlist, &of_no_cell, error);
    *model = unlimited_of_template(&circuit->netlist);
    model->highest_rail = of_no_cell.highest_rail, model->lowest_rail = of_no_cell.lowest_rail;
    probes_free(&of_no_cell);
    return ok;
}

/* The start holds the states whatever flows, so the nominal outputs will do. They spare the op-amps a jolt
 * when the true currents set in. */
static double start_volts(const Circuit *circuit, NeuronNode node, size_t i) {
    const double *values = netlist_row(&circuit->netlist, i), start = values[VALUE_START];
    const Transfer transfer = circuit_own_transfer(circuit, circuit->transfer);
    const double output =
        circuit->volts_per_unit * transfer_output(&transfer, start / values[VALUE_STATE_VOLTS]);
    return node == NODE_OUTPUT     ? output
           : node == NODE_INVERTED ? -output
           : node == NODE_SUMMING  ? circuit->spec.topology->summing_share * start
                                   : start;
}

static void add_port(CircuitCut *own, size_t p, NeuronNode node, size_t i) {
    const Circuit *circuit = own->circuit;
    const double *values = netlist_row(&circuit->netlist, i), farads = values[VALUE_CAPACITOR];
    Port *port = &own->cut.ports[p];
    own->places[p] = node * circuit->n + i;
    own->cut.start_volts[p] = start_volts(circuit, node, i);
    const NeuronNode probed = node == NODE_INVERTED && own->cut.holds_inverters ? NODE_OUTPUT : node;
    *port = (Port){.node = probe_of(&circuit->netlist, probed, i), .neuron = i};
    port->siemens = own->currents[own->places[p]];
    if (node == NODE_SUMMING) {
        port->per_coulomb = 1 / (farads * fabs(values[VALUE_STATE_VOLTS]));
        port->leak_rate = scale_leak_siemens(circuit, i) / farads;
    }
}

bool circuit_cut_init(CircuitCut *own, const Circuit *circuit, Error *error) {
    const size_t n = circuit->n, nodes = NODE_COUNT * n;
    const size_t wanted = cut_count_shares(n * circuit->spec.cell->split_work),
                 count = wanted < n ? wanted : n;
    *own = (CircuitCut){.cut = {.port_count = nodes,
                                .share_count = count,
                                .zero = netlist_zero_node(&circuit->netlist),
                                .transfer = circuit_steepest_transfer(circuit),
                                .start_is_known = true,
                                .is_foreign = !deck_is_plain(circuit),
                                .plain = deck_is_plain(circuit),
                                .repeated_watts = (double)(count - 1) * support_idle_watts(circuit),
                                .currents = find_currents,
                                .states = find_states,
                                .watch = watch_opamps,
                                .write = write_share},
                        .circuit = circuit,
                        .feeds_outputs = !circuit_is_ideal(circuit)};
    if (!find_opamp(circuit, &own->cut.opamp, error) || !ALLOCATE(own->cut.ports, nodes, error) ||
        !ALLOCATE(own->cut.start_volts, nodes, error) || !ALLOCATE(own->cut.shares, count, error) ||
        !ALLOCATE(own->places, nodes, error) || !ALLOCATE(own->volts, 2 * nodes, error))
        return false;
    own->currents = own->volts + nodes;
    /* With 1 V on every terminal, each one's current is the sum of its conductances. */
    for (size_t k = 0; k < nodes; k++)
        own->volts[k] = 1;
    multiply(own);
    own->cut.holds_inverters = has_exact_inverters(circuit);
    own->array = circuit->netlist.array;
    own->array.symmetric = own->cut.holds_inverters && weights_are_exactly_symmetric(&own->array);
    for (size_t k = 0, p = 0; k < count; k++) {
        const size_t first = k * n / count, last = (k + 1) * n / count;
        own->cut.shares[k] = (Share){first, last, NODE_COUNT * first, NODE_COUNT * last,
                                     (own->feeds_outputs ? NODE_COUNT - 1 : 1) * (last - first)};
        for (size_t node = 0; node < NODE_COUNT; node++)
            for (size_t i = first; i < last; i++)
                add_port(own, p++, PORT_ORDER[node], i);
    }
    return true;
}

void circuit_cut_free(CircuitCut *own) {
    cut_free(&own->cut);
    free(own->places);
    free(own->volts);
}
