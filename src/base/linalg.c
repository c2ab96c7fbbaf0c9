#include "base/linalg.h"

#include "base/dynamic.h"
#include "base/memory.h"

#include <cblas.h>
#include <lapack.h>
#include <math.h>
#include <pthread.h>
#include <string.h>

/* From LAPACK 3.9.1, the length of each string follows the other arguments. */
#ifdef LAPACK_FORTRAN_STRLEN_END
#define ONE_LETTER , 1
#else
#define ONE_LETTER
#endif

/* Below this size a plain loop is as fast as BLAS, and saves loading it. */
enum { BLAS_FROM = 400 };

/* A larger matrix comes from memory for each product, so several vectors share one pass. */
enum { CACHED_UP_TO = 2000 };

/* OpenBLAS is loaded at its first use. As it loads it starts threads and claims hundreds of megabytes of
 * address space, which a small job should not pay for, and under a memory limit it never returns. */
static struct {
    __typeof__(cblas_dgemv) *gemv;
    __typeof__(cblas_dsymv) *symv;
    __typeof__(dsyev_) *syev;
    __typeof__(dgeev_) *geev;
    __typeof__(dgelsy_) *gelsy;
    __typeof__(cblas_dsyrk) *syrk;
    __typeof__(dpotrf_) *potrf;
    __typeof__(dpotri_) *potri;
    __typeof__(dgetrf_) *getrf;
    __typeof__(cblas_dtrsm) *trsm;
    bool loaded;
} blas;

/* For what every thread of a study may call: OpenBLAS exits when it has more callers than buffers. */
static pthread_mutex_t one_at_a_time = PTHREAD_MUTEX_INITIALIZER;

