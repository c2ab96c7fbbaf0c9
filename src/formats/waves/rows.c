#include "formats/waves/rows.h"

#include "base/bounds.h"
#include "base/memory.h"
#include "formats/waves/cells.h"

#include <math.h>
#include <string.h>

enum { MARGIN_SEARCH_LINES = 50 };

/* A line such as "Record Length,2500,,0.0,1.84" opens a block. Returns the distance to the next, if any. */
static size_t block_width_of(Span line, char delimiter) {
    Cells cells = cells_of(line, delimiter);
    const Span key = cell_at(line, delimiter, 0);
    size_t column = 0;
    for (Span cell; cells_next(&cells, &cell); column++)
        if (column > MARGIN_CELLS + 1 && span_equal(cell, key))
            return column;
    return MAX_RECORD_COLUMNS;
}

static bool opens_block(Span line, char delimiter) {
    const Span key = cell_at(line, delimiter, 0);
    return key.length && !cell_is_number(key) &&
           !cell_is_number(cell_at(line, delimiter, MARGIN_CELLS - 1)) &&
           cell_is_number(cell_at(line, delimiter, MARGIN_CELLS)) &&
           cell_is_number(cell_at(line, delimiter, MARGIN_CELLS + 1));
}

RowFormat row_format_find(Span text) {
    RowFormat format = {.delimiter = delimiter_find(text)};
    Span line, opening = {"", 0};
    for (int k = 0; k < MARGIN_SEARCH_LINES && !format.block_width && span_next_line(&text, &line); k++) {
        if (!opening.length && opens_block(line, format.delimiter))
            opening = line;
        const bool has_empty_margin = !cell_at(line, format.delimiter, 0).length &&
                                      !cell_at(line, format.delimiter, 1).length &&
                                      cell_is_number(cell_at(line, format.delimiter, MARGIN_CELLS));
        if (opening.length &&
            (has_empty_margin || span_is(cell_at(opening, format.delimiter, 0), "Record Length")))
            format.block_width = block_width_of(opening, format.delimiter);
    }
    return format;
}

bool row_parse(Span line, const RowFormat *format, Row *row, Error *error) {
    *row = (Row){.values = row->values, .capacity = row->capacity};
    Cells cells = cells_of(line, format->delimiter);
    for (Span cell; cells_next(&cells, &cell); row->cells++) {
        if (row->cells == MAX_RECORD_COLUMNS)
            return FAIL(error, "there are more than the limit of %d columns; save only the outputs",
                        MAX_RECORD_COLUMNS);
        if (!RESERVE(row->values, row->capacity, row->cells + 1, error) || !row->values)
            return false;
        double *value = &row->values[row->cells];
        if (format->block_width && row->cells % format->block_width < MARGIN_CELLS)
            *value = NAN;
        else if (!sample_parse(cell, value) && !row->first_text.length)
            row->first_text = cell;
        if (isnan(*value))
            continue;
        row->numbers++, row->used = row->cells + 1;
        row->has_point = row->has_point || memchr(cell.at, '.', cell.length);
        row->has_comma = row->has_comma || memchr(cell.at, ',', cell.length);
    }
    return true;
}

bool row_fits(const Row *row, const WaveTable *table) {
    for (size_t column = row->cells; column < table->width; column++)
        if (table->columns[column].is_used)
            return false;
    return row->used <= table->width;
}

bool row_append(const Row *row, long line, RowFormat *format, WaveTable *table, Error *error) {
    if ((row->has_comma || format->decimal_mark == ',') && (row->has_point || format->decimal_mark == '.'))
        return FAIL(
            error,
            "the numbers have both points and commas; use one decimal mark, and no separator of thousands");
    if (row->has_comma || row->has_point)
        format->decimal_mark = row->has_comma ? ',' : '.';
    double *values = table_add_row(table, line, error);
    for (size_t column = 0; values && column < row->used; column++) {
        values[column] = row->values[column];
        table->columns[column].is_used |= !isnan(values[column]);
    }
    return values != NULL;
}
