/* One built specimen of a design: its parts and its start, drawn from the seed and its number alone. */
#pragma once

#include "circuit/circuit.h"
#include "model/recipe.h"

bool specimen_start_is_random(const Options *options);

/* Fills start [n] for trial `number`, from 1. */
bool specimen_draw_start(const Options *options, const Recipe *recipe, size_t number, const Network *network,
                         double *start, Error *error);

/* Turns the designed circuit into that trial's. The network has the trial's start, and literals_prepare has
 * seen the design. */
bool specimen_draw_parts(const Options *options, size_t number, const Network *network, Circuit *circuit,
                         Error *error);
