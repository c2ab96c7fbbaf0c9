#include "model/weights.h"

#include "base/bounds.h"
#include "base/linalg.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>

/* Far above any real weight, and far enough below overflow for every sum and square. */
static const double LARGEST_WEIGHT = 1e30;

/* A sparse product costs about six times a dense one per entry. */
static bool is_better_sparse(size_t n, size_t nonzeros) {
    return (n >= 32 && 6 * nonzeros < n * n) || n * n > MAX_WEIGHTS;
}

bool weights_check_size(size_t n, size_t stored, Error *error) {
    if (n == 0)
        return FAIL(error, "the network has no neurons");
    if (n > MAX_NEURONS)
        return FAIL(error, "%zu neurons are more than the limit of %d", n, MAX_NEURONS);
    return stored <= MAX_WEIGHTS ||
           FAIL(error, "%zu weights are more than the limit of %d", stored, MAX_WEIGHTS);
}

WeightRow weights_row(const Weights *weights, size_t i) {
    if (!weights->row_start)
        return (WeightRow){weights->n, weights->values + i * weights->n, NULL};
    const size_t start = weights->row_start[i];
    return (WeightRow){weights->row_start[i + 1] - start, weights->values + start, weights->columns + start};
}

double *weights_edit_row(Weights *weights, size_t i) {
    return weights->values + (weights->row_start ? weights->row_start[i] : i * weights->n);
}

double weights_at(const Weights *weights, size_t i, size_t j) {
    const WeightRow row = weights_row(weights, i);
    if (!row.columns)
        return row.values[j];
    size_t low = 0, high = row.count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (row.columns[middle] < j)
            low = middle + 1;
        else
            high = middle;
    }
    return low < row.count && row.columns[low] == j ? row.values[low] : 0;
}

/* The largest |T_ij - T_ji|, tile by tile, so that the columns stay in the cache. */
static double dense_mismatch(size_t n, const double *values) {
    enum { TILE = 32 };
    double mismatch = 0;
    for (size_t top = 0; top < n; top += TILE) {
        for (size_t j = 0; j < n && j < top + TILE; j++) {
            for (size_t i = top; i < n && i < top + TILE; i++) {
                const double gap = fabs(values[i * n + j] - values[j * n + i]);
                mismatch = gap > mismatch ? gap : mismatch;
            }
        }
    }
    return mismatch;
}

bool weights_are_exactly_symmetric(const Weights *weights) {
    return !weights->row_start && dense_mismatch(weights->n, weights->values) == 0;
}

/* Refuses what is not finite, and decides on symmetry: to a few roundings of the largest weight, as
 * products such as X'X leave it. */
static bool inspect(Weights *weights, Error *error) {
    double largest = 0, mismatch = weights->row_start ? 0 : dense_mismatch(weights->n, weights->values);
    for (size_t i = 0; i < weights->n; i++) {
        const WeightRow row = weights_row(weights, i);
        for (size_t k = 0; k < row.count; k++) {
            const double value = row.values[k];
            const size_t j = weight_column(row, k);
            if (!(fabs(value) <= LARGEST_WEIGHT))
                return FAIL(error, "row %zu, column %zu is %g; weights must be finite and at most %g", i + 1,
                            j + 1, value, LARGEST_WEIGHT);
            largest = fabs(value) > largest ? fabs(value) : largest;
            const double gap = row.columns ? fabs(value - weights_at(weights, j, i)) : 0;
            mismatch = gap > mismatch ? gap : mismatch;
        }
    }
    weights->symmetric = mismatch <= 1e-13 * largest;
    return true;
}

static bool allocate(Weights *weights, bool sparse, Error *error) {
    if (!sparse)
        return ALLOCATE(weights->values, weights->n * weights->n, error);
    return ALLOCATE(weights->values, weights->nonzeros, error) &&
           ALLOCATE(weights->columns, weights->nonzeros, error) &&
           ALLOCATE(weights->row_start, weights->n + 1, error);
}

static bool compress(Weights *weights, const double *dense, Error *error) {
    if (!allocate(weights, true, error))
        return false;
    size_t stored = 0;
    for (size_t i = 0; i < weights->n; i++) {
        for (uint32_t j = 0; j < weights->n; j++) {
            if (dense[i * weights->n + j] != 0) {
                weights->columns[stored] = j;
                weights->values[stored++] = dense[i * weights->n + j];
            }
        }
        weights->row_start[i + 1] = stored;
    }
    return true;
}

static bool finish(Weights *weights, bool ok, Error *error) {
    if (ok && inspect(weights, error))
        return true;
    weights_free(weights);
    return false;
}

