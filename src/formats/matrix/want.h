/* The shape that a caller wants a table to have. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    enum { WANT_SQUARE, WANT_VECTOR, WANT_ROWS, WANT_COLUMNS, WANT_PICTURES } kind;
    size_t length; /* of a vector, for which a single value is accepted too; the rows or columns; a picture's
                      pixels */
} Want;

/* Pictures come as one, or as a row or a column each. */
bool table_has_shape(Want want, size_t rows, size_t columns);
