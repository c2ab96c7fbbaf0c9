/* An output curve of its own for each neuron, as a table. */
#pragma once

#include "base/error.h"

typedef struct {
    double input, output, slope;
} CurvePoint;

typedef struct {
    size_t first, count; /* of the points, which rise in input and in output; at least two */
    double shift;        /* added to u */
} CurveTable;

/* A zeroed value is empty. */
typedef struct {
    CurveTable *tables; /* [n] */
    CurvePoint *points;
    size_t count, capacity;
} Curves;

bool curves_add_point(Curves *curves, CurvePoint point, Error *error);
void curves_free(Curves *curves);

/* Beyond its points, a curve goes straight on. */
double curve_output(const CurvePoint *points, size_t count, double input);

/* Each neuron's output for the input share * (u + shift). */
void curves_outputs(const Curves *curves, size_t n, double share, const double *u, double *outputs);
