/* Choosing between the whole deck and the split solver. */
#pragma once

#include "circuit/circuit.h"
#include "spice/readings.h"

bool solve_circuit(const Circuit *circuit, const Transient *transient, Sink sink, const Monitor *monitor,
                   Simulation *simulation, Error *error);

/* Fills the planned rows: ngspice is made to end a step on each. */
bool solve_samples(const Circuit *circuit, const Transient *transient, const Monitor *monitor, Trace *trace,
                   Simulation *simulation, Error *error);

/* Whether ngspice takes the whole deck at no more than a few times the cost of the split solver. */
bool solver_whole_deck_is_quick(const Circuit *circuit);
