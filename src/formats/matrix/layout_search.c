/* Telling data from titles, size lines, a header row and an index column. Nothing that could be data is
 * dropped without evidence; where the file has none, the message names the option that settles it. */
#include "formats/matrix/layout.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

enum {
    MAX_ROWS_ABOVE = 64,
    CONVINCING_RUN = 5, /* 0, 1, 2, 3, 4 is no coincidence */
};

/* A numbering with nothing else to vouch for it: long, or spelt unlike the data. */
static bool is_convincing(const Layout *layout, Run run) {
    if (layout->want.kind != WANT_SQUARE || run.count < 2 || !is_numbering(layout->grid, run))
        return false;
    for (size_t row = layout->top; run.count < CONVINCING_RUN && row < layout->grid->row_count; row++)
        if (count_kind(layout->grid, (Run){row, layout->left, layout->columns, false}, CELL_INTEGER))
            return false;
    return true;
}

/* The cells of the row above the data that would label its columns; a count of 0 if they cannot. */
static Run header_of(const Layout *layout) {
    const size_t count = layout->top ? layout->grid->rows[layout->top - 1].count : 0;
    if (count < layout->columns || count > layout->left + layout->columns ||
        layout->options->header == ANSWER_NO)
        return (Run){0};
    return (Run){layout->top - 1, count - layout->columns, layout->columns, false};
}

static Run index_of(const Layout *layout) {
    return (Run){layout->top, layout->left - 1, layout->rows, true};
}

/* Numbers above the columns and beside the rows, and no number in the corner: pandas' way. */
static bool has_numeric_frame(const Layout *layout) {
    const Grid *grid = layout->grid;
    const Run header = header_of(layout);
    if (!header.count || !layout->left || layout->rows < 2 ||
        count_numbers(grid, (Run){header.row, 0, header.column, false}))
        return false;
    const Run index = index_of(layout);
    const bool named_corner = count_kind(grid, (Run){header.row, 0, header.column, false}, CELL_TEXT) > 0;
    if (named_corner && index.count < CONVINCING_RUN && count_numbers(grid, index) &&
        !is_convincing(layout, index))
        return false; /* it may be a mistyped first value */
    if (is_numbering(grid, header))
        return is_numbering(grid, index) || count_kind(grid, index, CELL_TEXT) == index.count;
    if (header.count != index.count || count_kind(grid, header, CELL_INTEGER) != header.count ||
        count_kind(grid, index, CELL_INTEGER) != index.count)
        return false;
    for (size_t k = 0; k < header.count; k++)
        if (value_at(grid, header.row, header.column + k) != value_at(grid, index.row + k, index.column))
            return false;
    return header.column > 0;
}

static bool index_is_evident(const Layout *layout) {
    const Grid *grid = layout->grid;
    const Run header = header_of(layout), index = index_of(layout);
    if (layout->options->index != ANSWER_AUTO)
        return layout->options->index == ANSWER_YES;
    const bool named = header.count && count_kind(grid, header, CELL_TEXT) == header.count;
    const bool blank_corner = header.column > 0 && kind_at(grid, header.row, header.column - 1) == CELL_EMPTY;
    return (named && (blank_corner || (index.count > 1 && is_numbering(grid, index)))) ||
           has_numeric_frame(layout) || is_convincing(layout, index);
}

static bool is_size_line(const Layout *layout, size_t row) {
    const Grid *grid = layout->grid;
    const size_t count = grid->rows[row].count;
    if (count > 2 || count_kind(grid, whole_row(grid, row), CELL_INTEGER) != count)
        return false;
    const double first = value_at(grid, row, 0), last = value_at(grid, row, count - 1);
    if (layout->want.kind == WANT_VECTOR && layout->columns == 1 && count == 1)
        return false; /* it could as well be the first value */
    return layout->rows * layout->columns > 1 && last == (double)layout->columns &&
           (count == 1 || first == (double)layout->rows);
}

