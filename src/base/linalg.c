#include "base/linalg.h"

#include "base/dynamic.h"
#include "base/memory.h"

#include <cblas.h>
#include <lapack.h>
#include <math.h>
#include <pthread.h>
#include <string.h>

/* Below this size a plain loop is as fast as BLAS, and saves loading it. */
enum { BLAS_FROM = 400 };

/* OpenBLAS is loaded at its first use. As it loads it starts threads and claims hundreds of megabytes of
 * address space, which a small job should not pay for, and under a memory limit it never returns. */
static struct {
    __typeof__(cblas_dgemv) *gemv;
    __typeof__(cblas_dsymv) *symv;
    __typeof__(dsyev_) *syev;
    __typeof__(dgeev_) *geev;
    __typeof__(dgelsy_) *gelsy;
    __typeof__(dposv_) *posv;
    int (*get_threads)(void);
    void (*set_threads)(int);
    bool loaded;
} blas;

static void load_once(void) {
    Error ignored;
    const Symbol symbols[] = {{&blas.gemv, "cblas_dgemv"},
                              {&blas.symv, "cblas_dsymv"},
                              {&blas.syev, "dsyev_"},
                              {&blas.geev, "dgeev_"},
                              {&blas.gelsy, "dgelsy_"},
                              {&blas.posv, "dposv_"},
                              {&blas.get_threads, "openblas_get_num_threads"},
                              {&blas.set_threads, "openblas_set_num_threads"}};
    blas.loaded = dynamic_load("libopenblas.so.0", symbols, COUNT_OF(symbols), &ignored);
}

static bool load(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load_once);
    return blas.loaded;
}

static bool need(Error *error) {
    return load() ||
           FAIL(error, "libopenblas.so.0 cannot be loaded; install OpenBLAS (Debian: libopenblas0)");
}

int linalg_limit_threads(int threads) {
    if (!blas.loaded || threads < 1)
        return 0;
    const int before = blas.get_threads();
    blas.set_threads(threads);
    return before;
}

VECTORISED static void multiply_plainly(size_t n, const double *matrix, const double *x, double *y) {
    for (size_t i = 0; i < n; i++) {
        double sum = 0;
#pragma omp simd reduction(+ : sum)
        for (size_t j = 0; j < n; j++)
            sum += matrix[i * n + j] * x[j];
        y[i] = sum;
    }
}

/* Row by row times a scalar: for a small matrix this saves the sums across a vector's lanes. */
VECTORISED static void multiply_transposed(size_t n, const double *restrict matrix, const double *x,
                                           double *restrict y) {
    memset(y, 0, n * sizeof *y);
    size_t j = 0;
    for (; j + 4 <= n; j += 4, matrix += 4 * n)
        for (size_t i = 0; i < n; i++)
            y[i] += matrix[i] * x[j] + matrix[n + i] * x[j + 1] + matrix[2 * n + i] * x[j + 2] +
                    matrix[3 * n + i] * x[j + 3];
    for (; j < n; j++, matrix += n)
        for (size_t i = 0; i < n; i++)
            y[i] += matrix[i] * x[j];
}

/* The product is bound by memory, so dsymv, which reads half the matrix, is the fastest; dgemm on a few
 * vectors is slower than a product for each. */
void linalg_multiply(size_t n, const double *matrix, bool symmetric, const double *x, double *y) {
    const int size = (int)n;
    if (n < BLAS_FROM || !load())
        (symmetric ? multiply_transposed : multiply_plainly)(n, matrix, x, y);
    else if (symmetric)
        blas.symv(CblasRowMajor, CblasUpper, size, 1, matrix, size, x, 1, 0, y, 1);
    else
        blas.gemv(CblasRowMajor, CblasNoTrans, size, size, 1, matrix, size, x, 1, 0, y, 1);
}

bool linalg_least_squares(size_t rows, size_t columns, const double *matrix, double *side, double *x,
                          Error *error) {
    const int m = (int)rows, n = (int)columns, one = 1, room = 70 * n + 100;
    const double least_share = 1e-11;
    int *pivots = NULL, rank, status = 0;
    double *by_columns = NULL;
    const bool ok = need(error) && ALLOCATE(pivots, columns, error) &&
                    ALLOCATE(by_columns, rows * columns + (size_t)room, error);
    if (ok) {
        for (size_t row = 0; row < rows; row++)
            for (size_t column = 0; column < columns; column++)
                by_columns[column * rows + row] = matrix[row * columns + column];
        blas.gelsy(&m, &n, &one, by_columns, &m, side, &m, pivots, &least_share, &rank,
                   by_columns + rows * columns, &room, &status);
        memcpy(x, side, columns * sizeof *x);
    }
    free(pivots);
    free(by_columns);
    return ok && (status == 0 || FAIL(error, "a least-squares fit failed (LAPACK status %d)", status));
}

bool linalg_invert_positive(size_t n, double *matrix, Error *error) {
    const int size = (int)n;
    int status;
    double *inverse;
    if (!need(error) || !ALLOCATE(inverse, n * n, error))
        return false;
    for (size_t k = 0; k < n; k++)
        inverse[k * n + k] = 1;
    blas.posv("U", &size, &size, matrix, &size, inverse, &size, &status, 1);
    memcpy(matrix, inverse, n * n * sizeof *matrix);
    free(inverse);
    return status == 0 || FAIL(error, "a least-squares fit failed (LAPACK status %d)", status);
}

/* LAPACK sees the transpose, which has the same eigenvalues. */
bool linalg_eigenvalue_range(size_t n, double *matrix, bool symmetric, double range[2], Error *error) {
    const int size = (int)n, one = 1, room = 70 * size;
    int status;
    double *real;
    if (!need(error) || !ALLOCATE(real, 2 * n + (size_t)room, error))
        return false;
    if (symmetric)
        blas.syev("N", "U", &size, matrix, &size, real, real + 2 * n, &room, &status, 1, 1);
    else
        blas.geev("N", "N", &size, matrix, &size, real, real + n, NULL, &one, NULL, &one, real + 2 * n, &room,
                  &status, 1, 1);
    range[0] = range[1] = real[0];
    for (size_t k = 1; k < n; k++) {
        range[0] = fmin(range[0], real[k]);
        range[1] = fmax(range[1], real[k]);
    }
    free(real);
    return status == 0 || FAIL(error, "the eigenvalues could not be computed (LAPACK status %d)", status);
}
