/* NumPy's .npy, of real numbers. */
#pragma once

#include "formats/matrix/table.h"

typedef struct {
    char kind; /* f, i, u or b */
    size_t width, rows, columns, start;
    bool big_endian, by_columns;
} NpyHeader;

bool npy_read_header(Span bytes, NpyHeader *header, Error *error);

/* An array of one dimension and any length. The caller frees the values. */
bool npy_read_list(Span bytes, Table *list, Error *error);
