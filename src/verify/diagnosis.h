/* Naming what is wrong with a circuit, from its behaviour alone. */
#pragma once

#include "spice/user_deck.h"
#include "verify/check.h"
#include "verify/faults.h"
#include "verify/windows.h"

enum { MOST_DIAGNOSED_NEURONS = 200 };

/* Runs the deck from many starts, and fits the parameters that it really has. Turns the deck's knobs. The
 * caller frees the faults' items. */
bool diagnose_deck(const Network *network, UserDeck *deck, const Plan *plan, const Verdict *verdict,
                   const Monitor *monitor, Faults *faults, Error *error);

/* From the one trajectory of the subject. */
bool diagnose_trajectory(const Network *network, Subject subject, const Plan *plan, const Verdict *verdict,
                         Faults *faults, Error *error);

/* symptoms.c: amplifiers that are stuck, clip or oscillate. `windows` may be NULL. */
bool symptoms_find(const Network *network, const Windows *windows, const Verdict *verdict, Faults *faults,
                   Error *error);
