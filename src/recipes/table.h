/* The way from a network's recipe to the functions of its type. */
#pragma once

#include "recipes/type.h"

/* For RECIPE_NONE, a type that is all zero. */
const RecipeType *recipe_type(RecipeKind kind);

/* For a document that has been read from a file, before anything else uses its recipe. */
bool recipe_validate(const Document *document, Error *error);

bool readout_take(const Network *network, const Recipe *recipe, const double *outputs, Readout *readout,
                  Error *error);
