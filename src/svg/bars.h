/* Bar charts: a row for each name, with its value written out. */
#pragma once

#include "svg/svg.h"

enum { MOST_BARS = 20 };

typedef struct {
    char name[80];
    double value; /* at least 0; NaN where it is not known */
} Bar;

void bars_draw(FILE *stream, const char *title, const char *unit, const Bar *bars, size_t count);
