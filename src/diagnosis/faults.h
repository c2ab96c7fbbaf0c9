/* What a diagnosis finds. */
#pragma once

#include "netlist/statement.h"

typedef enum {
    FAULT_WEIGHT,
    FAULT_LEAK,
    FAULT_BIAS,
    FAULT_INPUT,
    FAULT_CAPACITOR,
    FAULT_GAIN,
    FAULT_INVERTER,
    FAULT_DEAD,
    FAULT_SATURATED,
    FAULT_CLIPPING,
    FAULT_OSCILLATION,
    FAULT_START,
    FAULT_EQUATION, /* the neuron's equation breaks, and the data does not say why */
    FAULT_KIND_COUNT
} FaultKind;

typedef struct {
    const char *name;
    Role role;           /* of the part to blame */
    bool spoils_the_fit; /* the neuron's output no longer follows its state, so its parameters cannot be
                            measured */
} FaultTraits;

extern const FaultTraits fault_kinds[FAULT_KIND_COUNT];

/* Values are in model units: a weight, R, I, C, a factor, or an output. */
typedef struct {
    FaultKind kind;
    size_t neuron, source;     /* from 1; the source is 0 except for a weight */
    double intended, measured; /* NaN where there is no such value */
    double evidence;           /* the list is sorted by it */
    char part[32];             /* its name in a deck of ours, or "" */
    char remark[240];
} Fault;

/* A zeroed value is empty. */
typedef struct {
    Fault *items;
    size_t count, capacity;
    size_t probes; /* runs from starts of our own; 0 if there was only the one trajectory */
    size_t unseen; /* neurons whose parameters the data did not determine */
} Faults;

bool faults_add(Faults *faults, Fault fault, Error *error);
void faults_sort(Faults *faults);
