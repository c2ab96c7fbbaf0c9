/* The columns of a neuron's row of values. A cell type adds its own after these. */
#pragma once

#include "netlist/netlist.h"

/* A value is NaN where the neuron has no such part. */
typedef enum {
    VALUE_START = COLUMN_START, /* volts */
    VALUE_STATE_VOLTS,          /* at the state node for u = 1; negative where the topology inverts */
    VALUE_REFERENCE,            /* the sign of the bias */
    VALUE_INVERTED,             /* 1 if some negative weight needs the inverted output */
    VALUE_WAVEFORM,             /* volts of the input's source for a current of 1 */
    VALUE_CAPACITOR,            /* farads */
    VALUE_LEAK,                 /* ohms, as are those below */
    VALUE_BIAS,
    VALUE_SIGNAL,
    VALUE_PREAMP,     /* the feedback of a preamplifier, where the topology needs one */
    VALUE_INPUT,      /* from the topology's output into the amplifier */
    VALUE_HOLD_INPUT, /* of the amplifier that holds the start, where the topology needs one */
    VALUE_HOLD_FEEDBACK,
    COMMON_VALUES
} ValueId;

typedef enum { TOLERANCE_NONE, TOLERANCE_RESISTOR, TOLERANCE_CAPACITOR } Tolerance;

/* A trial draws the columns from left to right. So a new one goes last, or a seed would give other circuits.
 */
typedef struct {
    const char *name; /* in templates; NULL for none */
    Tolerance tolerance;
    Role role;
} Column;
