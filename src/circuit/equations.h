/* From a circuit's values back to equations. */
#pragma once

#include "circuit/circuit.h"

/* The equations that a circuit of ideal parts and built-in cells follows, whether its values are exact,
 * rounded, drawn or wrong. Free them with circuit_free_equations, also on failure. */
bool circuit_equations(const Network *network, const Circuit *circuit, Weights *weights, Network *equations,
                       Error *error);
void circuit_free_equations(Weights *weights, Network *equations);
