/* The weights that a circuit's array really has, in model units. */
#pragma once

#include "circuit/circuit.h"

/* They borrow from the network and from themselves, so they must not be moved. A zeroed value is empty. */
typedef struct {
    Network network; /* the intended one, with these weights and with the resistances that they leave */
    Weights weights;
    double *resistance;
    double scale;        /* the multiple of the intended weights that fits them best */
    double misfit;       /* what is left, as a share of that multiple; by the roots of the summed squares */
    double largest_miss; /* of one weight from its intended value */
    double crosstalk;    /* the most that the wires between passive nodes can move an output at rest */
} Effective;

/* The caller frees them, also on failure. */
bool effective_find(const Network *network, const Circuit *circuit, Effective *effective, Error *error);
void effective_free(Effective *effective);

/* The effective weights less the intended ones. */
bool effective_difference(const Effective *effective, const Weights *intended, Weights *difference,
                          Error *error);
