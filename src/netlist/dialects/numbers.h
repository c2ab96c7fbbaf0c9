/* Numbers as the SPICE family writes them: 4.7k, 4k7, 100nF, 0.1µ, 1Meg. M is milli. */
#pragma once

#include "base/text.h"

typedef struct {
    size_t length; /* with the unit; 0 if the text does not begin with a number that can be read */
    double value;
    bool letter_is_point; /* as in 4k7 */
    bool has_capital_m;   /* which people take for mega */
} SpiceNumber;

/* Reads from the front of the text, without a sign. */
SpiceNumber number_scan(const char *text);
