/* From a wrong value of the equations to the parts of our circuit that set it. */
#pragma once

#include "diagnosis/counterparts.h"

/* Gives each fault that has no parts yet those of its value and of its rivals. `design` is a circuit or an
 * outline. `deck` is NULL, or has the names that the parts have in a user's deck. */
void faults_name_parts(const Netlist *design, const Counterparts *deck, Faults *faults);
