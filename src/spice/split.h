/* The split solver: the cells in ngspice, the resistor network in C (see coupling.h).
 *
 * Without the network the cells are independent within a step, so shares of them run in workers of their
 * own, in lockstep. That uses every core, and keeps each ngspice small: its start-up is quadratic in places,
 * and its iterations wait for memory once they outgrow the cache.
 */
#pragma once

#include "spice/cuts/cut.h"
#include "spice/readings.h"

/* Gives up where the whole deck would be cheaper, whose steps each cost `cost_of_flat` of its own. */
bool split_simulate(const Cut *cut, const Netlist *netlist, const Transient *transient, double cost_of_flat,
                    Sink sink, const Monitor *monitor, Simulation *simulation, Error *error);
