#include "formats/matrix/grid.h"

#include "base/bounds.h"
#include "base/memory.h"

enum { MAX_CELLS = MAX_WEIGHTS + 4 * MAX_NEURONS, MAX_ROWS = 10 * MAX_NEURONS };

/* As many bits of the hash as a double holds. */
static double value_of_text(Span text) {
    return (double)(text_hash(text) >> 12);
}

bool grid_add(Grid *grid, CellKind kind, double value, Span text, Error *error) {
    if (grid->cells == MAX_CELLS)
        return FAIL(error, "%s: the table has more than the limit of %d values", grid->path, MAX_WEIGHTS);
    if (!RESERVE(grid->values, grid->value_capacity, grid->cells + 1, error) ||
        !RESERVE(grid->kinds, grid->kind_capacity, grid->cells + 1, error))
        return false;
    GridRow *row = &grid->open;
    if (kind == CELL_TEXT && !row->texts[1][0]) {
        const size_t slot = row->texts[0][0] != '\0';
        row->text_columns[slot] = grid->cells - row->start;
        snprintf(row->texts[slot], sizeof row->texts[slot], "%.*s", SPAN_SHOWN(text));
    }
    grid->values[grid->cells] = kind == CELL_TEXT ? value_of_text(text) : value;
    grid->kinds[grid->cells++] = (uint8_t)kind;
    return true;
}

bool grid_end_row(Grid *grid, long line, Error *error) {
    GridRow *row = &grid->open;
    while (grid->cells > row->start && grid->kinds[grid->cells - 1] == CELL_EMPTY)
        grid->cells--;
    row->count = grid->cells - row->start;
    row->line = line;
    if (row->count) {
        if (grid->row_count == MAX_ROWS)
            return FAIL(error, "%s:%ld: the table has more than %d rows", grid->path, line, MAX_ROWS);
        if (!RESERVE(grid->rows, grid->row_capacity, grid->row_count + 1, error))
            return false;
        grid->rows[grid->row_count++] = *row;
    }
    *row = (GridRow){.start = grid->cells};
    return true;
}

void grid_free(Grid *grid) {
    free(grid->values);
    free(grid->kinds);
    free(grid->rows);
    *grid = (Grid){0};
}

bool grid_cell_is(const Grid *grid, size_t row, size_t column, const char *text) {
    const size_t cell = grid->rows[row].start + column;
    return column < grid->rows[row].count && grid->kinds[cell] == CELL_TEXT &&
           grid->values[cell] == value_of_text(span_of(text));
}

CellKind grid_number_kind(Span text) {
    for (size_t k = 0; k < text.length; k++)
        if (text.at[k] < '0' || text.at[k] > '9')
            return CELL_DECIMAL;
    return CELL_INTEGER;
}
