/* The amplifiers' transfer function V = g(u). */
#pragma once

#include "model/shape_table.h"
#include "options/choices.h"

#include <stdbool.h>
#include <stddef.h>

/* V = centre + swing * shape(gain * u), where a shape rises, passes through 0 with slope 1, and stays within
 * ±1. Those that are formulas are odd. */
typedef struct {
    Shape shape;
    double gain;
    bool unipolar;
    const ShapeTable *table; /* NULL for a formula */
} Transfer;

const char *transfer_name(const Transfer *transfer);
double transfer_centre(const Transfer *transfer);
double transfer_swing(const Transfer *transfer);

/* The same shape, from -1 to 1. */
Transfer transfer_bipolar(const Transfer *transfer, double gain);

/* At which its slope jumps. */
bool transfer_has_corners(const Transfer *transfer);

/* The end of its outputs, on the side of the centre that the sign gives. */
double transfer_end(const Transfer *transfer, double side);

double transfer_output(const Transfer *transfer, double u);
void transfer_outputs(const Transfer *transfer, size_t count, const double *u, double *v);

/* The inverse of g, for V within the range. */
double transfer_input(const Transfer *transfer, double v);

/* The integral of the inverse from the centre to V, for V within the range. */
double transfer_integral(const Transfer *transfer, double v);