static bool may_skip(const Layout *layout, size_t row) {
    const Grid *grid = layout->grid;
    const Run cells = whole_row(grid, row);
    if (row + 1 == layout->top && (layout->options->header == ANSWER_YES || has_numeric_frame(layout)))
        return true;
    if (count_kind(grid, cells, CELL_TEXT)) {
        const bool labelled = layout->left && kind_at(grid, layout->top, layout->left - 1) == CELL_TEXT;
        const bool like_data =
            cells.count == layout->left + layout->columns && count_numbers(grid, cells) &&
            (labelled || (layout->want.kind != WANT_SQUARE && layout->want.kind != WANT_ROWS));
        return !like_data;
    }
    return is_size_line(layout, row) || (row + 1 == layout->top && is_convincing(layout, header_of(layout)));
}

static bool fits(const Layout *layout) {
    const Grid *grid = layout->grid;
    if (!table_has_shape(layout->want, layout->rows, layout->columns) ||
        (layout->options->header == ANSWER_YES && !layout->top))
        return false;
    for (size_t row = 0; row < grid->row_count; row++) {
        const bool ok = row < layout->top
                            ? may_skip(layout, row)
                            : grid->rows[row].count == layout->left + layout->columns &&
                                  count_numbers(grid, (Run){row, layout->left, layout->columns, false}) ==
                                      layout->columns;
        if (!ok)
            return false;
    }
    return true;
}

static bool search(Layout *layout) {
    for (size_t top = 0; top < layout->grid->row_count && top <= MAX_ROWS_ABOVE; top++) {
        const size_t labels = layout_label_columns(layout, top);
        const bool text_labels = labels && kind_at(layout->grid, top, labels - 1) == CELL_TEXT;
        layout_place(layout, top, labels);
        if ((text_labels || layout->options->index != ANSWER_YES) && fits(layout))
            return true;
        layout_place(layout, top, labels + 1);
        if (!text_labels && layout->columns && fits(layout) && index_is_evident(layout))
            return true;
    }
    return false;
}

/* Rows and columns that bear the same names in different orders would be connected wrongly. */
static bool check_label_order(const Layout *layout, Error *error) {
    const Grid *grid = layout->grid;
    const Run header = header_of(layout), index = index_of(layout);
    if (layout->want.kind != WANT_SQUARE || !header.count || !layout->left ||
        count_kind(grid, header, CELL_TEXT) != header.count ||
        count_kind(grid, index, CELL_TEXT) != index.count)
        return true;
    for (size_t k = 0; k < header.count; k++) {
        const double label = value_at(grid, index.row + k, index.column);
        for (size_t other = 0; label != value_at(grid, header.row, header.column + k) && other < header.count;
             other++)
            if (label == value_at(grid, header.row, header.column + other))
                return FAIL(
                    error,
                    "%s:%ld: row %zu has the label of column %zu; put rows and columns in the same order",
                    grid->path, grid->rows[index.row + k].line, k + 1, other + 1);
    }
    return true;
}

/* One value stands for all neurons only if it stands alone: the text beside it may be a damaged value. */
static bool check_single_value(const Layout *layout, Error *error) {
    const bool has_text = (layout->top && layout->options->header != ANSWER_YES) ||
                          (layout->left && layout->options->index != ANSWER_YES);
    return layout->want.kind != WANT_VECTOR || layout->want.length == 1 ||
           layout->rows * layout->columns > 1 || !has_text ||
           FAIL(error,
                "%s:%ld: this is the only number, but there are %zu neurons; to give it to all, leave "
                "nothing else in the file",
                layout->grid->path, layout->grid->rows[layout->top].line, layout->want.length);
}

