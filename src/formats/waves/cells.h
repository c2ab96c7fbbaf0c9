/* The cells of a line in a table of samples. */
#pragma once

#include "base/text.h"

/* The delimiter ' ' stands for runs of blanks. */
typedef struct {
    Span rest;
    char delimiter;
    bool ended;
} Cells;

Cells cells_of(Span line, char delimiter);

/* Gives the cell without its padding and quotes. A delimiter between quotes or brackets belongs to the cell.
 */
bool cells_next(Cells *cells, Span *cell);

/* Empty beyond the last. */
Span cell_at(Span line, char delimiter, size_t column);

/* A number with a decimal point or comma. An empty cell gives NaN, and a mark for "over range" infinity. */
bool sample_parse(Span cell, double *value);

/* The same, but only a number that is written out. */
bool cell_is_number(Span cell);

/* Whether the text begins as a number does, after any padding, quotes and empty cells. */
bool starts_with_number(Span text);

/* The one that makes numbers of the last rows of the text. */
char delimiter_find(Span text);
