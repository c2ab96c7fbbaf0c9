/* Questions about the cells of a grid. */
#pragma once

#include "formats/matrix/grid.h"

/* Cells along a row or down a column. */
typedef struct {
    size_t row, column, count;
    bool down;
} Run;

static inline CellKind kind_at(const Grid *grid, size_t row, size_t column) {
    return column < grid->rows[row].count ? grid->kinds[grid->rows[row].start + column] : CELL_EMPTY;
}

static inline double value_at(const Grid *grid, size_t row, size_t column) {
    return grid->values[grid->rows[row].start + column];
}

static inline bool is_number(CellKind kind) {
    return kind == CELL_INTEGER || kind == CELL_DECIMAL;
}

static inline size_t count_kind(const Grid *grid, Run run, CellKind kind) {
    size_t count = 0;
    for (size_t k = 0; k < run.count; k++)
        count += kind_at(grid, run.row + (run.down ? k : 0), run.column + (run.down ? 0 : k)) == kind;
    return count;
}

static inline size_t count_numbers(const Grid *grid, Run run) {
    return count_kind(grid, run, CELL_INTEGER) + count_kind(grid, run, CELL_DECIMAL);
}

static inline Run whole_row(const Grid *grid, size_t row) {
    return (Run){row, 0, grid->rows[row].count, false};
}

/* Counts from 0 or from 1. */
static inline bool is_numbering(const Grid *grid, Run run) {
    if (!run.count || count_kind(grid, run, CELL_INTEGER) != run.count)
        return false;
    const double first = value_at(grid, run.row, run.column);
    for (size_t k = 0; k < run.count; k++)
        if (value_at(grid, run.row + (run.down ? k : 0), run.column + (run.down ? 0 : k)) !=
            first + (double)k)
            return false;
    return first <= 1;
}
