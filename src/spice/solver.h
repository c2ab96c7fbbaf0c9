/* Choosing between the whole deck and the split solver. */
#pragma once

#include "circuit/circuit.h"
#include "spice/cuts/cut.h"
#include "spice/readings.h"

/* What a step of the whole deck costs, in steps of the split solver. `work` counts the rest of the circuit in
 * ideal cells. */
double solver_cost_of_flat(double neurons, double resistors, double work);

bool solver_would_split(const Transient *transient, double cost);

/* Warns where the split solver was asked for, or where the whole deck will take long. */
void solver_tell_fallback(const Transient *transient, double cost, const char *reason,
                          const Monitor *monitor);

/* If it sets `reason`, the sink is back at its start, and the caller must run the whole deck. */
bool solve_by_cut(const Cut *cut, const Netlist *netlist, double cost, const Transient *transient, Sink sink,
                  const Monitor *monitor, Simulation *simulation, const char **reason, Error *error);

bool solve_circuit(const Circuit *circuit, const Transient *transient, Sink sink, const Monitor *monitor,
                   Simulation *simulation, Error *error);

/* Fills the planned rows: ngspice is made to end a step on each. */
bool solve_samples(const Circuit *circuit, const Transient *transient, const Monitor *monitor, Trace *trace,
                   Simulation *simulation, Error *error);

/* Whether ngspice takes the whole deck at no more than a few times the cost of the split solver. */
bool solver_whole_deck_is_quick(const Circuit *circuit);