/* A table that is square only with its numbering has lost a row or a column. */
static bool check_no_labels_are_data(const Layout *layout, Error *error) {
    const Grid *grid = layout->grid;
    const size_t n = layout->rows;
    if (layout->want.kind != WANT_SQUARE || n < 3)
        return true;
    const Run header = header_of(layout), row = {layout->top, layout->left, n, false},
              column = {layout->top, layout->left, n, true};
    const bool row_counts =
                   layout->options->header == ANSWER_AUTO && !header.count && is_numbering(grid, row),
               column_counts =
                   layout->options->index == ANSWER_AUTO && !layout->left && is_numbering(grid, column);
    size_t integers = 0;
    for (size_t k = 0; (row_counts || column_counts) && k < n; k++)
        integers += count_kind(grid, (Run){layout->top + k, layout->left, n, false}, CELL_INTEGER);
    const bool blank_corner = header.count && kind_at(grid, header.row, header.column) == CELL_EMPTY;
    if (integers == n || (column_counts && blank_corner))
        return FAIL(error,
                    "%s:%ld: the first %s looks like labels, and without it the matrix is not square; if it "
                    "is data, add --%s no",
                    grid->path, grid->rows[layout->top].line, column_counts ? "column" : "row",
                    column_counts ? "index" : "header");
    return true;
}

/* What pandas and R's readr call an index that they read back or reset as a column. */
static bool names_an_old_index(const Grid *grid, size_t row, size_t column) {
    static const char *const names[] = {"Unnamed: 0",     "Unnamed: 0.1", "Unnamed: 0.2", "Unnamed: 0.3",
                                        "Unnamed: 0.1.1", "index",        "level_0",      "...1"};
    for (size_t k = 0; k < COUNT_OF(names); k++)
        if (grid_cell_is(grid, row, column, names[k]))
            return true;
    return false;
}

/* A frame that is saved, read and saved again gains an index column each time. The last is the original.
 * Empties the others and the corner above them all, which leaves the frame as it was first saved. */
static void clear_old_indices(Grid *grid) {
    for (size_t header = 0; header < grid->row_count && header < MAX_ROWS_ABOVE; header++) {
        size_t end = kind_at(grid, header, 0) == CELL_EMPTY;
        const size_t first = end;
        while (names_an_old_index(grid, header, end))
            end++;
        /* Beside "Unnamed: 1", "Unnamed: 0" is only a column without a name. */
        if (end == first || end == grid->rows[header].count || grid_cell_is(grid, header, end, "Unnamed: 1"))
            continue;
        for (size_t row = header; row < grid->row_count; row++)
            for (size_t column = 0; column < end - (row > header) && column + 1 < grid->rows[row].count;
                 column++)
                grid->kinds[grid->rows[row].start + column] = CELL_EMPTY;
        return;
    }
}

bool layout_extract(Grid *grid, const ReadOptions *options, Want want, Table *table, Error *error) {
    Layout layout = {.grid = grid, .options = options, .want = want};
    if (!grid->row_count)
        return FAIL(error, "%s: there are no numbers here", grid->path);
    if (options->index != ANSWER_NO && options->header != ANSWER_NO)
        clear_old_indices(grid);
    if (!search(&layout))
        return layout_explain(&layout, error);
    if (!check_label_order(&layout, error) || !check_no_labels_are_data(&layout, error) ||
        !check_single_value(&layout, error))
        return false;
    for (size_t row = 0; row < layout.rows; row++) {
        const GridRow *cells = &grid->rows[layout.top + row];
        double *values = grid->values + row * layout.columns;
        memmove(values, grid->values + cells->start + layout.left, layout.columns * sizeof *values);
        for (size_t column = 0; grid->factor != 0 && column < layout.columns; column++)
            values[column] *= grid->factor;
        for (size_t column = 0; column < layout.columns; column++)
            if (!isfinite(values[column]))
                return FAIL(error, "%s:%ld: row %zu, column %zu is %s; every value must be a finite number",
                            grid->path, cells->line, row + 1, column + 1,
                            isnan(values[column]) ? "NaN" : "infinite");
    }
    *table = (Table){layout.rows, layout.columns, grid->values};
    grid->values = NULL;
    return true;
}
