/* A transfer's shape as straight pieces. It rises, passes through 0 with slope 1, and is level beyond its
 * ends. It need not be odd. */
#pragma once

#include "base/error.h"

enum { MOST_CURVE_SAMPLES = 100000 };

typedef struct {
    double x, y;
    double integral; /* of x over y, from 0 */
} ShapeCorner;

/* One block of memory. */
typedef struct {
    size_t count;
    ShapeCorner corners[];
} ShapeTable;

typedef struct {
    size_t count;
    const double *pairs; /* [count * 2] an input and its output; the inputs rise or fall */
    bool is_scaled;      /* its outputs are the shape's already; else their ends become -1 and 1 */
} CurveSamples;

/* output = output_centre + swing * shape(slope * (input - input_centre) / swing) */
typedef struct {
    double input_centre, output_centre, swing, slope;
} CurveScales;

/* Lays a smooth curve through the samples, which may fall. Returns NULL on failure; `bad` is then the sample
 * at fault, or `count` if it is none of them. The caller frees the table. */
ShapeTable *shape_table_make(CurveSamples samples, CurveScales *scales, size_t *bad, Error *error);

double shape_table_output(const ShapeTable *table, double x);

/* A y beyond the ends counts as that end. */
double shape_table_input(const ShapeTable *table, double y);
double shape_table_integral(const ShapeTable *table, double y);
