/* From a circuit's values back to equations. */
#pragma once

#include "circuit/circuit.h"

/* They borrow from the network and from themselves, so they must not be moved. A zeroed value is empty. */
typedef struct {
    Network network;
    Weights weights;
    Curves curves;
    double *vectors, *lateral;
} CircuitEquations;

/* The equations that a circuit of built-in cells follows, whether its values are exact, rounded, drawn or
 * wrong. With real parts they know the diodes, offsets and bias currents, but no lag and no clipping; each
 * curve is a table with outputs about `spacing` apart. The caller frees them, also on failure. */
bool circuit_equations(const Network *network, const Circuit *circuit, double spacing,
                       CircuitEquations *equations, Error *error);
void circuit_equations_free(CircuitEquations *equations);
