/* Finds the names and the units of a table's columns in the lines above it. */
#pragma once

#include "formats/waves/preamble.h"
#include "formats/waves/table.h"

/* Sets the columns' labels. They stay empty if there is no heading. */
bool headings_read(const Preamble *above, WaveTable *table, Error *error);

/* Whether these lines end in what could be a heading, so that a new table follows. */
bool headings_are_likely(const Preamble *above);

/* A comment, a rule of dashes, or LTspice's note of a step. */
bool line_is_remark(Span line);
