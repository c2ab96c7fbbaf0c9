/* The state of turning a tool's SPICE into plain SPICE; plain.h is the way in.
 *
 * The first failure is kept, and every function here may be called after it. So a reader of a line goes on as
 * if all were well, and only loops need to look at `failed`. */
#pragma once

#include "netlist/dialects/catalogue.h"

typedef struct {
    SpiceCard *items;
    size_t count, capacity;
} Cards;

/* One instance of a subcircuit, or the circuit itself. */
typedef struct Instance {
    size_t id;               /* from 1 */
    size_t definition;       /* its .subckt card, or NO_CARD */
    struct Instance *caller; /* or NULL */
    size_t card;             /* the line that calls it */
    Span arguments;          /* the parameters on that line */
    bool has_ground_pin;     /* a pin named gnd, which is not the ground */
    size_t helper_count;     /* of the nodes that were made up for formulas */
    Cards cards;             /* what it has become so far */
} Instance;

/* What a .step sets in this run. */
typedef struct {
    EntryKind kind; /* ENTRY_PARAMETER, or ENTRY_SENSED for a source */
    Span name;
    double value;
} Stepped;

enum { MOST_STEPS = 3 };

typedef struct {
    const Catalogue *catalogue;
    const Monitor *monitor;
    Error *error;
    bool failed;

    const SpiceCard *card; /* the one being read */
    Instance *top;
    Cards definitions; /* the subcircuits and models that have been needed */
    bool is_library;

    double celsius;
    double step_seconds, stop_seconds; /* of the deck's .tran, or 0 */
    bool skips_operating_point;        /* uic */
    Stepped stepped[MOST_STEPS];
    size_t stepped_count;

    size_t instance_count, variant_count;
    size_t work;
    int depth;
    void *said, *variants; /* trees of search.h */
    char **scratch;
    size_t scratch_count, scratch_capacity;
    const SpiceCard *first_dropped;
    char dropped[200]; /* the attributes that were left out */
} Translation;

/* Fails, at the current card. */
void refuse(Translation *t, const char *format, ...) PRINTF_LIKE(2, 3);

/* Whether this is the first time that the text comes. */
bool is_first_time(Translation *t, const char *text);

/* Warns at the current card, once for each format. */
void note(Translation *t, const char *format, ...) PRINTF_LIKE(2, 3);

/* An attribute that has no effect on a transient. They are listed together at the end. */
void note_dropped(Translation *t, Span attribute);

/* Text that lasts until scratch_release goes back to a count from before it. Never NULL. */
const char *scratch(Translation *t, const char *format, ...) PRINTF_LIKE(2, 3);
void scratch_release(Translation *t, size_t count);

/* Counts work and nesting against their limits. Each descend that succeeds needs an ascend. */
bool spend(Translation *t, size_t work);
bool descend(Translation *t);
void ascend(Translation *t);

/* Adds a line that stands for the current card, or one that only helps it. */
void emit(Translation *t, Cards *cards, const char *format, ...) PRINTF_LIKE(3, 4);
void emit_copy(Translation *t, Cards *cards, Span text);
void emit_helper(Translation *t, Cards *cards, const char *format, ...) PRINTF_LIKE(3, 4);

/* Moves the cards to the end of `to`, at that depth. */
void cards_move(Translation *t, Cards *to, Cards *from, int depth);
void cards_free(Cards *cards);

/* A name of a part or a node that ngspice takes whole. */
const char *plain_name(Translation *t, Span name);
const char *plain_node(Translation *t, const Instance *instance, Span name);
