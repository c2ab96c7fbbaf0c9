/* What the heading of one column says: a name, a unit, and the kind of quantity. */
#pragma once

#include "formats/waves/units.h"

typedef enum {
    MEANS_NOTHING, /* the name is empty, or we do not know it */
    MEANS_TIME,
    MEANS_AXIS,    /* "X": a time or an index */
    MEANS_INDEX,   /* it numbers the rows */
    MEANS_NODE,    /* a simulator's V(out) */
    MEANS_CURRENT, /* a simulator's I(R1) or v1#branch */
    MEANS_NO_TIME, /* any other name that cannot be the time: CH1, Vin, frequency */
} Meaning;

/* A zeroed value is an empty heading. */
typedef struct {
    Span text, name; /* the whole, and what is left without the unit */
    Meaning meaning;
    Unit unit;
    bool unit_is_marked; /* by brackets, a slash or "in"; the s of "out_s" need not be a unit */
} Label;

/* "Time (ms)", "t/ms", "time_ms", "in ms", "CH1V", "CH1_Voltage(mV)", "V(out)". */
Label label_read(Span text);

/* A simulator's name for a voltage or a current, which has no unit in it. */
Label label_of_variable(Span text, bool is_current);

/* Cuts "out12" into "out" and 12. False if the name does not end in a number. */
bool name_split_number(Span name, Span *stem, size_t *number);
