/* Simulating a deck with one solver or the other. */
#pragma once

#include "spice/readings.h"
#include "support/support.h"

/* The outputs at evenly spaced times. The scales are those of our own circuit with the options `design`.
 * Returns the tolerance. */
double deck_sample(const char *network, const char *deck, const char *design, Solver solver, Trace *trace,
                   Simulation *simulation);
