#include "model/spectrum.h"

#include "base/linalg.h"
#include "base/memory.h"
#include "base/random.h"

#include <math.h>

enum { EXACT_NEURONS = 1000, KRYLOV_SIZE = 150 };

/* diag(left) T diag(right) - diag(shift); a NULL vector leaves its part out. */
typedef struct {
    const Weights *weights;
    const double *left, *right, *shift;
    bool symmetric;
} Operator;

static double factor(const double *vector, size_t i, double absent) {
    return vector ? vector[i] : absent;
}

static bool range_exactly(const Operator *op, double range[2], Error *error) {
    const size_t n = op->weights->n;
    double *matrix;
    if (!ALLOCATE(matrix, n * n, error))
        return false;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++)
            matrix[i * n + j] =
                factor(op->left, i, 1) * weights_at(op->weights, i, j) * factor(op->right, j, 1);
        matrix[i * n + i] -= factor(op->shift, i, 0);
    }
    const bool ok = linalg_eigenvalue_range(n, matrix, op->symmetric, range, error);
    free(matrix);
    return ok;
}

static double dot(size_t n, const double *a, const double *b) {
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

static double normalise(size_t n, double *x) {
    const double length = sqrt(dot(n, x, x));
    for (size_t i = 0; length > 0 && i < n; i++)
        x[i] /= length;
    return length;
}

/* Fills the Hessenberg matrix [KRYLOV_SIZE^2] and returns the size that it reached. */
static size_t arnoldi(const Operator *op, double *basis, double *scaled, double *hessenberg) {
    const size_t n = op->weights->n;
    Random random = random_stream(1, STREAM_SPECTRUM, 0);
    for (size_t i = 0; i < n; i++)
        basis[i] = random_normal(&random);
    normalise(n, basis);
    for (size_t k = 0;; k++) {
        const double *last = basis + k * n;
        double *next = basis + (k + 1) * n;
        for (size_t i = 0; i < n; i++)
            scaled[i] = factor(op->right, i, 1) * last[i];
        weights_multiply(op->weights, 1, scaled, next);
        for (size_t i = 0; i < n; i++)
            next[i] = factor(op->left, i, 1) * next[i] - factor(op->shift, i, 0) * last[i];
        const double before = sqrt(dot(n, next, next));
        for (size_t pass = 0; pass < 2 * (k + 1); pass++) { /* twice, to stay orthogonal */
            const size_t j = pass % (k + 1);
            const double share = dot(n, basis + j * n, next);
            hessenberg[j * KRYLOV_SIZE + k] += share;
            for (size_t i = 0; i < n; i++)
                next[i] -= share * basis[j * n + i];
        }
        const double rest = normalise(n, next);
        if (k + 1 == KRYLOV_SIZE || rest <= 1e-12 * before)
            return k + 1;
        hessenberg[(k + 1) * KRYLOV_SIZE + k] = rest;
    }
}

static bool range_of(const Operator *op, double range[2], Error *error) {
    const size_t n = op->weights->n, stride = KRYLOV_SIZE;
    if (n <= EXACT_NEURONS)
        return range_exactly(op, range, error);
    double *basis = NULL, *hessenberg = NULL;
    bool ok = ALLOCATE(basis, (stride + 2) * n, error) && ALLOCATE(hessenberg, stride * stride, error);
    if (ok) {
        const size_t size = arnoldi(op, basis, basis + (stride + 1) * n, hessenberg);
        for (size_t k = 0; k < size * size; k++)
            hessenberg[k] = hessenberg[k / size * stride + k % size];
        ok = linalg_eigenvalue_range(size, hessenberg, false, range, error);
    }
    free(basis);
    free(hessenberg);
    return ok;
}

bool spectrum_of_weights(const Weights *weights, double range[2], Error *error) {
    return range_of(&(Operator){.weights = weights, .symmetric = weights->symmetric}, range, error);
}

/* With asymmetric weights and unequal time constants a complex pair may cross first, so the slope is
 * found by bisection on the Jacobian C^-1 (slope T - R^-1). `work` is [2 n]. */
static bool critical_slope_by_search(const Network *network, double *work, double *slope, Error *error) {
    const size_t n = network->n;
    const Operator jacobian = {network->weights, work, NULL, work + n, false};
    double drive = 1e-300, range[2];
    for (size_t i = 0; i < n; i++)
        drive = fmax(drive, network->resistance[i] * weights_row_load(network->weights, i));
    double stable = 1 / drive; /* by Gershgorin's discs */
    *slope = INFINITY;
    while (stable * drive < 1e6 && *slope > stable * (1 + 1e-7)) {
        const double trial = isinf(*slope) ? 2 * stable : (stable + *slope) / 2;
        for (size_t i = 0; i < n; i++) {
            work[i] = trial / network->capacitance[i];
            work[n + i] = 1 / (network->resistance[i] * network->capacitance[i]);
        }
        if (!range_of(&jacobian, range, error))
            return false;
        *(range[1] > 0 ? slope : &stable) = trial;
    }
    return true;
}

/* Otherwise it is the reciprocal of the greatest eigenvalue of R^1/2 T R^1/2. */
static bool critical_slope(const Network *network, double *work, double *slope, Error *error) {
    const double slowest = network_slowest_time(network);
    const bool symmetric = network->weights->symmetric;
    double range[2];
    for (size_t i = 0; i < network->n; i++) {
        if (!symmetric && network->resistance[i] * network->capacitance[i] < slowest * (1 - 1e-9))
            return critical_slope_by_search(network, work, slope, error);
        work[i] = sqrt(network->resistance[i]);
    }
    if (!range_of(&(Operator){network->weights, work, work, NULL, symmetric}, range, error))
        return false;
    *slope = range[1] > 1e-12 * fabs(range[0]) ? 1 / range[1] : INFINITY;
    return true;
}

bool spectrum_of_network(const Network *network, Spectrum *spectrum, Error *error) {
    double *work = NULL, slope = 0;
    const bool ok = spectrum_of_weights(network->weights, spectrum->range, error) &&
                    ALLOCATE(work, 2 * network->n, error) && critical_slope(network, work, &slope, error);
    spectrum->estimated = network->n > EXACT_NEURONS;
    spectrum->critical_gain = slope / transfer_swing(&network->transfer);
    free(work);
    return ok;
}

/* Subspace iteration. A shift by the spectral radius, as far as that has shown, favours the right end. */
bool spectrum_leading_plane(const Weights *weights, double *vectors, Error *error) {
    const size_t n = weights->n;
    const int rounds = weights->nonzeros > 100000 ? 30 : 300;
    Random random = random_stream(1, STREAM_SPECTRUM, 0);
    double *products, radius = 0;
    if (!ALLOCATE(products, 2 * n, error))
        return false;
    for (size_t k = 0; k < 2 * n; k++)
        vectors[k] = random_normal(&random);
    for (int round = 0; round < rounds; round++) {
        normalise(n, vectors);
        const double shared = dot(n, vectors, vectors + n);
        for (size_t i = 0; i < n; i++)
            vectors[n + i] -= shared * vectors[i];
        normalise(n, vectors + n);
        weights_multiply(weights, 2, vectors, products);
        radius = fmax(radius, sqrt(dot(n, products, products)));
        for (size_t k = 0; round + 1 < rounds && k < 2 * n; k++)
            vectors[k] = products[k] + (radius > 0 ? radius : 1) * vectors[k];
    }
    free(products);
    return true;
}
