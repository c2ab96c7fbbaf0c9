/* Which nodes of a deck belong to which neuron, and which resistors the cut goes through.
 *
 * Any linear resistor may be cut: the coupling's error control holds for all of them. The choice here only
 * decides how fast that is. So it can rest on rules of thumb.
 */
#pragma once

#include "spice/cuts/wiring.h"

/* A zeroed value is empty. */
typedef struct {
    size_t *neuron; /* [nodes] whose cell the node is in, or NO_NAME */
    size_t *island; /* [nodes + elements] nodes and elements with one number here must be in one ngspice */
    bool *is_cut;   /* [edges] */
    size_t cut_count;
} Cells;

/* Every probed node must be in the wiring. The caller frees the cells, also on failure. */
bool cells_find(const Netlist *deck, const Wiring *wiring, Cells *cells, Error *error);
void cells_free(Cells *cells);
