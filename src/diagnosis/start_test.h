/* A start that is written into a deck need not take: a source or an IC= may override an .ic. */
#pragma once

#include "spice/user_deck.h"

typedef struct {
    size_t count; /* of neurons that do not follow the start */
    size_t first;
} Unmoved;

/* Runs the deck for an instant from two opposite starts. Where the state nodes are known, each must keep the
 * volts that it was given. Otherwise each output must respond. */
bool start_test(const UserDeck *deck, const Transient *planned, Unmoved *unmoved, Error *error);
