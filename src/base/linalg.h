/* Dense linear algebra: the only code that calls BLAS and LAPACK. Matrices are stored row by row. */
#pragma once

#include "base/error.h"

/* y_k = A x_k for `count` vectors of length n that follow one another. */
void linalg_multiply(size_t n, const double *matrix, size_t count, const double *x, double *y);

/* The x [columns] that minimises |A x - b|, for A [rows * columns] with rows >= columns. Directions that A
 * does not determine get 0. Overwrites A and b. */
bool linalg_least_squares(size_t rows, size_t columns, double *matrix, double *side, double *x, Error *error);

/* The least and greatest real part of the eigenvalues. Overwrites the matrix. */
bool linalg_eigenvalue_range(size_t n, double *matrix, bool symmetric, double range[2], Error *error);
