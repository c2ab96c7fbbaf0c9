/* Code round a bracketed array that may change it is an error: we read numbers, and calculate nothing. */
#pragma once

#include "formats/matrix/table.h"

/* The array is the part of the source's text from `start` up to `end`, and has been read into the grid. */
bool calculation_is_absent(const Source *source, size_t start, size_t end, const Grid *grid, Error *error);
