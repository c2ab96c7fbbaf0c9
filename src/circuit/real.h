/* Values for a circuit of op-amps, diodes and standard parts. */
#pragma once

#include "circuit/circuit.h"

bool real_design(const Network *network, const Monitor *monitor, Circuit *circuit, Error *error);

/* Sets each start source for the network's start. As on a bench, where one turns the source until the
 * output is right, this makes up for the op-amp's offset and bias current. */
void real_set_start(const Network *network, Circuit *circuit);

/* practical.c: names the worst value of each kind that would be hard to buy or to use. */
void practical_warn(const Circuit *circuit, const Monitor *monitor);
