/* A deck's lines on one level: the subcircuits that may hide some of the resistor network are opened. */
#pragma once

#include "base/lexicon.h"
#include "netlist/part.h"

/* A line is either a statement of the deck, or was made from one in an opened subcircuit. It then
 * has the names that ngspice would give it, such as r.x1.r2 and x1.node, and its deviation is in its value.
 */
typedef struct {
    size_t index;      /* of the statement in the deck */
    Statement *opened; /* or NULL */
} DeckLine;

typedef struct {
    size_t first, last; /* its .subckt and its .ends */
    bool is_worth_opening, can_open, is_used;
} Definition;

/* A zeroed value is empty. It borrows the deck's text. */
typedef struct {
    DeckLine *lines;
    size_t count, capacity;
    Lexicon subcircuits, globals;
    Definition *definitions; /* of each of the subcircuits */
    size_t definition_capacity;
    bool has_shut_a_box; /* that was worth opening */
} Boxes;

/* The caller frees the boxes, also on failure. */
bool boxes_open(const Netlist *deck, Boxes *boxes, Error *error);
void boxes_free(Boxes *boxes);

/* The statement of that index. */
Part deck_part(const Netlist *deck, size_t index);

const Statement *deck_line_statement(const Netlist *deck, DeckLine line);

/* For its fields, and not for its deviation. */
Part deck_line_part(const Netlist *deck, DeckLine line);
void deck_line_write(FILE *stream, const Netlist *deck, DeckLine line);

/* Whether it is an .ic or a .nodeset. */
bool statement_sets_start(const Statement *statement);