bool weights_from_dense(Weights *weights, size_t n, double *values, Error *error) {
    *weights = (Weights){.n = n};
    for (size_t k = 0; k < n * n; k++)
        weights->nonzeros += values[k] != 0;
    bool ok = weights_check_size(n, weights->nonzeros, error);
    if (ok && is_better_sparse(n, weights->nonzeros)) {
        ok = compress(weights, values, error);
        free(values);
    } else {
        weights->values = values;
    }
    return finish(weights, ok, error);
}

bool weight_list_add(WeightList *list, size_t row, size_t column, double value, Error *error) {
    if (!weights_check_size(1, list->count + 1, error) ||
        !RESERVE(list->items, list->capacity, list->count + 1, error))
        return false;
    list->items[list->count++] = (WeightEntry){(uint32_t)row, (uint32_t)column, value};
    return true;
}

static int by_place(const void *first, const void *second) {
    const WeightEntry *a = first, *b = second;
    if (a->row != b->row)
        return a->row < b->row ? -1 : 1;
    return (a->column > b->column) - (a->column < b->column);
}

static void sort(WeightList *list) {
    for (size_t k = 1; k < list->count; k++) {
        if (by_place(&list->items[k - 1], &list->items[k]) > 0) {
            qsort(list->items, list->count, sizeof *list->items, by_place);
            return;
        }
    }
}

const WeightEntry *weight_list_find_repeat(WeightList *list) {
    sort(list);
    for (size_t k = 1; k < list->count; k++)
        if (by_place(&list->items[k - 1], &list->items[k]) == 0)
            return &list->items[k];
    return NULL;
}

/* Sorts, adds up repeats and drops zeros. */
static void consolidate(WeightList *list) {
    sort(list);
    size_t kept = 0;
    for (size_t k = 0; k < list->count;) {
        WeightEntry entry = list->items[k++];
        while (k < list->count && by_place(&entry, &list->items[k]) == 0)
            entry.value += list->items[k++].value;
        if (entry.value != 0)
            list->items[kept++] = entry;
    }
    list->count = kept;
}

bool weights_from_list(Weights *weights, size_t n, WeightList *list, Error *error) {
    consolidate(list);
    *weights = (Weights){.n = n, .nonzeros = list->count};
    const bool sparse = is_better_sparse(n, list->count);
    const bool ok = weights_check_size(n, list->count, error) && allocate(weights, sparse, error);
    for (size_t k = 0; ok && k < list->count; k++) {
        const WeightEntry entry = list->items[k];
        weights->values[sparse ? k : entry.row * n + entry.column] = entry.value;
        if (sparse) {
            weights->columns[k] = entry.column;
            weights->row_start[entry.row + 1]++;
        }
    }
    for (size_t i = 0; ok && sparse && i < n; i++)
        weights->row_start[i + 1] += weights->row_start[i];
    return finish(weights, ok, error);
}

bool weights_copy(Weights *copy, const Weights *weights, Error *error) {
    const bool sparse = weights->row_start != NULL;
    const size_t n = weights->n;
    *copy = (Weights){.n = n, .nonzeros = weights->nonzeros, .symmetric = weights->symmetric};
    if (!allocate(copy, sparse, error)) {
        weights_free(copy);
        return false;
    }
    memcpy(copy->values, weights->values, (sparse ? weights->nonzeros : n * n) * sizeof *copy->values);
    if (sparse) {
        memcpy(copy->columns, weights->columns, weights->nonzeros * sizeof *copy->columns);
        memcpy(copy->row_start, weights->row_start, (n + 1) * sizeof *copy->row_start);
    }
    return true;
}

void weights_free(Weights *weights) {
    free(weights->values);
    free(weights->row_start);
    free(weights->columns);
    *weights = (Weights){0};
}

/* Summed in order: a design rounds it, and must be the same on every machine. */
double weights_row_load(const Weights *weights, size_t i) {
    const WeightRow row = weights_row(weights, i);
    double load = 0;
    for (size_t k = 0; k < row.count; k++)
        load += fabs(row.values[k]);
    return load;
}

double weights_row_times(const Weights *weights, size_t i, const double *x) {
    const WeightRow row = weights_row(weights, i);
    if (!row.columns)
        return linalg_dot(row.count, row.values, x);
    double sum = 0;
    for (size_t k = 0; k < row.count; k++)
        sum += row.values[k] * x[row.columns[k]];
    return sum;
}

void weights_multiply(const Weights *weights, size_t count, const double *x, double *y) {
    const size_t n = weights->n;
    if (!weights->row_start)
        linalg_multiply(n, weights->values, weights->symmetric, count, x, y);
    for (size_t i = 0; weights->row_start && i < n; i++)
        for (size_t k = 0; k < count; k++)
            y[k * n + i] = weights_row_times(weights, i, x + k * n);
}
