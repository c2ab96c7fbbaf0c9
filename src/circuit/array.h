/* An array: how the weights are built. One weight's parts are in templates/arrays/NAME.cir. */
#pragma once

#include "model/network.h"
#include "options/choices.h"

typedef struct Circuit Circuit;

/* See scale.h. */
typedef struct {
    double state_scale; /* k */
    double ohms;        /* R */
} NeuronScale;

typedef struct {
    const char *name;

    /* Before the cells are designed: gives the netlist its array, and says which outputs it needs inverted.
     */
    bool (*begin)(const Network *network, Circuit *circuit, Error *error);

    /* Builds the weights into neuron i. Returns the scale that the neuron must then have, which is the wanted
     * one unless the array's conductances are given. */
    NeuronScale (*build_row)(const Network *network, size_t i, NeuronScale wanted, Circuit *circuit);

    /* The siemens that the design expects it to put on that neuron's summing node. */
    double (*designed_load)(const Circuit *circuit, size_t i);
} ArrayType;

extern const ArrayType *const array_types[ARRAY_COUNT];
