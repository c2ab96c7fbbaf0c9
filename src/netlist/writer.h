/* From a Netlist to SPICE text. */
#pragma once

#include "netlist/part.h"

/* One statement, with its end of line. Lines from templates get aligned columns. */
void part_write(FILE *stream, const Part *part);

/* One copy of a block; `heading` comes first, if the copy is not empty. A comment goes with the statement
 * below it. `explained` is NULL, or has a flag for each statement, so that later copies do without their
 * comments. */
void parts_write(FILE *stream, Part walk, const char *heading, bool *explained);
