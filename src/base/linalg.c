#include "base/linalg.h"

#include "base/memory.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

void linalg_multiply(size_t n, const double *matrix, size_t count, const double *x, double *y) {
    const int size = (int)n;
    for (size_t k = 0; k < count; k++)
        cblas_dgemv(CblasRowMajor, CblasNoTrans, size, size, 1, matrix, size, x + k * n, 1, 0, y + k * n, 1);
}

bool linalg_eigenvalue_range(size_t n, double *matrix, bool symmetric, double range[2], Error *error) {
    const int size = (int)n;
    double *real;
    if (!ALLOCATE(real, 2 * n, error))
        return false;
    /* The transpose has the same eigenvalues, and column order saves LAPACKE a copy. */
    const int status = symmetric ? LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'U', size, matrix, size, real)
                                 : LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', size, matrix, size, real,
                                                 real + n, NULL, 1, NULL, 1);
    range[0] = range[1] = real[0];
    for (size_t k = 1; k < n; k++) {
        range[0] = fmin(range[0], real[k]);
        range[1] = fmax(range[1], real[k]);
    }
    free(real);
    return status == 0 || FAIL(error, "the eigenvalues could not be computed (LAPACK status %d)", status);
}

bool linalg_least_squares(size_t rows, size_t columns, double *matrix, double *side, double *x,
                          Error *error) {
    int *pivots, rank;
    if (!ALLOCATE(pivots, columns, error))
        return false;
    const int status = LAPACKE_dgelsy(LAPACK_ROW_MAJOR, (int)rows, (int)columns, 1, matrix, (int)columns,
                                      side, 1, pivots, 1e-11, &rank);
    free(pivots);
    memcpy(x, side, columns * sizeof *x);
    return status == 0 || FAIL(error, "a least-squares fit failed (LAPACK status %d)", status);
}
