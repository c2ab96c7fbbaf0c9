/* Black-and-white pictures: text, rows of numbers, saved arrays, PBM, PGM and PNG. */
#pragma once

#include "base/files.h"
#include "formats/matrix/table.h"
#include "formats/pictures/picture_size.h"

/* Appends the file's pictures. If the patterns have a size, the pictures must fit it.
 * `size_is_stated` says that the user gave that size, so that it may be used to divide the text.
 * Saved arrays are read only with `options`. */
bool pictures_read(const char *path, const ReadOptions *options, bool size_is_stated, Patterns *patterns,
                   Error *error);
