/* From the lines of a SPICE file to its statements. */
#pragma once

#include "netlist/card.h"

typedef struct {
    Span rest;
    long next_line;
} Lines;

/* Joins the next statement into `card`, whose text stays NULL at the end of the file. A "*#" line is a
 * statement. `as_written` keeps the line breaks, and makes a card of each comment between statements. */
bool lines_next_statement(Lines *lines, bool as_written, SpiceCard *card, Error *error);
