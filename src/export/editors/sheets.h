/* The whole circuit as one placed drawing for an editor: the array, every cell in full, and the common parts.
 */
#pragma once

#include "export/layout.h"

/* Up to here each cell stands at the end of its row of the array. A larger array has a symbol there. */
enum { MOST_CELLS_IN_ROWS = 8 };

/* The editors' grid, in pixels. */
enum { GRID = 10 };

/* All items lie at positive coordinates. */
typedef struct {
    Drawing main;
    double bottom;  /* of the main drawing; further items may go below */
    Drawing *cells; /* NULL, or [n] the sheet of each cell */
    size_t cell_count;
} Sheets;

/* In a large network the cells stand below the array, or with `may_part` on sheets of their own. The caller
 * frees the sheets, also on failure. */
bool sheets_draw(Sheets *sheets, const Circuit *circuit, const Style *style, bool may_part, Error *error);

/* Once all is drawn: adds the junctions. */
bool sheets_finish(Sheets *sheets, Error *error);
void sheets_free(Sheets *sheets);

/* A line of text at the bottom of the main drawing. */
void sheets_write_line(Sheets *sheets, ItemKind kind, const char *text);

/* A box. */
Symbol sheets_neuron_symbol(bool inverted);

/* The middle of the text of a symbol's name and of its value. */
typedef struct {
    Point name, value;
} LabelPlaces;
LabelPlaces label_places(const Item *item);
