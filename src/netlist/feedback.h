/* Which way an op-amp's feedback goes. */
#pragma once

#include "netlist/part.h"

/* Walks on to the next op-amp whose output is joined to its + input and not to its - input, by a
 * wire or by one resistor or capacitor. subcircuits_find_opamps has seen the netlist. */
bool feedback_next_positive(Part *opamp);

/* Whether the node is a virtual ground: the - input of an op-amp with feedback to it. */
bool feedback_holds_node(const Netlist *netlist, const Name *node);
