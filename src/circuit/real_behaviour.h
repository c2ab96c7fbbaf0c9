/* What the built-in real cell does with the values that it has, where its op-amps are fast and do not clip.
 */
#pragma once

#include "circuit/circuit.h"

/* Volts from the mid-rail, as the common parts make them. */
typedef struct {
    double upper_rail, lower_rail; /* both positive */
    double references[2];          /* at V = 1 and V = -1 */
    Diode diode;
} CommonVolts;

CommonVolts real_common_volts(const Circuit *circuit);

/* That of the first stage, but for the `siemens`. */
Surroundings real_surroundings(const Circuit *circuit, size_t i);

/* A stage that gives gain * its input + volts. */
typedef struct {
    double gain, volts;
} Linear;

/* From neuron i's output to its inverted output. */
Linear real_inversion(const Circuit *circuit, size_t i);

/* Adds neuron i's table, from u to V. Its outputs are about `spacing` apart, and nearer where the curve
 * bends. */
bool real_add_curve(const Circuit *circuit, const CommonVolts *common, size_t i, FirstStage stage,
                    double spacing, Curves *curves, Error *error);
