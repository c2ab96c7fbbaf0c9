/* From one neuron's equations to its faults. */
#pragma once

#include "diagnosis/faults.h"
#include "diagnosis/windows.h"

typedef struct {
    double share;              /* the spread of a sound value, relative to it */
    bool passive;              /* a weight's or a bias's resistor may also load the node */
    bool leak_feeds_amplifier; /* so that its resistor sets the gain too */
    double volts_per_unit;
} Allowance;

/* Fits every parameter of neuron i, and adds the fewest faults that explain what differs. */
bool fit_find_faults(const Windows *windows, size_t i, Allowance allowance, Faults *faults, Error *error);
