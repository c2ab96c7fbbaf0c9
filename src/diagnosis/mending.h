/* A defect that the netlist suggests is named only once a simulation bears it out: the deck is simulated with
 * the defect and without it. The values are then measured on the mended deck, so that a short or a wrong
 * supply is not blamed on them. */
#pragma once

#include "diagnosis/defects.h"
#include "verify/deck_case.h"

/* A deck with its own check. It borrows from itself, so it must not be moved. */
typedef struct {
    DeckCase found;
    Plan plan;
    Verdict verdict;
    double error; /* the largest, in V; infinite if it cannot be simulated */
} Examined;

/* A zeroed value is empty. */
typedef struct {
    Defects defects;  /* those that are marked as mended are confirmed */
    Examined *mended; /* NULL if none is */
} Mending;

/* `network` has the start that was asked for. `verdict` is NULL for a deck that cannot be simulated. The
 * caller frees the mending, also on failure. */
bool mending_find(const Network *network, const Options *options, DeckCase *given, const Verdict *verdict,
                  const Monitor *monitor, Mending *mending, Error *error);
void mending_free(Mending *mending);

/* Adds the confirmed defects to the faults that were found in the mended deck. */
bool mending_add_faults(const Mending *mending, Faults *faults, Error *error);
