/* The schematics for editors, among a report's downloads. */
#pragma once

#include "circuit/circuit.h"
#include "spice/transient.h"

/* Writes items of a list. A schematic that cannot be offered gets a line that says why. */
bool schematics_offer(FILE *stream, const Circuit *circuit, const Transient *transient, Error *error);
