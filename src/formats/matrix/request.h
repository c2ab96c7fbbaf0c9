/* What a reader of stored matrices is asked for, and what it gives back. */
#pragma once

#include "formats/matrix/table.h"
#include "model/weights.h"

/* Dense if `table.values` is set; else the entries are in `list`. A zeroed value is empty. */
typedef struct {
    Table table;
    WeightList list;
} Stored;

typedef struct {
    const char *path;
    const ReadOptions *options;
    Want want;
} Request;

/* Refuses a shape that is not wanted or too large, before anything is allocated for it. */
bool stored_set_shape(const Request *request, size_t rows, size_t columns, size_t entries, Stored *stored,
                      Error *error);

/* For a choice among several: a lone number is seldom what is meant. */
bool shape_suits(Want want, size_t rows, size_t columns);
