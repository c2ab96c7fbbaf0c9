/* Mistakes that a deck's netlist suggests, each with the edits that would mend it. */
#pragma once

#include "diagnosis/faults.h"
#include "netlist/part.h"
#include "spice/user_deck.h"

typedef enum { EDIT_WORD, EDIT_TAIL, EDIT_REMOVE, EDIT_ADD } EditKind;

typedef struct {
    EditKind kind;
    size_t defect;
    const Statement *statement; /* of the deck; NULL for EDIT_ADD */
    size_t word;                /* it is replaced; with EDIT_TAIL, so is all that follows */
    char *text;
} Edit;

/* What the simulation must show before a defect is named. */
typedef enum {
    PROOF_EFFECT,      /* it departs from a design that is known: mending changes the behaviour */
    PROOF_HARM,        /* it may be a probe or a load: mending changes the behaviour by half the tolerance */
    PROOF_IMPROVEMENT, /* it may be meant: mending brings the circuit far nearer to the equations */
    PROOF_CURE,        /* it is only a guess: mending makes the circuit pass, or quarters its error */
} Proof;

typedef struct {
    Fault fault;
    Proof proof;
    const Statement *designed; /* the outline's part that it is about, or NULL */
    bool guesses_a_value;      /* so the mended neuron's own values say nothing of the deck's */
    bool is_mended;            /* in the deck that defects_mend makes */
} Defect;

/* A zeroed value is empty. */
typedef struct {
    Defect *items;
    size_t count, capacity;
    Edit *edits;
    size_t edit_count, edit_capacity;
} Defects;

/* The remark is what is wrong, in words. Returns NULL on failure. The pointer holds until the next call. */
Defect *defects_add(Defects *defects, Suspect place, Proof proof, Error *error, const char *remark, ...)
    PRINTF_LIKE(5, 6);

/* The edit's text is made from the format. */
bool defects_edit(Defects *defects, const Defect *defect, Edit edit, Error *error, const char *format, ...)
    PRINTF_LIKE(5, 6);

/* Defect `kept` takes over the edits of a later one, which is removed. */
void defects_join(Defects *defects, size_t kept, size_t removed);

void defects_free(Defects *defects);

/* A copy of the deck with the edits of the defects that are marked as mended. It must not outlive the deck.
 * The caller frees it, also on failure. */
bool defects_mend(const Defects *defects, const UserDeck *deck, UserDeck *mended, Error *error);

/* At most this is a short: a solder bridge, a wire, or a value whose prefix was mistaken. */
static const double SHORT_OHMS = 100;

/* Whether the part is such a resistor, a source of 0 V or an inductor. */
bool part_is_a_short(const Part *part);

/* wiring.c: what differs between a deck of ours and the outline of its circuit. */
bool wiring_find_defects(const UserDeck *deck, const Circuit *outline, PartTolerances tolerances,
                         Defects *defects, Error *error);

/* pitfalls.c: what looks wrong in any deck. Its op-amps must have been found. */
bool pitfalls_find_defects(const UserDeck *deck, const Options *options, Defects *defects, Error *error);
