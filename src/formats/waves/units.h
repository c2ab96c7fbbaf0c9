/* The units of records, in their usual spellings. */
#pragma once

#include "base/text.h"

typedef enum {
    UNIT_NONE, /* none is written */
    UNIT_TIME,
    UNIT_VOLTAGE,
    UNIT_CURRENT,
    UNIT_RATE,
    UNIT_OTHER, /* a unit for certain, but of no use here: divisions, counts, decibels */
    UNIT_UNKNOWN,
} Dimension;

typedef struct {
    Dimension dimension;
    double factor; /* to seconds, volts, amperes or hertz */
    Span text;
} Unit;

/* "ms", "(msec)", "[µs]", "in mV", "Volts", "MSa/s". Letter case counts for nothing, since instruments write
 * uS and MS; so m is milli, except in a rate. */
Unit unit_read(Span text);

/* Whether the span is one of "a|b|c", ignoring case. */
bool span_is_among(Span span, const char *words);
