/* An array: how the weights are built. One weight's parts are in templates/arrays/NAME.cir. */
#pragma once

#include "netlist/series.h"

#include <stddef.h>

typedef struct {
    const char *name;

    /* Turns the signed conductances that one neuron's inputs should have into those that can be built. */
    void (*realise)(Series series, size_t count, double *siemens);
} ArrayType;

extern const ArrayType *const array_types[ARRAY_COUNT];
