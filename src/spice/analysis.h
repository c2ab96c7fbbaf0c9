/* The end of a deck, where the dialects differ: options, analysis and outputs. */
#pragma once

#include "spice/deck.h"

void analysis_write(FILE *stream, const Deck *deck);
