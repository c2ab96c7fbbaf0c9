/* Reading one card from left to right. Commas and brackets separate its fields, as blanks do. */
#pragma once

#include "netlist/dialects/expression.h"

typedef struct {
    Translation *t;
    Instance *instance;
    Cards *cards;     /* where its plain lines go */
    Span part;        /* its first word */
    const char *name; /* the same, made plain */
    const char *at;
} Line;

/* Makes the card the current one, and reads its first word. */
Line line_open(Translation *t, Instance *instance, size_t card);
Scope line_scope(const Line *line);

bool line_is_done(Line *line);

/* Refuses whatever is left. */
void line_close(Line *line);

/* The next field, without moving on. Braces, quotes and a function's brackets keep it together. */
Span line_peek(Line *line);
Span line_word(Line *line);

/* Passes over one of the keywords "a|b", and an = after it. A bracket may follow without a blank. */
bool line_takes(Line *line, const char *keywords);

/* Whether the next field is such a keyword, and an = follows it. NULL stands for any keyword. */
bool line_has_label(Line *line, const char *keywords);

/* Whether the next field is a number, an expression or a parameter. */
bool line_has_value(Line *line);

Term line_term(Line *line);
double line_number(Line *line);

/* A part's own value, after which a comma and a digit can only be a decimal comma. */
Term line_main_value(Line *line);

/* An expression that may hold blanks. */
Term line_expression(Line *line);

const char *line_node(Line *line);

/* The part's first node. If a formula reads the part's current, an ammeter is put there. */
const char *line_first_node(Line *line);

/* A node of our own inside the part. */
const char *line_inner_node(Line *line, const char *purpose);

/* Reads the "name=value" and flags up to the end. Those in `wanted` ("a|b") go to `values`, where the others
 * stay as they are. Those in `passed` are returned as text for ngspice; NULL passes any. Data that cannot
 * change a transient are dropped, and the rest is refused. */
const char *line_attributes(Line *line, const char *wanted, double *values, const char *passed);

/* The rest as it stands, but with numbers for what is in braces. */
const char *line_verbatim(Line *line);

/* Writes the part as a B source. `kind` is 'V' or 'I'. */
void line_emit_formula(Line *line, const char *plus, const char *minus, char kind, Term term);
