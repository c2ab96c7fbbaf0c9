/* From the SPICE of LTspice, PSpice, KiCad, Qucs-S or ngspice to plain SPICE, which every ngspice reads
 * alike.
 *
 * Parameters, functions and conditions are worked out here. A subcircuit is written once for each set of
 * values that it is used with, and one that is not used is not read at all. docs/dialects.md lists what is
 * understood. */
#pragma once

#include "netlist/dialects/catalogue.h"

/* These replace the text's cards. Each new card has the file and line of the one that it came from. */

/* `run` chooses among those of .step; 0 is the first, with a note. */
bool plain_deck(SpiceText *text, size_t run, const Monitor *monitor, Error *error);

/* One subcircuit of a library, by its .subckt card, and all that it needs. It keeps its name, made plain. */
bool plain_subcircuit(SpiceText *text, size_t card, const Monitor *monitor, Error *error);

enum { LONGEST_PLAIN_NAME = 120 };

/* names.c: what a name of a part or a node becomes. False if it is too long. */
bool name_make_plain(Span name, char plain[LONGEST_PLAIN_NAME + 1]);

/* Between a subcircuit's name and the number of a further version of it. */
#define VARIANT_MARK "__"

/* In the source that holds a capacitor at its IC=, the volts follow this, and are a word of their own. */
#define START_VOLTS_OPENING "-( "
