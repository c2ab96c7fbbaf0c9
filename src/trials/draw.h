/* One built specimen of a design: its parts and its start, drawn from the seed and its number alone. */
#pragma once

#include "circuit/circuit.h"
#include "model/recipe.h"

bool draw_start_is_random(const Options *options);

/* Turns the designed circuit into trial `number`, from 1, and gives the network that trial's start. */
bool draw_trial(const Options *options, const Recipe *recipe, size_t number, Network *network,
                Circuit *circuit, Error *error);
