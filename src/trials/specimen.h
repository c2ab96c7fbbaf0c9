/* One built specimen of a design: its parts and its start, drawn from the seed and its number alone. */
#pragma once

#include "circuit/circuit.h"
#include "model/recipe.h"
#include "trials/literals.h"
#include "trials/tolerances.h"
#include "verify/deck_case.h"

bool specimen_start_is_random(const Options *options);

/* Of the start and the noise of trial `number`. */
uint64_t specimen_seed(const Options *options, size_t number);

/* Fills start [n] for trial `number`, from 1. */
bool specimen_draw_start(const Options *options, const Recipe *recipe, size_t number, const Network *network,
                         double *start, Error *error);

/* Whether each trial has a start or a noise of its own. */
bool specimen_has_own_network(const Options *options);

/* Gives the network those of that trial. The caller frees the variant, also on failure. */
bool specimen_draw_network(const Options *options, const Recipe *recipe, size_t number,
                           const Network *network, Network *variant, Error *error);

/* `design` is NULL for a user's deck. */
Tolerances specimen_tolerances(const Options *options, const Circuit *design);

/* --offset-tol, or else the op-amp's typical offset. */
double specimen_offset_bound(const Options *options, const Circuit *design);

/* Turns the designed circuit into that trial's. The network has the trial's start, and literals_prepare has
 * seen the design. */
bool specimen_draw_parts(const Options *options, size_t number, const Network *network, Circuit *circuit,
                         Error *error);

/* literals_prepare for a user's deck. Refuses one in which there is nothing to draw. */
bool specimen_prepare_deck(UserDeck *deck, const Monitor *monitor, LiteralCounts *counts, Error *error);

/* Turns the netlist of such a deck into that trial's. Its start stays as it is. */
bool specimen_draw_deck(const Options *options, size_t number, Netlist *specimen, Error *error);
