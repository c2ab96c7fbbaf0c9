/* Which way an op-amp's feedback goes. */
#pragma once

#include "netlist/part.h"

/* Finds an op-amp outside the subcircuits whose output is joined to its + input and not to its - input, by a
 * wire or by one resistor or capacitor. subcircuits_find_opamps has seen the netlist. */
bool feedback_find_positive(const Netlist *netlist, Part *opamp);
