/* A square matrix, dense or sparse behind one type. Row i, column j is the weight from j into i. */
#pragma once

#include "base/error.h"

#include <stdint.h>

typedef struct {
    size_t n;
    size_t nonzeros;
    bool symmetric;    /* up to rounding */
    double *values;    /* dense: [n * n]; sparse: [nonzeros], row by row */
    size_t *row_start; /* sparse: [n + 1]; NULL when dense */
    uint32_t *columns; /* sparse: [nonzeros], ascending within a row */
} Weights;

/* The stored entries of one row. A dense row has zeros among them. */
typedef struct {
    size_t count;
    const double *values;
    const uint32_t *columns;
} WeightRow;

typedef struct {
    uint32_t row, column; /* from 0 */
    double value;
} WeightEntry;

/* A growing list of entries; a zeroed value is empty. */
typedef struct {
    WeightEntry *items;
    size_t count, capacity;
} WeightList;

/* Refuses sizes past the limits; call it before allocating for a size that a file claims. */
bool weights_check_size(size_t n, size_t stored, Error *error);

/* Takes over `values` [n * n], also on failure. Both constructors choose the storage by the density. */
bool weights_from_dense(Weights *weights, size_t n, double *values, Error *error);

bool weight_list_add(WeightList *list, size_t row, size_t column, double value, Error *error);

/* An entry whose place another has too, or NULL. Reorders the list. */
const WeightEntry *weight_list_find_repeat(WeightList *list);

/* Entries for the same place add up. Reorders the list. */
bool weights_from_list(Weights *weights, size_t n, WeightList *list, Error *error);

bool weights_copy(Weights *copy, const Weights *weights, Error *error);
void weights_free(Weights *weights);

WeightRow weights_row(const Weights *weights, size_t i);
double *weights_edit_row(Weights *weights, size_t i); /* the values of that row */
double weights_at(const Weights *weights, size_t i, size_t j);

static inline size_t weight_column(WeightRow row, size_t k) {
    return row.columns ? row.columns[k] : k;
}

/* As its values are now, after any edit. Only a dense matrix is looked at. */
bool weights_are_exactly_symmetric(const Weights *weights);

/* The sum of |T_ij| over j. */
double weights_row_load(const Weights *weights, size_t i);

/* The sum of T_ij x_j over j. */
double weights_row_times(const Weights *weights, size_t i, const double *x);

/* y_k = T x_k for `count` vectors that follow one another. */
void weights_multiply(const Weights *weights, size_t count, const double *x, double *y);
