/* What the names of a subcircuit's pins say about them. */
#pragma once

#include "netlist/spice_text.h"

/* The first five are in the order that most op-amp models have. */
typedef enum {
    PIN_PLUS_INPUT,
    PIN_MINUS_INPUT,
    PIN_POSITIVE_RAIL,
    PIN_NEGATIVE_RAIL,
    PIN_OUTPUT,
    PIN_GROUND,
    PIN_ONLY_INPUT,
    PIN_POSITIVE, /* an input or a rail, as in "vp" */
    PIN_NEGATIVE,
    PIN_UNKNOWN,
} PinFunction;

enum { OPAMP_PINS = 5, PINS_WITHOUT_RAILS = 3 };

PinFunction pin_function(Span name);

/* These take a .subckt card. */
size_t pins_count(const SpiceCard *head);

/* The first pin whose name gives it that function, or SIZE_MAX. */
size_t pins_find(const SpiceCard *head, PinFunction function);

/* Whether no name speaks against in+, in-, v+, v-, out; or with three pins, against two inputs and out. */
bool pins_may_be_usual(const SpiceCard *head);
