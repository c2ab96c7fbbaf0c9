/* Black-and-white pictures: text, rows of numbers, saved arrays, PBM, PGM and PNG. */
#pragma once

#include "base/files.h"
#include "formats/matrix/table.h"
#include "model/recipe.h"

/* Appends the file's pictures. If the patterns have a size, the pictures must fit it; `size_is_stated` says
 * that the user gave it, so that it may be used to divide the text. Saved arrays are read only with
 * `options`. */
bool pictures_read(const char *path, const ReadOptions *options, bool size_is_stated, Patterns *patterns,
                   Error *error);

/* Takes the size of a first picture, and holds later ones to it. */
bool pictures_fit(Patterns *patterns, size_t rows, size_t columns, Error *error);

/* image.c: dark is on. */
bool image_detect(const Bytes *bytes);
bool image_read(const Bytes *bytes, Span name, Patterns *patterns, Error *error);

/* text_picture.c: the text is decoded. `name` is for a single picture that has none. */
bool text_picture_read(Span text, const char *path, Span name, bool size_is_stated, Patterns *patterns,
                       Error *error);
