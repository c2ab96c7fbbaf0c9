/* Options whose value is a vector: one number for all neurons, a list, or a file. */
#pragma once

#include "options/options.h"

bool vector_resolve(const Options *options, OptionId id, size_t n, double *values, Error *error);
