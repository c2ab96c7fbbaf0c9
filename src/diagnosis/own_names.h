/* A user's deck or schematic has names of its own for the parts. The faults are given those. */
#pragma once

#include "diagnosis/faults.h"

/* For a deck from elsewhere: finds each neuron's weights, bias, leak and capacitor by following the
 * connections back from its output. Where they leave a doubt, a fault gets no part. */
bool faults_find_parts(const Netlist *deck, Faults *faults, Error *error);

/* A schematic's U1 is XU1 in its netlist. This takes the letter away again, in the parts and in the remarks.
 */
void faults_use_references(const Netlist *deck, Faults *faults);
