/* The nodes and the other parts that a part's line names. */
#pragma once

#include "netlist/statement.h"

typedef struct {
    Span name;
    bool is_part; /* whose current it reads, or an inductor that it couples; else a node */
    bool is_pin;
} Reference;

/* A walk, in the order of the text:
 *
 *     for (References walk = references_of(statement); references_next(&walk, &reference);)
 */
typedef struct {
    const Statement *statement;
    Span rest;
    size_t words; /* taken so far, after the part's name */
    char inside;  /* 'v' or 'i' between the brackets of such a term, else 0 */
} References;

/* Whether the walk finds them all. It does not know a code model's pins, nor what "@" reads. */
bool references_are_known(const Statement *statement);

References references_of(const Statement *statement);
bool references_next(References *walk, Reference *reference);

/* Cuts the next "v(node)=value" off the text of an .ic or a .nodeset.  */
bool references_next_start(const Statement *statement, const char **rest, Span *node, Field *value);
