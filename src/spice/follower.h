/* A vendor's op-amp on the test bench, before a circuit is built on it. */
#pragma once

#include "circuit/circuit.h"

/* circuit_spec_read; then a vendor's model is tried as a follower, and its offset, bias current and swing are
 * measured. If it does not work, the message names the pin order or the supply with which it would. */
bool circuit_spec_prepare(const Options *options, CellId parts, const Monitor *monitor, CircuitSpec *spec,
                          Error *error);
