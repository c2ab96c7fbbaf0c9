/* The split solver: the cells in ngspice, the resistor network in C (see coupling.h).
 *
 * Without the network the cells are independent within a step, so shares of them run in workers of their
 * own, in lockstep. That uses every core, and keeps each ngspice small: its start-up is quadratic in places,
 * and its iterations wait for memory once they outgrow the cache.
 */
#pragma once

#include "spice/cuts/cut.h"
#include "spice/readings.h"

typedef struct {
    const Cut *cut;
    const Netlist *netlist;
    const Transient *transient;
    double
        cost_of_flat;  /* of a step of the whole deck, in its own; it gives up where that would be cheaper */
    bool is_unlimited; /* see unlimited.h; it gives up at a limit */
    const Aid *aid;    /* or NULL */
} SplitRun;

/* Where it gives up by itself, and not because ngspice has failed, it sets the simulation's `fallback`. */
bool split_simulate(const SplitRun *run, Sink sink, const Monitor *monitor, Simulation *simulation,
                    Error *error);
