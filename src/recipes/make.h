/* Networks from problems. */
#pragma once

#include "recipes/making.h"

/* Fills the document with the weights, sound settings, and what the readout needs. The given settings win
 * over the recipe's, and are kept in the document. The caller frees the document. */
bool recipe_make(const char *name, const Making *making);
