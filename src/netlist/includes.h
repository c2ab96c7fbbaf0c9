/* Finding the file of an .include or a .lib, which may have been written on Windows. */
#pragma once

#include "netlist/card.h"

/* The name on the card, with or without quotes. `section` gets what follows it. */
Span include_name(const SpiceCard *card, Span *section);

/* Sets `path` to the file, for the caller to free, or to NULL if there is none. Letter case may differ. Where
 * the name's folders lead nowhere, the file is looked for beside `from`, and `is_moved` says so. */
bool include_find(const char *from, Span name, char **path, bool *is_moved, Error *error);

/* The name without its folders. */
Span include_base_name(Span name);

/* Whether it is a file that a tool brings with it, and names in a netlist unasked. */
bool include_is_standard(Span name);
