/* Expressions. What is constant is worked out here. The rest becomes the text of a formula for a B source, in
 * functions that every ngspice has. */
#pragma once

#include "netlist/dialects/translation.h"

/* How tightly an operator holds its operands. */
typedef enum {
    BINDS_OR = 1,
    BINDS_AND,
    BINDS_EQUALITY,
    BINDS_ORDER,
    BINDS_SUM,
    BINDS_PRODUCT,
    BINDS_POWER,
    BINDS_WHOLE
} Binding;

typedef struct {
    double number;    /* of a constant */
    const char *text; /* NULL for a constant */
    Binding binding;  /* of the text's weakest operator */
    bool is_truth;    /* 0 or 1 */
} Term;

static inline Term term_of(double number) {
    return (Term){.number = number};
}

static inline Term term_named(const char *text) {
    return (Term){.text = text, .binding = BINDS_WHOLE};
}

/* In brackets, if it binds less tightly than that. */
const char *term_text(Translation *t, Term term, Binding least);

/* A number for a deck, which reads back exactly. */
const char *number_text(Translation *t, double number);

Term term_voltage(Translation *t, const char *plus, const char *minus);
Term term_current(Translation *t, const Instance *instance, Span part);

/* The name of the voltage source through which the part's current flows. */
const char *ammeter_of(Translation *t, const Instance *instance, Span part);

/* Names, with commas between them, and their values. */
typedef struct {
    Span names;
    const Term *values;
} Arguments;

/* What names mean in an expression. */
typedef struct {
    Translation *t;
    Instance *instance;
    Arguments arguments;
    bool is_ours; /* the text is hopspice's, so that nothing of the deck's is visible */
} Scope;

/* Reads as much as makes an expression, and moves `at` past it. */
Term expression_read(const Scope *scope, const char **at);

/* The text must be one expression. It lies within a string. */
Term expression_whole(const Scope *scope, Span text);

/* Refuses a term that is not a finite constant. */
double term_constant(Translation *t, Term term);

/* A formula of ours, as in FORMULA(t, "v,r", "v/r", volts, ohms). */
Term formula(Translation *t, const char *names, const char *text, const Term *values);
#define FORMULA(t, names, text, ...) formula(t, names, text, (const Term[]){__VA_ARGS__})

/* functions.c */
enum { MOST_ARGUMENTS = 2001 };
Term function_call(const Scope *scope, Span name, const Term *values, size_t count);
Term function_power(const Scope *scope, Term base, Term exponent);
Term function_choice(Translation *t, Term condition, Term yes, Term no);

/* values[0] is looked up among the pairs that follow it. The ends are held. */
Term function_table(Translation *t, const Term *values, size_t count);

/* parameters.c */
Term parameter_value(const Scope *scope, Span name);
bool parameter_exists(Translation *t, Instance *instance, Span name);

/* Looks in the instance, and then in those that call it. `home` gets the one in which it is defined. */
Entry *entry_visible(Translation *t, Instance *instance, EntryKind kind, Span name, Instance **home);

/* Whether no .if leaves the card out. */
bool card_is_active(Translation *t, Instance *instance, size_t card);
