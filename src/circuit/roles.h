/* What the parts of our circuit are for, and what people call them. */
#pragma once

#include "circuit/circuit.h"
#include "netlist/part.h"

/* Most roles come from the values that a template's line names. This adds those that follow from the wiring.
 */
void roles_complete(Circuit *circuit);

/* The part's value or type as the deck has it, but with a model's name in people's words: "TL072", "1N4148".
 */
Name part_type(const Circuit *circuit, const Part *part);
