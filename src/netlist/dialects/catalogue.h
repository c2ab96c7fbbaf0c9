/* What a SPICE text defines, and where. Nothing is judged here, so a flaw in an unused model does no harm. */
#pragma once

#include "netlist/spice_text.h"

#define NO_CARD SIZE_MAX

typedef enum {
    ENTRY_SUBCIRCUIT,
    ENTRY_MODEL,
    ENTRY_PARAMETER,
    ENTRY_FUNCTION,
    ENTRY_START,  /* a node in an .ic */
    ENTRY_SENSED, /* a part whose current a formula reads */
} EntryKind;

typedef struct {
    EntryKind kind;
    size_t owner; /* the .subckt card around it, or NO_CARD */
    Span name;
    size_t card;
    Span text; /* a value; of a function, from its arguments on */

    /* What the reader last made of it, and in which instance. Instances count from 1. */
    size_t instance;
    double number;
    size_t variant, variant_count;
} Entry;

/* How a card stands among the others. */
typedef struct {
    size_t owner;
    size_t branch;  /* the .if, .elseif or .else that it depends on, or NO_CARD */
    size_t earlier; /* of such a card: the branch before it, or NO_CARD */
    size_t end;     /* of a .subckt: its .ends, or NO_CARD if it has none */
} Standing;

/* A zeroed value is empty. It borrows the text. */
typedef struct {
    const SpiceText *text;
    Standing *standings; /* [text->count] */
    Entry *entries;      /* sorted by kind, owner, name and card */
    size_t count, capacity;
    size_t stray_end; /* the first .ends that closes nothing, or NO_CARD */
} Catalogue;

/* The caller frees it, also on failure. */
bool catalogue_make(const SpiceText *text, Catalogue *catalogue, Error *error);
void catalogue_free(Catalogue *catalogue);

/* The first of the entries with that name; the others follow it. */
Entry *catalogue_find(const Catalogue *catalogue, EntryKind kind, size_t owner, Span name, size_t *count);

/* Cuts the next "name = value" off the front. The value may hold blanks, and the name may end in "(...)". */
bool assignment_next(Span *rest, Span *name, Span *value);

/* The words between a .subckt's name and its parameters, or between an instance's name and its parameters. */
Span card_pins(const SpiceCard *card, Span *parameters);

bool card_opens_subcircuit(const SpiceCard *card);
