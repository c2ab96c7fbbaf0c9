/* Dense linear algebra: the only code that calls BLAS and LAPACK. Matrices are stored row by row. */
#pragma once

#include "base/error.h"

/* Compiles a loop for wider vectors too, and picks the version when the program starts, so that one binary
 * runs on every x86-64 machine. ARM64 has one vector width. */
#if defined(__x86_64__) && defined(__GNUC__) && !defined(__clang__)
#define VECTORISED __attribute__((target_clones("default", "avx2")))
#else
#define VECTORISED
#endif

/* y_k = A x_k for `count` vectors that follow one another. */
void linalg_multiply(size_t n, const double *matrix, bool symmetric, size_t count, const double *x,
                     double *y);

double linalg_dot(size_t n, const double *first, const double *second);

/* Factors a matrix in place, for linalg_solve. A singular one gives solutions that are not finite. */
bool linalg_factor(size_t n, double *matrix, int *pivots, Error *error);

/* Replaces b by the x with A x = b. */
void linalg_solve(size_t n, const double *factors, const int *pivots, double *side);

/* Whether the calling thread's products leave the other cores alone. Returns the setting before. */
bool linalg_keep_to_one_core(bool keep);

/* The x [columns] that minimises |A x - b|, for A [rows * columns] with rows >= columns. Directions that A
 * does not determine get 0. Overwrites b. */
bool linalg_least_squares(size_t rows, size_t columns, const double *matrix, double *side, double *x,
                          Error *error);

/* A'A [columns * columns], for A [rows * columns]. */
bool linalg_gram(size_t rows, size_t columns, const double *matrix, double *product, Error *error);

/* Adds B' A^-1 B to the symmetric `outer` [k * k]. A is `inner` [m * m], which is symmetric and positive
 * definite, and B is `border` [m * k]. Both are overwritten. A small job is done before BLAS would be loaded.
 */
void linalg_add_schur(size_t m, size_t k, double *inner, double *border, double *outer, bool may_use_blas);

/* Inverts a symmetric, positive definite matrix in place. */
bool linalg_invert_positive(size_t n, double *matrix, Error *error);

/* The least and greatest real part of the eigenvalues. Overwrites the matrix. */
bool linalg_eigenvalue_range(size_t n, double *matrix, bool symmetric, double range[2], Error *error);
