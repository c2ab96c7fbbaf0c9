/* Numbers to and from text. The public entry points switch their thread to the C locale. */
#pragma once

#include "base/text.h"

/* The whole span as a decimal number with `mark` for its point; Fortran's 1.0D+00 too. "nan" and "inf"
 * are read, so that callers can refuse them by name. Correctly rounded. */
bool number_parse(Span text, char mark, double *value);

/* A finite number as engineers type it: 4.7k, 4k7, 100nF, 1µ, 1Meg, 5%. M is mega and m is milli. */
bool number_parse_quantity(Span text, double *value);

/* A whole number from 0 to 2^53. */
bool number_parse_count(Span text, size_t *value);

typedef struct {
    char text[64];
} NumberText;

/* The shortest text that reads back as the same value. */
NumberText number_exact(double value);

/* "4.7 kΩ", to four digits. */
NumberText number_with_unit(double value, const char *unit);

/* The smallest of 1, 2, 5, 10, 20, ... (in any decade) that is not below the value. */
double number_round_up_125(double value);

/* The power of ten nearest to the value on a logarithmic scale. */
double number_nearest_decade(double value);

/* The value to so many significant digits. */
double number_round_digits(double value, int digits);

/* For qsort: doubles, the smallest first. */
int number_compare(const void *first, const void *second);
