/* A vendor's op-amp on the test bench, before a circuit is built on it. */
#pragma once

#include "circuit/circuit.h"

/* Tries the model as a follower and as an overdriven amplifier, and measures its offset, bias current and
 * swing. If it does not work, the message names the pin order or the supply with which it would. */
bool follower_test(OpAmp *opamp, double supply, double timeout_seconds, Error *error);

/* circuit_spec_read, then the test of a vendor's model. */
bool circuit_spec_prepare(const Settings *settings, const Monitor *monitor, CircuitSpec *spec, Error *error);