static void load_once(void) {
    Error ignored;
    const DynamicFunction functions[] = {{&blas.gemv, "cblas_dgemv"}, {&blas.symv, "cblas_dsymv"},
                                         {&blas.syev, "dsyev_"},      {&blas.geev, "dgeev_"},
                                         {&blas.gelsy, "dgelsy_"},    {&blas.syrk, "cblas_dsyrk"},
                                         {&blas.potrf, "dpotrf_"},    {&blas.potri, "dpotri_"},
                                         {&blas.getrf, "dgetrf_"},    {&blas.trsm, "cblas_dtrsm"}};
    blas.loaded = dynamic_load("libopenblas.so.0", functions, COUNT_OF(functions), &ignored);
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

/* OpenBLAS's own limit on its threads is one for the whole process, and so is the host's to set. */
static _Thread_local bool on_one_core;

bool linalg_keep_to_one_core(bool keep) {
    const bool before = on_one_core;
    on_one_core = keep;
    return before;
}

/* Four rows at a time share each x[j], and keep four sums under way. */
VECTORISED static void multiply_plainly(size_t n, const double *matrix, const double *x, double *y) {
    for (size_t i = 0; i < n; i += 4) {
        const double *row[4];
        double a = 0, b = 0, c = 0, d = 0;
        for (size_t k = 0; k < 4; k++)
            row[k] = matrix + (i + k < n ? i + k : i) * n;
#pragma omp simd reduction(+ : a, b, c, d)
        for (size_t j = 0; j < n; j++)
            a += row[0][j] * x[j], b += row[1][j] * x[j], c += row[2][j] * x[j], d += row[3][j] * x[j];
        memcpy(y + i, (double[]){a, b, c, d}, (n - i < 4 ? n - i : 4) * sizeof *y);
    }
}

/* Reads the lower half of a symmetric matrix only: each entry serves its row and its column. */
VECTORISED static void multiply_by_half(size_t n, const double *restrict matrix, const double *restrict x,
                                        double *restrict y) {
    size_t i = 0;
    for (; i + 4 <= n; i += 4) {
        const double *row = matrix + i * n, *own = x + i;
        double a = 0, b = 0, c = 0, d = 0;
#pragma omp simd reduction(+ : a, b, c, d)
        for (size_t j = 0; j < i; j++) {
            const double p = row[j], q = row[n + j], r = row[2 * n + j], s = row[3 * n + j];
            a += p * x[j], b += q * x[j], c += r * x[j], d += s * x[j];
            y[j] += p * own[0] + q * own[1] + r * own[2] + s * own[3];
        }
        for (size_t j = i; j < i + 4; j++)
            a += row[j] * x[j], b += row[n + j] * x[j], c += row[2 * n + j] * x[j],
                d += row[3 * n + j] * x[j];
        y[i] = a, y[i + 1] = b, y[i + 2] = c, y[i + 3] = d;
    }
    for (; i < n; i++) {
        y[i] = matrix[i * n + i] * x[i];
        for (size_t j = 0; j < i; j++)
            y[i] += matrix[i * n + j] * x[j], y[j] += matrix[i * n + j] * x[i];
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

/* Four rows with three vectors keep twelve sums under way. Those rows stay in the cache for all vectors. */
VECTORISED static void multiply_many(size_t n, const double *matrix, size_t count, const double *x,
                                     double *y) {
    for (size_t i = 0; i < n; i += 4) {
        const size_t top = i + 4 <= n ? i : n - 4;
        const double *p = matrix + top * n, *q = p + n, *r = q + n, *s = r + n;
        for (size_t k = 0; k < count; k += 3) {
            const size_t first = k + 3 <= count ? k : count - 3;
            const double *u = x + first * n, *v = u + n, *w = v + n;
            double pu = 0, qu = 0, ru = 0, su = 0, pv = 0, qv = 0, rv = 0, sv = 0, pw = 0, qw = 0, rw = 0,
                   sw = 0;
#pragma omp simd reduction(+ : pu, qu, ru, su, pv, qv, rv, sv, pw, qw, rw, sw)
            for (size_t j = 0; j < n; j++) {
                pu += p[j] * u[j], qu += q[j] * u[j], ru += r[j] * u[j], su += s[j] * u[j];
                pv += p[j] * v[j], qv += q[j] * v[j], rv += r[j] * v[j], sv += s[j] * v[j];
                pw += p[j] * w[j], qw += q[j] * w[j], rw += r[j] * w[j], sw += s[j] * w[j];
            }
            memcpy(y + first * n + top, (double[]){pu, qu, ru, su}, 4 * sizeof *y);
            memcpy(y + (first + 1) * n + top, (double[]){pv, qv, rv, sv}, 4 * sizeof *y);
            memcpy(y + (first + 2) * n + top, (double[]){pw, qw, rw, sw}, 4 * sizeof *y);
        }
    }
}

/* The product is bound by memory, so dsymv, which reads half the matrix, is the fastest for one vector. */
static void multiply_one(size_t n, const double *matrix, bool symmetric, const double *x, double *y) {
    const int size = (int)n;
    if (n < BLAS_FROM)
        (symmetric ? multiply_transposed : multiply_plainly)(n, matrix, x, y);
    else if (on_one_core || !load())
        (symmetric ? multiply_by_half : multiply_plainly)(n, matrix, x, y);
    else if (symmetric)
        blas.symv(CblasRowMajor, CblasUpper, size, 1, matrix, size, x, 1, 0, y, 1);
    else
        blas.gemv(CblasRowMajor, CblasNoTrans, size, size, 1, matrix, size, x, 1, 0, y, 1);
}

/* dgemm on so few vectors is slower than either way. */
void linalg_multiply(size_t n, const double *matrix, bool symmetric, size_t count, const double *x,
                     double *y) {
    if (n > CACHED_UP_TO && count >= (symmetric ? 4 : 3))
        multiply_many(n, matrix, count, x, y);
    else
        for (size_t k = 0; k < count; k++)
            multiply_one(n, matrix, symmetric, x + k * n, y + k * n);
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
        pthread_mutex_lock(&one_at_a_time);
        blas.gelsy(&m, &n, &one, by_columns, &m, side, &m, pivots, &least_share, &rank,
                   by_columns + rows * columns, &room, &status);
        pthread_mutex_unlock(&one_at_a_time);
        memcpy(x, side, columns * sizeof *x);
    }
    free(pivots);
    free(by_columns);
    return ok && (status == 0 || FAIL(error, "a least-squares fit failed (LAPACK status %d)", status));
}

/* LAPACK sees the transpose, and so gives A' = P L U. */
bool linalg_factor(size_t n, double *matrix, int *pivots, Error *error) {
    const int size = (int)n;
    int status;
    if (!need(error))
        return false;
    pthread_mutex_lock(&one_at_a_time);
    blas.getrf(&size, &size, matrix, &size, pivots, &status);
    pthread_mutex_unlock(&one_at_a_time);
    return true;
}

VECTORISED double linalg_dot(size_t n, const double *first, const double *second) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t k = 0; k < n; k++)
        sum += first[k] * second[k];
    return sum;
}

