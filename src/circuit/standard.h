/* Choosing a scale that suits standard values, and rounding to them. */
#pragma once

#include "circuit/scale.h"

/* Neurons first to last - 1, which have the same R_i and C_i and share a scale. */
typedef struct {
    size_t first, last;
} ScaleGroup;

/* What a scale had better not pass. */
typedef struct {
    double ohms;    /* R */
    double product; /* k R */
} ScaleLimits;

/* Among scales near `least`, with no smaller k or R, the one whose capacitor is a standard value and whose
 * resistors come nearest to standard values. Where `tied_ohms` is not 0, k is tied to a resistor:
 * tied_ohms / k must be a standard value too. */
NeuronScale standard_scale(const Network *network, ScaleGroup group, NeuronScale least, ScaleLimits limits,
                           double tied_ohms, const Circuit *circuit);

/* For a resistor that acts on the whole neuron: the `single` standard value, or two that come nearer to the
 * `exact` one if the design is refined. */
double standard_resistor(const Circuit *circuit, double single, double exact);

/* scale_apply and scale_set_leak, with each part rounded to the circuit's series. */
void standard_apply(const Network *network, size_t i, NeuronScale scale, Circuit *circuit);

/* All neurons, if they are alike enough to share a scale; else neuron `first` alone. */
ScaleGroup standard_group(const Network *network, size_t first, bool alike_loads);
