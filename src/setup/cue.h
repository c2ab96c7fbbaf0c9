/* Starts in a problem's own terms: pattern:NAME, a blend of patterns, a picture file, angle:DEGREES. */
#pragma once

#include "model/recipe.h"
#include "options/options.h"

/* Fills cue [n] on the scale of ±1, with --flip and --hide applied, if the option's value is a cue. */
bool cue_resolve(const Options *options, OptionId id, const Recipe *recipe, size_t n, double *cue,
                 bool *is_cue, Error *error);
