/* The one way into a Netlist, for templates and for users' decks. */
#pragma once

#include "netlist/netlist.h"

typedef struct {
    SpiceKind kind;
    const char *path;
    const char *content; /* stands in for the file, unless it is NULL */
    SpiceHead *head;     /* NULL, or filled in */
    size_t run;          /* of a deck with .step, from 1; or 0 */
} NetlistSource;

/* Appends the source's statements to the block. A template's {names} must be in the vocabulary. */
bool netlist_read(Netlist *netlist, BlockId block, NetlistSource source, const Monitor *monitor,
                  Error *error);

/* Fills `statement` from a card that is to stand in the block, and takes over the card's text, also on
 * failure. The caller frees that text and the slots. */
bool statement_read(const Netlist *netlist, BlockId block, SpiceCard card, bool from_template,
                    Statement *statement, Error *error);

/* statement_read, to the end of the block. */
bool netlist_append(Netlist *netlist, BlockId block, SpiceCard card, bool from_template, Error *error);

/* Adds a slot that overlaps no other. */
bool statement_add_slot(Statement *statement, Slot slot, Error *error);
