/* The amplifiers' transfer function V = g(u). */
#pragma once

#include "options/choices.h"

#include <stdbool.h>
#include <stddef.h>

/* V = centre + swing * shape(gain * u), where a shape is odd, has slope 1 at 0 and tends to ±1. */
typedef struct {
    Shape shape;
    double gain;
    bool unipolar;
} Transfer;

const char *transfer_name(const Transfer *transfer);
double transfer_centre(const Transfer *transfer);
double transfer_swing(const Transfer *transfer);

double transfer_output(const Transfer *transfer, double u);
void transfer_outputs(const Transfer *transfer, size_t count, const double *u, double *v);

/* The inverse of g, for V within the range. */
double transfer_input(const Transfer *transfer, double v);

/* The integral of the inverse from the centre to V, for V within the range. */
double transfer_integral(const Transfer *transfer, double v);
