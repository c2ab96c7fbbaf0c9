/* The cut of a circuit that we built: the network is its array. */
#pragma once

#include "circuit/circuit.h"
#include "spice/cuts/cut.h"

/* It serves one run at a time. A vector of NODE_COUNT n holds the value for node k of neuron i at k n + i. */
typedef struct {
    Cut cut;
    const Circuit *circuit;
    bool feeds_outputs;       /* ideal outputs need no current */
    Weights array;            /* borrows that of the netlist, and knows whether it is symmetric */
    size_t *places;           /* [ports] where each stands in those vectors */
    double *volts, *currents; /* [NODE_COUNT n] */
} CircuitCut;

/* The caller frees the cut, also on failure. */
bool circuit_cut_init(CircuitCut *own, const Circuit *circuit, Error *error);
void circuit_cut_free(CircuitCut *own);
