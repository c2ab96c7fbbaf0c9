/* Values for a circuit of ideal parts. */
#pragma once

#include "circuit/circuit.h"

bool ideal_design(const Network *network, Circuit *circuit, Error *error);
