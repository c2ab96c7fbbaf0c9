/* The cells of a table as a file holds them, before titles and labels are told from data. */
#pragma once

#include "base/text.h"

#include <stdint.h>

typedef enum {
    CELL_EMPTY,
    CELL_TEXT,
    CELL_INTEGER, /* spelt with digits alone, as labels are */
    CELL_DECIMAL,
} CellKind;

typedef struct {
    size_t start, count; /* into the grid's cells; empty cells at the end are left out */
    long line;
    size_t text_columns[2]; /* the row's first two cells of text, for messages */
    char texts[2][32];
} GridRow;

/* A zeroed value is empty. */
typedef struct {
    const char *path;
    double *values; /* for text, its hash */
    uint8_t *kinds; /* CellKind */
    size_t cells, value_capacity, kind_capacity;
    GridRow *rows; /* rows without content are left out */
    size_t row_count, row_capacity;
    double factor; /* that all values are to be multiplied by, or 0 */
    GridRow open;  /* the row being filled */
} Grid;

bool grid_add(Grid *grid, CellKind kind, double value, Span text, Error *error);
bool grid_end_row(Grid *grid, long line, Error *error);
void grid_free(Grid *grid);

/* Whether the cell holds this very text. */
bool grid_cell_is(const Grid *grid, size_t row, size_t column, const char *text);

/* CELL_INTEGER or CELL_DECIMAL, for text that reads as a number. */
CellKind grid_number_kind(Span text);
