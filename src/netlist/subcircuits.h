/* What a netlist's subcircuits are. Some are models of one bought part, and others are boxes of parts. */
#pragma once

#include "netlist/netlist.h"

enum { MOST_EXPANDED_STATEMENTS = 5000000 };

/* Gives each instance of an op-amp the kind PART_OPAMP. */
bool subcircuits_find_opamps(Netlist *netlist, Error *error);

/* Gives each instance of a box with resistors, capacitors or op-amps in it a definition of its own, whose
 * statements count as built. Then each of those parts can have its own value. `kept_whole` gets the names of
 * the subcircuits that have such parts and stay as they are, with commas between them. */
bool subcircuits_unshare(Netlist *netlist, Name *kept_whole, Error *error);
