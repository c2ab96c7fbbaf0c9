/* The scales of a deck or a record from elsewhere. */
#pragma once

#include "spice/header.h"

/* The options win over a deck's header. What neither gives is as in our own circuit for these options, so
 * that its waveforms need nothing more. */
bool scales_find(const Network *network, const Options *options, CellId parts, const DeckHeader *header,
                 Scales *scales, Error *error);

/* For a circuit with no header of ours. */
void scales_warn_if_assumed(const Options *options, Scales scales, const Monitor *monitor);
