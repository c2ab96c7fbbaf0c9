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
