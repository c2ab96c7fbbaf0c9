/* The standard values of IEC 60063. */
#pragma once

#include "options/choices.h"

const char *series_name(Series series);

/* The nearest value on a logarithmic scale. SERIES_EXACT, and NaN, leave the value as it is. */
double series_round(Series series, double value);

/* The value so many places above the nearest one. */
double series_step(Series series, double value, int places);

/* Values in a decade; 0 for SERIES_EXACT. */
int series_size(Series series);

/* Two standard values in series. The first is the largest that is not above their sum. */
typedef struct {
    double first, second;
} ValuePair;

/* The pair that comes nearest to the value. `second` is 0 for a value that is standard itself. */
ValuePair series_pair(Series series, double value);
