/* An op-amp's input that nothing is joined to. In a simulation it may rest at 0 V, and the circuit then seems
 * to work. On a board it drifts to a rail. So it is a fault, whatever the trajectory shows. */
#pragma once

#include "diagnosis/faults.h"

/* Passes over an op-amp that a fault names already, and a spare one, whose output goes nowhere. */
bool open_inputs_find(const Netlist *deck, Faults *faults, Error *error);
