/* Why no layout fits, in the user's terms. */
#include "formats/matrix/layout.h"

static size_t likeliest_top(const Layout *layout) {
    const Grid *grid = layout->grid;
    const size_t width = grid->rows[grid->row_count - 1].count;
    for (size_t row = 0; row < grid->row_count; row++) {
        const Run cells = whole_row(grid, row), after_corner = {row, 1, cells.count - 1, false};
        const bool titled = !is_number(kind_at(grid, row, 0));
        if (count_numbers(grid, cells) && !(titled && cells.count != width) &&
            !(kind_at(grid, row, 0) == CELL_EMPTY && after_corner.count > 1 &&
              is_numbering(grid, after_corner)))
            return row;
    }
    return grid->row_count - 1;
}

static bool explain_row(const Layout *layout, size_t row, Error *error) {
    const Grid *grid = layout->grid;
    const GridRow *cells = &grid->rows[row];
    for (size_t column = layout->left; column < cells->count; column++) {
        if (kind_at(grid, row, column) == CELL_EMPTY)
            return FAIL(error, "%s:%ld: column %zu is empty; write 0 where there is no value", grid->path,
                        cells->line, column + 1);
        if (kind_at(grid, row, column) == CELL_TEXT)
            return FAIL(error, "%s:%ld: '%s' in column %zu is not a number%s", grid->path, cells->line,
                        cells->texts[cells->text_columns[1] == column && cells->texts[1][0]], column + 1,
                        row == layout->top && !column &&
                                is_numbering(grid, (Run){row, 1, cells->count - 1, false}) &&
                                !layout->options->of_vector
                            ? "; if it is the corner of labels, add --header yes --index yes"
                            : "");
    }
    const size_t count = cells->count > layout->left ? cells->count - layout->left : 0;
    return count == layout->columns ||
           FAIL(error, "%s:%ld: this row has %zu value%s, but the row on line %ld has %zu", grid->path,
                cells->line, count, text_plural(count), grid->rows[layout->top].line, layout->columns);
}

static const char *remedy(const Layout *layout) {
    const size_t rows = layout->want.kind == WANT_SQUARE ? layout->columns : layout->want.length;
    if (layout->want.kind == WANT_VECTOR && layout->columns == 2 && layout->rows == rows)
        return "; for decimal commas write FILE#comma, for row labels FILE#index";
    if (layout->want.kind == WANT_VECTOR)
        return layout->rows == rows + 1 ? "; if the first row holds a label, write FILE#header" : "";
    if (layout->rows == rows + 1)
        return layout->top && layout->grid->rows[layout->top - 1].count >= layout->columns &&
                       layout->columns > 1
                   ? "; remove any row of totals, or add the missing column"
                   : "; if the first row holds labels, add --header yes";
    if (layout->columns == layout->rows + 1)
        return "; if the first column holds labels, add --index yes";
    return "";
}

bool layout_explain(Layout *layout, Error *error) {
    const Grid *grid = layout->grid;
    const size_t top = likeliest_top(layout), labels = layout_label_columns(layout, top);
    layout_place(layout, top, labels < grid->rows[top].count ? labels : 0);
    for (size_t row = top; row < grid->row_count; row++)
        if (!explain_row(layout, row, error))
            return false;
    const long line = grid->rows[top].line;
    if (table_has_shape(layout->want, layout->rows, layout->columns))
        return FAIL(error, "%s:%ld: the labels of this table do not fit its data; check --header and --index",
                    grid->path, line);
    if (layout->want.kind == WANT_PICTURES)
        return FAIL(error, "%s:%ld: %zu by %zu values, but a picture has %zu pixels", grid->path, line,
                    layout->rows, layout->columns, layout->want.length);
    if (layout->want.kind == WANT_ROWS)
        return FAIL(error, "%s:%ld: there are %zu rows, but %zu are needed", grid->path, line, layout->rows,
                    layout->want.length);
    if (layout->want.kind == WANT_COLUMNS)
        return FAIL(error, "%s:%ld: there are %zu columns, but %zu are needed", grid->path, line,
                    layout->columns, layout->want.length);
    if (layout->want.kind == WANT_SQUARE)
        return FAIL(error, "%s:%ld: the matrix has %zu row%s and %zu column%s, but weights must be square%s",
                    grid->path, line, layout->rows, text_plural(layout->rows), layout->columns,
                    text_plural(layout->columns), remedy(layout));
    return FAIL(error, "%s:%ld: %zu by %zu values, but %zu neurons need one row or column of %zu%s",
                grid->path, line, layout->rows, layout->columns, layout->want.length, layout->want.length,
                remedy(layout));
}
