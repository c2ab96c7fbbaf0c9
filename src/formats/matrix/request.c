#include "formats/matrix/request.h"

bool shape_suits(Want want, size_t rows, size_t columns) {
    return table_has_shape(want, rows, columns) &&
           (rows > 1 || columns > 1 || (want.kind != WANT_SQUARE && want.length == 1));
}

bool stored_set_shape(const Request *request, size_t rows, size_t columns, size_t entries, Stored *stored,
                      Error *error) {
    stored->table.rows = rows, stored->table.columns = columns;
    if (table_has_shape(request->want, rows, columns))
        return weights_check_size(rows > columns ? rows : columns, entries, error);
    if (request->want.kind == WANT_SQUARE)
        return FAIL(error, "the matrix has %zu row%s and %zu column%s; weights must be square", rows,
                    text_plural(rows), columns, text_plural(columns));
    if (request->want.kind == WANT_ROWS || request->want.kind == WANT_COLUMNS)
        return FAIL(error, "the array has %zu rows and %zu columns, but %zu %s are needed", rows, columns,
                    request->want.length, request->want.kind == WANT_ROWS ? "rows" : "columns");
    if (request->want.kind == WANT_PICTURES)
        return FAIL(error, "the array has %zu rows and %zu columns, but a picture has %zu pixels", rows,
                    columns, request->want.length);
    return FAIL(error, "the array has %zu rows and %zu columns, but there are %zu neurons", rows, columns,
                request->want.length);
}
