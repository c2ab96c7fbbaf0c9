/* Which way an op-amp's feedback goes. */
#pragma once

#include "netlist/part.h"

/* Finds an op-amp outside the subcircuits whose output is joined to its + input and not to its - input, by a
 * wire or by one resistor or capacitor. subcircuits_find_opamps has seen the netlist. */
bool feedback_find_positive(const Netlist *netlist, Part *opamp);

/* Whether the node is a virtual ground: the - input of an op-amp with feedback to it. */
bool feedback_holds_node(const Netlist *netlist, const Name *node);
