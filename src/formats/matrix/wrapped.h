/* A matrix that is too wide for the screen is printed in blocks of columns, one below the other. MATLAB and
 * Octave put "Columns 1 through 8" above each block. pandas and R repeat the labels of the rows. */
#pragma once

#include "formats/matrix/source.h"

/* Appends the rows of the later blocks to those of the first, which keep their lines. The new text is
 * `*owned`, for the caller to free. Other text stays as it is. */
bool wrapped_join(Source *source, char **owned, Error *error);
