/* Drawing the resistors and capacitors whose values stand in the text: all those of a user's deck, and those
 * that a template adds to the design's. */
#pragma once

#include "netlist/netlist.h"
#include "options/options.h"

/* Counted once for each block that they stand in. */
typedef struct {
    size_t resistors, capacitors, opamps;
} LiteralCounts;

/* Marks them in the design, and warns of those that cannot be drawn. `source` names the netlist in a warning.
 */
bool literals_prepare(Netlist *design, const char *source, const Monitor *monitor, LiteralCounts *counts,
                      Error *error);

/* The column of the values that a resistor or a capacitor takes its own from, or SIZE_MAX. */
size_t literals_column_of(const Netlist *netlist, const Statement *statement);

/* Whether such parts take a value from that column. They are drawn one by one, so the column must stay as it
 * is. */
bool literals_use_column(const Netlist *netlist, size_t column);

bool literals_draw(const Options *options, size_t trial, Netlist *specimen, Error *error);
