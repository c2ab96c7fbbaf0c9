#include "formats/matrix/want.h"

bool table_has_shape(Want want, size_t rows, size_t columns) {
    const bool is_line = rows == 1 || columns == 1;
    switch (want.kind) {
    case WANT_SQUARE:
        return rows == columns;
    case WANT_VECTOR:
        return is_line && (rows * columns == want.length || rows * columns == 1);
    case WANT_ROWS:
        return rows == want.length;
    case WANT_COLUMNS:
        return columns == want.length;
    default:
        return rows && columns &&
               (rows == want.length || columns == want.length ||
                (rows <= want.length && rows * columns == want.length));
    }
}
