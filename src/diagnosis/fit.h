/* From one neuron's equations to its faults. */
#pragma once

#include "diagnosis/row.h"

/* How far a sound circuit's values may be from the intended ones. */
typedef struct {
    PartTolerances tolerances;
    double rounding;  /* of a resistor to a standard value, as a share */
    double tolerance; /* of the check, in V */
    bool real_parts;
    bool is_ours; /* of built-in cells: a state node is at 0 for u = 0, and the parts' number is known */
    NodeKind node;
    bool leak_feeds_amplifier;
    double volts_per_unit;
    bool has_failed; /* the check */
} Allowance;

/* Fits every parameter of neuron i. Adds the fewest faults that explain what differs, or else the reach.
 * `ratios` [n + 1] gets each weight's factor on its intended value and then the bias's, or NaN. */
bool fit_find_faults(const Windows *windows, size_t i, const Allowance *allowance, Faults *faults,
                     double *ratios, Error *error);

/* The factors of a sound amplifier on the gain. */
Interval allowance_for_gain(const Allowance *allowance);

/* The share by which a sound resistor may seem to be off. */
double allowance_for_resistor(const Allowance *allowance);
