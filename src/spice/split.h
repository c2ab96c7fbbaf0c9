/* The split solver: the cells in ngspice, the resistor network in C (see coupling.h).
 *
 * Without the network the cells are independent within a step, so shares of them run in workers of their
 * own, in lockstep. That uses every core, and keeps each ngspice small: its start-up is quadratic in places,
 * and its iterations wait for memory once they outgrow the cache.
 */
#pragma once

#include "spice/cuts/cut.h"
#include "spice/readings.h"

/* Gives up after the coupling has held back more than `spare_steps` steps. */
bool split_simulate(const Cut *cut, const Netlist *netlist, const Transient *transient, size_t spare_steps,
                    Sink sink, const Monitor *monitor, Simulation *simulation, Error *error);
