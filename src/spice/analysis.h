/* The end of a deck, where the dialects differ: options, analysis and outputs. */
#pragma once

#include "spice/deck.h"

enum { PARTS_WORTH_KLU = 2000 }; /* about 45 densely connected neurons */

bool analysis_suits_klu(const Circuit *circuit);

void analysis_write(FILE *stream, const Deck *deck);

/* A source on a node of its own, with a corner soon after each of the inputs', and with `at_start` also one
 * at the first step. Nothing is written where none is needed. */
void analysis_write_idle_source(FILE *stream, const char *node, const Transient *transient,
                                double seconds_per_unit, bool at_start);
