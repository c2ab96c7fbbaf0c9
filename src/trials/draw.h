/* One built specimen of a design: its parts and its start, drawn from the seed and its number alone. */
#pragma once

#include "circuit/circuit.h"
#include "model/recipe.h"

/* Parts with tolerances are held to the tolerance of real parts, unless --tol says otherwise. */
bool draw_assume_tolerance(Settings *settings, Error *error);

bool draw_start_is_random(const Settings *settings);

/* Turns the designed circuit into trial `number`, from 1, and gives the network that trial's start. */
bool draw_trial(const Settings *settings, const Recipe *recipe, size_t number, Network *network,
                Circuit *circuit, Error *error);
