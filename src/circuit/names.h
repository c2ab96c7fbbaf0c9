/* The names that templates can use. docs/circuits.md lists them. */
#pragma once

#include "base/number.h"
#include "circuit/circuit.h"

typedef enum { NAME_FILLED, NAME_ABSENT, NAME_UNKNOWN } NameState;

/* `value` is the cell's value that the name stands for, or VALUE_COUNT. */
NameState name_look_up(const Circuit *circuit, size_t neuron, Span name, NumberText *out, ValueId *value);
