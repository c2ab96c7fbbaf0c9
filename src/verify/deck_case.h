/* The deck of --deck, and what it is to be held to. */
#pragma once

#include "spice/user_deck.h"
#include "verify/check.h"

/* A zeroed value is empty. */
typedef struct {
    UserDeck deck;
    CellId parts;
    Criteria criteria;
    PartTolerances tolerances;
    double *observed_start; /* [n] or NULL, if the deck is held to the network's own start */
    Network network;        /* with that start; borrows */
} DeckCase;

/* Reads the deck. `drawn` tells that its parts will be. The caller frees the case, also on failure. */
bool deck_case_load(const Network *network, const Options *options, bool drawn, const Monitor *monitor,
                    DeckCase *found, Error *error);

/* Those in which options are idle, as a sum of Circumstance. */
unsigned deck_case_circumstances(const DeckCase *found);

/* Finds the scales and the start, and plans the simulation. The caller frees the plan, also on failure. */
bool deck_case_plan(const Options *options, const Monitor *monitor, DeckCase *found, Plan *plan,
                    Error *error);

void deck_case_free(DeckCase *found);

Subject subject_of_deck(const UserDeck *deck);
