/* One tile of cells on resistive wires, reduced exactly to the conductances between its terminals.
 *
 * Word line j runs from its driver past bit lines 0, 1, 2 and so on. Bit line i runs from its sense terminal
 * past word lines 0, 1, 2 and so on. Each line has one segment of wire before each cell, and an open end. So
 * the tile is its own mirror image, and with equal segments symmetric cells give symmetric conductances. */
#pragma once

#include "base/error.h"

typedef enum { WORD_LINES, BIT_LINES } LineKind;

typedef struct {
    size_t lines[2];        /* of each kind */
    double segment_ohms[2]; /* more than 0 */
    const double *cells;    /* siemens; that of bit line i and word line j is cells[i * stride + j] */
    size_t stride;
} Tile;

/* Returns the siemens between each two terminals, as a square matrix with the drivers first and 0 on its
 * diagonal; or NULL. The caller frees it. */
double *tile_reduce(const Tile *tile, Error *error);
