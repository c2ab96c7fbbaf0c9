/* The diagnosis of our own circuit and of a user's deck. Where the start cannot be set, each warns and makes
 * do with the one trajectory. The caller frees the faults' items. */
#pragma once

#include "diagnosis/diagnosis.h"
#include "spice/user_deck.h"

bool diagnose_circuit(const Network *network, const Circuit *circuit, const Plan *plan,
                      const Verdict *verdict, const Monitor *monitor, Faults *faults, Error *error);

/* Gives the deck's netlist the slots of its start. */
bool diagnose_deck(const Network *network, UserDeck *deck, const Options *options, const Plan *plan,
                   const Verdict *verdict, const Monitor *monitor, Faults *faults, Error *error);
