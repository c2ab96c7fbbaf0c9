/* A vendor's op-amp on the test bench, before a circuit is built on it. */
#pragma once

#include "circuit/circuit.h"

/* Tries it as a follower, and measures its offset, bias current and swing. If it does not work, the message
 * names the pin order or the supply with which it would. */
bool follower_test(OpAmp *opamp, const Options *options, const Monitor *monitor, Error *error);
