/* The options of a deck that is written to a file. */
#pragma once

#include "verify/check.h"

/* A check makes ngspice's steps end wherever the equations move, and runs again with finer ones if it must.
 * A deck in a file gets neither. So a circuit of ideal parts is simulated here as that deck will be, with
 * ever finer options until it meets the tolerance with room to spare. Warns if it does not. */
Transient tune_for_a_file(const Network *network, const Plan *plan, const Circuit *circuit,
                          const Monitor *monitor);
