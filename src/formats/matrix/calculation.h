/* Signs that the code around a bracketed array changes it. We read numbers and calculate nothing, so these
 * are errors. */
#pragma once

#include "formats/matrix/table.h"

/* The array is the part of the source's text from `start` up to `end`, and has been read into the grid. */
bool calculation_is_absent(const Source *source, size_t start, size_t end, const Grid *grid, Error *error);
