/* An array: how the weights are built. One weight's parts are in templates/arrays/NAME.cir. */
#pragma once

#include "netlist/series.h"

#include <stddef.h>

typedef struct {
    const char *name;

    /* Turns the signed conductances that one neuron's inputs should have into those that can be built. One
     * that a single part would miss by more than `most_error` siemens may take two. */
    void (*realise)(Series series, double most_error, size_t count, double *siemens);
} ArrayType;

extern const ArrayType *const array_types[ARRAY_COUNT];
