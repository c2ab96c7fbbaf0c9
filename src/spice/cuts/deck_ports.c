/* The ports of a deck's cut, and the conductances between them. */
#include "base/linalg.h"
#include "base/memory.h"
#include "spice/cuts/deck_cut.h"

#include <math.h>
#include <string.h>

/* Beyond this share of the swing, an output no longer tells its state. */
static const double READABLE = 0.97;

typedef struct {
    size_t count;   /* of cut edges */
    double siemens; /* their sum */
    size_t port;
} Terminal;

VECTORISED static void find_currents(const Cut *cut, const double *volts, double *currents) {
    const DeckCut *found = (const DeckCut *)cut;
    const double *siemens = found->siemens;
    const uint32_t *columns = found->columns;
    for (size_t p = 0; p < cut->port_count; p++) {
        const size_t first = found->row_start[p], last = found->row_start[p + 1];
        double amps = 0;
#pragma omp simd reduction(+ : amps)
        for (size_t k = first; k < last; k++)
            amps += siemens[k] * volts[columns[k]];
        currents[p] = amps;
    }
}

static void find_states(const Cut *cut, const double *volts, const double *outputs, double *states) {
    const double centre = transfer_centre(&cut->transfer), most = READABLE * transfer_swing(&cut->transfer);
    (void)volts;
    for (size_t i = 0; i < ((const DeckCut *)cut)->n; i++)
        states[i] = transfer_input(&cut->transfer, fmax(centre - most, fmin(centre + most, outputs[i])));
}

/* No current moves the output of an ideal source. */
static bool gets_current(const DeckCut *found, size_t node) {
    return found->wiring.nodes[node].driver == NO_NAME;
}

/* Counts the ports of each share, and then gives each terminal its own. */
static void number_ports(DeckCut *found, Terminal *terminals) {
    Cut *cut = &found->cut;
    const size_t nodes = found->wiring.node_names.count;
    for (size_t node = 0; node < nodes; node++) {
        if (!terminals[node].count)
            continue;
        Share *share = &cut->shares[found->node_shares[node]];
        terminals[node].port = gets_current(found, node) ? share->fed++ : share->last_port++;
    }
    for (Share *share = cut->shares; share < cut->shares + cut->share_count; share++) {
        share->first_port = cut->port_count;
        cut->port_count = share->last_port += share->first_port + share->fed;
    }
    for (size_t node = 0; node < nodes; node++) {
        const Share *share = terminals[node].count ? &cut->shares[found->node_shares[node]] : NULL;
        if (share)
            terminals[node].port += share->first_port + (gets_current(found, node) ? 0 : share->fed);
    }
}

/* A neuron's weights add up to sum |T_ij| in the model, and to the conductance of its input in the circuit.
 * That gives the scale of its currents. The input is taken to be its port with the most conductance, other
 * than the output. A port outside all cells is judged as if it were the input of the first neuron. */
static void scale_ports(DeckCut *found, const Netlist *deck, const Network *network, double *input_siemens,
                        double *loads) {
    const Scales *scales = &deck->scales;
    for (size_t i = 0; i < network->n; i++)
        loads[i] = fmax(weights_row_load(network->weights, i), 1 / network->resistance[i]);
    for (Port *port = found->cut.ports; port < found->cut.ports + found->cut.port_count; port++) {
        const Name output = netlist_node(deck, NODE_OUTPUT, port->neuron == NO_NAME ? 0 : port->neuron);
        if (port->neuron != NO_NAME && !name_is(&output, port->node.text))
            input_siemens[port->neuron] = fmax(input_siemens[port->neuron], port->siemens);
    }
    for (Port *port = found->cut.ports; port < found->cut.ports + found->cut.port_count; port++) {
        const double siemens = fmax(port->siemens, port->neuron == NO_NAME ? 0 : input_siemens[port->neuron]);
        const size_t i = port->neuron = port->neuron == NO_NAME ? 0 : port->neuron;
        const double rate = 1 / (network->capacitance[i] * scales->seconds_per_unit);
        port->per_coulomb =
            port->siemens > 0 ? loads[i] * rate / (siemens * fabs(scales->volts_per_unit)) : 0;
        port->leak_rate = rate / network->resistance[i];
    }
}

static bool describe_ports(DeckCut *found, const Netlist *deck, const Terminal *terminals, Error *error) {
    Cut *cut = &found->cut;
    if (!ALLOCATE(cut->ports, cut->port_count, error) ||
        !ALLOCATE(cut->start_volts, cut->port_count, error) ||
        !ALLOCATE(found->row_start, cut->port_count + 2, error))
        return false;
    for (size_t node = 0; node < found->wiring.node_names.count; node++) {
        const Span name = found->wiring.node_names.items[node];
        const Terminal *terminal = &terminals[node];
        if (!terminal->count)
            continue;
        Port *port = &cut->ports[terminal->port];
        *port = (Port){.siemens = gets_current(found, node) ? terminal->siemens : 0,
                       .neuron = found->cells.neuron[node]};
        if (name.length < sizeof port->node.text)
            memcpy(port->node.text, name.at, name.length);
        else
            found->refusal = "a node of the resistor network has too long a name";
        cut->start_is_known &= !gets_current(found, node) || found->wiring.nodes[node].is_held;
        cut->start_volts[terminal->port] = deck->scales.zero_volts;
        found->row_start[terminal->port + 2] = gets_current(found, node) ? terminal->count : 0;
    }
    return true;
}

/* Row p is counted at p + 2, and filled from p + 1, which then ends up as the start of the next. */
static bool fill_rows(DeckCut *found, const Terminal *terminals, Error *error) {
    const Wiring *wiring = &found->wiring;
    size_t *starts = found->row_start;
    for (size_t p = 0; p < found->cut.port_count; p++)
        starts[p + 2] += starts[p + 1];
    if (!ALLOCATE(found->columns, starts[found->cut.port_count + 1], error) ||
        !ALLOCATE(found->siemens, starts[found->cut.port_count + 1], error))
        return false;
    for (size_t k = 0; k < wiring->edge_count; k++) {
        const Edge *edge = &wiring->edges[k];
        for (size_t side = 0; found->cells.is_cut[k] && side < 2; side++) {
            if (!gets_current(found, edge->ends[side]))
                continue;
            const size_t place = starts[terminals[edge->ends[side]].port + 1]++;
            found->columns[place] = (uint32_t)terminals[edge->ends[1 - side]].port;
            found->siemens[place] = edge->siemens;
        }
    }
    return true;
}

bool deck_cut_add_ports(DeckCut *found, const Netlist *deck, const Network *network, Error *error) {
    const Wiring *wiring = &found->wiring;
    Terminal *terminals;
    double *scratch = NULL;
    if (!ALLOCATE(terminals, wiring->node_names.count, error))
        return false;
    for (size_t k = 0; k < wiring->edge_count; k++) {
        for (size_t side = 0; found->cells.is_cut[k] && side < 2; side++) {
            terminals[wiring->edges[k].ends[side]].count++;
            terminals[wiring->edges[k].ends[side]].siemens += wiring->edges[k].siemens;
        }
    }
    number_ports(found, terminals);
    found->cut.currents = find_currents;
    found->cut.states = find_states;
    const bool ok = describe_ports(found, deck, terminals, error) && fill_rows(found, terminals, error) &&
                    ALLOCATE(scratch, 2 * network->n, error);
    if (ok)
        scale_ports(found, deck, network, scratch, scratch + network->n);
    free(scratch);
    free(terminals);
    return ok;
}
