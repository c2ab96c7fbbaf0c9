/* A cell drawn in one line: each stage follows the one that feeds it, and a wire joins them. */
#pragma once

#include "export/layout.h"

/* The input is at the origin, and all parts are to its right. A wire of the cell reaches each end that is
 * set. */
typedef struct {
    bool has_input;
    double returns[2]; /* the y at which the output and the inverted output come back to x = 0, or NaN */
} CellEnds;

/* Into an empty drawing. `wanted` says which of the two outputs should come back, below the cell. */
bool cell_line_draw(Drawing *drawing, const Circuit *circuit, size_t neuron, const bool wanted[2],
                    CellEnds *ends, Error *error);
