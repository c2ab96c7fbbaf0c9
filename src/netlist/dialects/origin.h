/* Which program wrote a file. */
#pragma once

#include "netlist/card.h"

/* Refuses the file of a schematic editor or an encrypted model, and says what to give instead. */
bool origin_is_spice(const char *text, const char *path, Error *error);

/* The tool whose marks the file's text bears, or else `otherwise`. */
Tool origin_tool(const char *text, Tool otherwise);

/* Whether a deck's first line, which SPICE drops as its title, looks like a statement. */
bool origin_title_is_statement(Span line);
