#include "diagnosis/probed.h"

#include "diagnosis/own_names.h"
#include "diagnosis/start_test.h"
#include "netlist/part.h"
#include "spice/solver.h"
#include "verify/deck_case.h"

static bool simulate_circuit(const void *context, const Netlist *specimen, const Transient *transient,
                             Sink sink, Error *error) {
    Circuit circuit = *(const Circuit *)context;
    Simulation simulation;
    circuit.netlist = *specimen;
    return solve_circuit(&circuit, transient, sink, NULL, &simulation, error);
}

static bool simulate_deck(const void *context, const Netlist *specimen, const Transient *transient, Sink sink,
                          Error *error) {
    UserDeck deck = *(const UserDeck *)context;
    Simulation simulation;
    deck.netlist = *specimen;
    return user_deck_simulate(&deck, transient, sink, NULL, &simulation, error);
}

/* A user's template may have given it another name. */
static bool has_its_state_node(const Netlist *netlist) {
    const Name state = netlist_node(netlist, NODE_STATE, 0);
    return parts_touch_node(parts_of(netlist, BLOCK_CELL, 0), state.text);
}

bool diagnose_circuit(const Network *network, const Circuit *circuit, const Plan *plan,
                      const Verdict *verdict, const Monitor *monitor, Faults *faults, Error *error) {
    Netlist netlist = circuit->netlist; /* borrows */
    if (!has_its_state_node(&netlist))
        netlist.nodes[NODE_STATE] = (NodeNames){0};
    if (netlist_uses_column(&netlist, COLUMN_START))
        return diagnose_by_probing(
            network, &(Probed){&netlist, circuit, circuit->spec.series, simulate_circuit, circuit}, plan,
            verdict, monitor, faults, error);
    monitor_warn(monitor,
                 "--templates: no line uses {start}, so only the circuit's own trajectory is diagnosed");
    return diagnose_trajectory(network, subject_of_circuit(circuit), plan, verdict, faults, error);
}

/* In a deck of ours the start is where we put it. A single neuron that does not follow may be the fault. */
static bool can_set_start(const UserDeck *deck, const Options *options, const Plan *plan,
                          const Monitor *monitor, bool *can, Error *error) {
    const bool is_named = option_is_set(options, OPT_state_nodes);
    Unmoved unmoved;
    *can = netlist_uses_column(&deck->netlist, COLUMN_START);
    if (!*can || (deck->header.ours && !is_named))
        return true;
    if (!start_test(deck, &plan->transient, &unmoved, error))
        return false;
    *can = unmoved.count < deck->netlist.n;
    if (!is_named || !unmoved.count)
        return true;
    const Name node = netlist_node(&deck->netlist, NODE_STATE, unmoved.first);
    if (*can)
        monitor_warn(monitor,
                     "%s: %s does not keep the volts that an .ic gives it; check that it holds the state of "
                     "neuron %zu",
                     option_place(options, OPT_state_nodes), node.text, unmoved.first + 1);
    return *can || FAIL(error,
                        "%s: an .ic does not set %s, nor any other of these nodes; an op-amp, a source or an "
                        "IC= overrides it, or no capacitor holds it. Name other nodes, or leave the option "
                        "out and give each neuron's capacitor an IC=, outside any subcircuit",
                        option_place(options, OPT_state_nodes), node.text);
}

bool diagnose_deck(const Network *network, UserDeck *deck, const Options *options, const Plan *plan,
                   const Verdict *verdict, const Monitor *monitor, Faults *faults, Error *error) {
    const DeckHeader *header = &deck->header;
    Circuit outline = {0};
    const Probed probed = {&deck->netlist, header->ours ? &outline : NULL, header->series, simulate_deck,
                           deck};
    bool can_probe;
    DeckCut cut = {0};
    bool ok = (!header->ours || header_outline(header, network, &outline, error)) &&
              user_deck_find_start(deck, probed.design, options, error) &&
              can_set_start(deck, options, plan, monitor, &can_probe, error);
    if (ok && can_probe) {
        deck->cut = &cut;
        ok = user_deck_find_cut(deck, &plan->transient, &cut, error) &&
             diagnose_by_probing(network, &probed, plan, verdict, monitor, faults, error);
        deck->cut = NULL;
        if (!ok && error->status == HS_SIMULATOR_FAILED) {
            monitor_warn(
                monitor,
                "only the deck's own trajectory is diagnosed, since a run from another start failed: %s",
                error->message);
            faults->probes = 0;
            ok = diagnose_trajectory(network, subject_of_deck(deck), plan, verdict, faults, error);
        }
    } else if (ok) {
        monitor_warn(monitor,
                     "%s: the deck's start cannot be set, so only its own trajectory is diagnosed; give each "
                     "neuron's capacitor an IC=, outside any subcircuit, or name the nodes that an .ic sets "
                     "with --state-nodes",
                     deck->path);
        ok = diagnose_trajectory(network, subject_of_deck(deck), plan, verdict, faults, error);
    }
    ok = ok && faults_find_parts(&deck->netlist, faults, error);
    deck_cut_free(&cut);
    circuit_free(&outline);
    return ok;
}
