/* The likeliest cause of a departure of hopspice's own circuit, without a further run of ngspice. */
#pragma once

#include "verify/prediction.h"

typedef enum {
    CAUSE_NONE,
    /* Of the design: */
    CAUSE_SHAPER,
    CAUSE_PAIR,
    CAUSE_CELL_CURVE,
    CAUSE_ROUNDING,
    CAUSE_OFFSET,
    CAUSE_BIAS_CURRENT,
    CAUSE_TEMPERATURE,
    /* Of a crossbar: one for each Flaw, in their order. */
    CAUSE_OF_CROSSBAR,
    CAUSE_LAST_OF_CROSSBAR = CAUSE_OF_CROSSBAR + FLAW_COUNT - 1,
    /* Of what predictions do not know: */
    CAUSE_BANDWIDTH,
    CAUSE_CLIPPING,
    CAUSE_VENDOR_MODEL,
    CAUSE_CELL_LIMITS,
    CAUSE_TEMPLATES,
    CAUSE_SIMULATOR,
    /* Of the build: */
    CAUSE_RESISTORS,
    CAUSE_CAPACITORS,
    CAUSE_SUPPLY,
    CAUSE_DRAWN_PARTS,
    CAUSE_COUNT
} CauseId;

typedef struct {
    const char *name; /* as in the budget */
    const char *words, *remedy;
} CauseWords;

extern const CauseWords cause_words[CAUSE_COUNT];

typedef struct {
    CauseId cause;
    double effect; /* in V */
} Explanation;

/* Keeps the cause if its effect is the largest so far. */
void explanation_consider(Explanation *best, CauseId cause, double effect);

/* Takes the causes away one after another, and finds the one that changes most up to `time`. `verdict` may be
 * NULL. */
bool explain_departure(const Baseline *baseline, const Circuit *circuit, const Verdict *verdict, double time,
                       Explanation *best, Error *error);

/* That of the amplifier's own curve, which is not g. */
CauseId cause_of_curve(const CircuitSpec *spec);

/* What may make the simulated circuit differ from its prediction. CAUSE_SIMULATOR if nothing else can. */
CauseId explain_unpredicted(const Circuit *circuit, const Verdict *verdict);
