/* Where things stand on the schematic's sheet. Each function draws below `top`, and moves that down. */
#pragma once

#include "export/stage.h"

enum { SHEET_WIDTH = 780, SHEET_MARGIN = 14, MOST_PARTS_IN_A_DRAWN_CELL = 400 };

/* Whether the block is within the limits. */
bool layout_accepts(const Netlist *netlist, BlockId block, Error *error);

/* One copy of a block. Its stages follow one another like words in a paragraph. */
bool layout_block(Drawing *drawing, const Circuit *circuit, BlockId block, size_t neuron, double *top,
                  Error *error);

/* array_layout.c: every weight, and each neuron as a triangle. */
void layout_array(Drawing *drawing, const Circuit *circuit, double *top);
