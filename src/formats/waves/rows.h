/* From a line of text to a row of a table. */
#pragma once

#include "formats/waves/table.h"

/* How the lines of one file are divided. */
typedef struct {
    char delimiter;
    /* Tektronix writes blocks side by side: three cells of settings, then a time and a value. This is the
     * distance between the blocks' starts, or 0 for a file that has no such margins. */
    size_t block_width;
    char decimal_mark; /* the one seen so far, or 0 */
} RowFormat;

enum { MARGIN_CELLS = 3 };

/* What a line turned out to hold, outside the margins. A zeroed value is empty; the caller frees `values`. */
typedef struct {
    double *values; /* [cells], NaN where a cell has no number */
    size_t cells, capacity;
    size_t numbers, used; /* how many cells have a number, and how far they reach */
    Span first_text;      /* the first cell that is no number; empty if there is none */
    bool has_point, has_comma;
} Row;

RowFormat row_format_find(Span text);

bool row_parse(Span line, const RowFormat *format, Row *row, Error *error);

/* Whether the row has all of the table's columns and no more, leaving aside empty ones at the end. */
bool row_fits(const Row *row, const WaveTable *table);

bool row_append(const Row *row, long line, RowFormat *format, WaveTable *table, Error *error);
