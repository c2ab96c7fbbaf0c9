/* From a wrong value of the equations to the parts of our circuit that set it. */
#pragma once

#include "diagnosis/faults.h"

/* Gives each fault that has no parts yet those of its value and of its rivals. `design` is a circuit or an
 * outline. `deck` is NULL, or the user's netlist, which may have kept our header and not our names. */
void faults_name_parts(const Netlist *design, const Netlist *deck, Faults *faults);
