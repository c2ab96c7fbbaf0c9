/* The one size that all pictures of a network share. */
#pragma once

#include "model/recipe.h"

/* Takes the size of a first picture, and holds later ones to it. */
bool pictures_fit(Patterns *patterns, size_t rows, size_t columns, Error *error);