/* A = U' L' P', and our rows hold U' up to the diagonal and L' after it. */
void linalg_solve(size_t n, const double *factors, const int *pivots, double *side) {
    for (size_t i = 0; i < n; i++)
        side[i] = (side[i] - linalg_dot(i, factors + i * n, side)) / factors[i * n + i];
    for (size_t i = n; i-- > 0;)
        side[i] -= linalg_dot(n - 1 - i, factors + i * n + i + 1, side + i + 1);
    for (size_t i = n; i-- > 0;) {
        const double kept = side[i];
        side[i] = side[pivots[i] - 1], side[pivots[i] - 1] = kept;
    }
}

static void mirror_lower_half(size_t n, double *matrix) {
    enum { STRIP = 8 }; /* rows that fill a line of the cache in each column */
    for (size_t top = 0; top < n; top += STRIP)
        for (size_t j = 0; j < top + STRIP; j++)
            for (size_t i = j < top ? top : j + 1; i < top + STRIP && i < n; i++)
                matrix[j * n + i] = matrix[i * n + j];
}

/* Symmetric Gaussian elimination, a row at a time. */
VECTORISED static void add_schur_plainly(size_t m, size_t k, double *restrict inner, double *restrict border,
                                         double *restrict outer) {
    for (size_t p = 0; p < m; p++) {
        const double *pivot_row = inner + p * m, *row = border + p * k, per_pivot = 1 / pivot_row[p];
        for (size_t q = p + 1; q < m; q++) {
            const double factor = pivot_row[q] * per_pivot;
            for (size_t c = q; c < m; c++)
                inner[q * m + c] -= factor * pivot_row[c];
            for (size_t c = 0; c < k; c++)
                border[q * k + c] -= factor * row[c];
        }
        for (size_t a = 0; a < k; a++) {
            const double factor = row[a] * per_pivot;
            for (size_t c = 0; c < k; c++)
                outer[a * k + c] += factor * row[c];
        }
    }
}

/* With A = L L', it is Z' Z for Z = L^-1 B. */
void linalg_add_schur(size_t m, size_t k, double *inner, double *border, double *outer, bool may_use_blas) {
    enum { LEAST_FOR_BLAS = 8 };
    const int rows = (int)m, columns = (int)k;
    int status;
    if (!may_use_blas || m < LEAST_FOR_BLAS || !load()) {
        add_schur_plainly(m, k, inner, border, outer);
        return;
    }
    pthread_mutex_lock(&one_at_a_time);
    blas.potrf("U", &rows, inner, &rows, &status ONE_LETTER);
    blas.trsm(CblasRowMajor, CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, rows, columns, 1, inner, rows,
              border, columns);
    blas.syrk(CblasRowMajor, CblasLower, CblasTrans, columns, rows, 1, border, columns, 1, outer, columns);
    pthread_mutex_unlock(&one_at_a_time);
    mirror_lower_half(k, outer);
}

bool linalg_gram(size_t rows, size_t columns, const double *matrix, double *product, Error *error) {
    if (!need(error))
        return false;
    blas.syrk(CblasRowMajor, CblasLower, CblasTrans, (int)columns, (int)rows, 1, matrix, (int)columns, 0,
              product, (int)columns);
    mirror_lower_half(columns, product);
    return true;
}

/* LAPACK's upper half is our lower one. */
bool linalg_invert_positive(size_t n, double *matrix, Error *error) {
    const int size = (int)n;
    int status;
    if (!need(error))
        return false;
    blas.potrf("U", &size, matrix, &size, &status ONE_LETTER);
    if (status == 0)
        blas.potri("U", &size, matrix, &size, &status ONE_LETTER);
    mirror_lower_half(n, matrix);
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
        blas.syev("N", "U", &size, matrix, &size, real, real + 2 * n, &room, &status ONE_LETTER ONE_LETTER);
    else
        blas.geev("N", "N", &size, matrix, &size, real, real + n, NULL, &one, NULL, &one, real + 2 * n, &room,
                  &status ONE_LETTER ONE_LETTER);
    range[0] = range[1] = real[0];
    for (size_t k = 1; k < n; k++) {
        range[0] = fmin(range[0], real[k]);
        range[1] = fmax(range[1], real[k]);
    }
    free(real);
    return status == 0 || FAIL(error, "the eigenvalues could not be computed (LAPACK status %d)", status);
}
