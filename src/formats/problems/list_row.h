/* The cells of one line in a list of edges or terms. Quotes and brackets hold a cell together, as in
 *     (0, 1) "New York" {'weight': 2, 'colour': 'red'} */
#pragma once

#include "formats/matrix/source.h"

enum { MOST_CELLS = 32 }; /* further ones are counted, but not kept */

typedef struct {
    long number;    /* of the line; 0 before the first */
    Span text;      /* without a remark at its end */
    char delimiter; /* ' ' for runs of blanks, and for a line of numbers with any separators */
    size_t count;
    Span cells[MOST_CELLS]; /* without their quotes */
} ListRow;

/* Moves on to the next line that is neither blank nor a comment. Where the line has `delimiter`, which may be
 * 0, that alone parts its cells, and empty ones count. Otherwise the line shows its own. */
bool list_next_row(Span *rest, char delimiter, ListRow *row);

/* Splits the text once more, in the same way. */
void list_split_row(Span text, char delimiter, ListRow *row);

/* With a decimal point or a decimal comma. */
bool list_cell_is_number(Span cell);

/* Cuts off the bracket that the text begins with, and all up to its partner. False if it has none. */
bool list_cut_brackets(Span *text, Span *inside);

/* Cuts the next item off a Python dictionary, as networkx writes an edge's attributes. */
bool list_next_attribute(Span *dictionary, Span *key, Span *value);
