/* Sparse matrices as text: a line "row column value" for each entry. */
#pragma once

#include "formats/matrix/table.h"
#include "model/weights.h"

typedef struct {
    size_t n;
    size_t base;         /* the number of the first row: 0 or 1 */
    bool optional_value; /* a line without a value stands for 1 */
} EntryFormat;

/* Appends every line that is not blank or a comment. */
bool entries_parse(const Source *source, const EntryFormat *format, WeightList *list, Error *error);

/* Of a matrix that need not be square, numbered from 1. */
bool entries_parse_matrix(const Source *source, size_t rows, size_t columns, bool optional_value,
                          WeightList *list, Error *error);
