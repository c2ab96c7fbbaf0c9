/* The whole deck in one ngspice. */
#pragma once

#include "spice/readings.h"

bool flat_simulate(const Circuit *circuit, const Transient *transient, Sink sink, const Monitor *monitor,
                   Simulation *simulation, Error *error);
