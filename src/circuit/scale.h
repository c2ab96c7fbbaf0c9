/* From one neuron's equation to its resistors and capacitor.
 *
 * Let the state node carry u/k of the outputs' scale, and let the neuron's whole resistance be R ohms. Then
 *
 *     weight resistor = k R / (R_i |T_ij|)
 *     bias resistor   = k R / (R_i |I_i|)
 *     capacitor       = tau R_i C_i / R
 *
 * and V(t) is the same for every k and R. On a passive node the weight and bias resistors are part of R, so
 * it needs k > R_i (sum |T_ij| + |I_i|).
 */
#pragma once

#include "circuit/circuit.h"

static inline double scale_siemens_per_weight(const Network *network, size_t i, NeuronScale scale) {
    return network->resistance[i] / (scale.state_scale * scale.ohms);
}

/* The least and greatest of R_i |T_ij| and R_i |I_i| that are not 0; {infinity, 0} if there is none. */
typedef struct {
    double least, greatest;
} Spread;

Spread scale_spread(const Network *network, size_t i);

/* True when R_i is so large that the user must mean ohms, and the circuit should keep it. */
bool scale_is_given_in_ohms(const Network *network, size_t i);

/* The default for seconds per model time unit: `seconds` for the slowest neuron, to a power of ten, or 1 if
 * the network is given in ohms and farads. */
double scale_default_time(const Network *network, double seconds);

/* Sets the cell's capacitor, bias and signal resistors and state scale. */
void scale_apply(const Network *network, size_t i, NeuronScale scale, Circuit *circuit);

/* Sets the leak, so that the neuron's whole resistance is `ohms` with the resistors as they now are. */
void scale_set_leak(size_t i, double ohms, Circuit *circuit);

/* All that discharges neuron i's capacitor: its leak, and what the array and the other inputs load it with.
 */
double scale_leak_siemens(const Circuit *circuit, size_t i);
