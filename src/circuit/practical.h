/* Values that would be hard to buy or to use. */
#pragma once

#include "circuit/circuit.h"

/* Names the worst part of each kind. */
void practical_warn(const Circuit *circuit, const Monitor *monitor);
