/* A KiCad schematic of ours has two op-amps in one symbol, and so its netlist has them in one instance.
 * Diagnosis and trials take op-amps one by one, so that instance is opened as the deck is read: XU1 becomes
 * XU1A and XU1B. */
#pragma once

#include "netlist/spice_text.h"

#define DUAL_OPAMP "hs_dual_opamp"
/* The field of a symbol of ours that says what its model stands for. Its value alone changes nothing. */
#define MODELLED_FIELD "Modelled"

enum { DUAL_OPAMP_PINS = 8 };

/* It acts only if the subcircuit is still nothing but instances between its pins. */
bool packages_open(SpiceText *text, Error *error);
