/* How a programmed cell misses its target. docs/crossbars.md has the formulas and their sources. */
#pragma once

#include "crossbar/spec.h"

/* `x` is the target as a share of most_siemens. */
typedef struct {
    const char *name;
    double most_siemens; /* 0 for no limit */
    double oldest_seconds;
    double (*spread)(double x, double age_seconds);               /* a standard deviation, in µS */
    double (*drift)(double x, double age_seconds, double normal); /* a factor; may be NULL */
} Device;

extern const Device devices[DEVICE_COUNT];

void devices_draw(const CrossbarSpec *spec, size_t count, const double *targets, double *cells);
