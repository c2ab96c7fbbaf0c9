/* Where things stand on the schematic's sheet. Each function draws below `top`, and moves that down. */
#pragma once

#include "export/stage.h"

enum { SHEET_WIDTH = 780, SHEET_MARGIN = 14, MOST_PARTS_IN_A_DRAWN_CELL = 400 };

/* Whether the block is within the limits. */
bool layout_accepts(const Netlist *netlist, BlockId block, Error *error);

/* One copy of a block. Its stages follow one another like words in a paragraph. `is_drawn` is NULL, or tells
 * by their first statements which stages stand elsewhere already. */
bool layout_block(Drawing *drawing, const Circuit *circuit, BlockId block, size_t neuron,
                  const bool *is_drawn, double *top, Error *error);

/* ---- array_layout.c ---- */

/* Where the array's columns stand. The last ends at column_x(n). */
typedef struct {
    Drawing *drawing;
    const Circuit *circuit;
    double column_width;
} Array;

Array array_in(Drawing *drawing, const Circuit *circuit);
double array_column_x(const Array *array, size_t j, NeuronNode output);

/* The weights into neuron i, and their wire from the left to `end`, below which they need no room. */
enum { ARRAY_ROW_HEIGHT = 80 };
void array_draw_row(const Array *array, size_t i, Point end);

/* A column's wire, from its name at the top down to `bottom`. */
void array_draw_column(const Array *array, size_t j, NeuronNode output, double top, double bottom);

/* Every weight, and each neuron as one symbol. */
void layout_array(Drawing *drawing, const Circuit *circuit, double *top);
