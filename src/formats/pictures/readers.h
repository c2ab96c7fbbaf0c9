/* The readers behind pictures_read. `name` is for a single picture that has none of its own. */
#pragma once

#include "base/files.h"
#include "formats/pictures/picture_size.h"

/* In images, dark is on. The caller puts the path before their messages. */
bool netpbm_detect(const Bytes *bytes);
bool netpbm_read(const Bytes *bytes, Span name, Patterns *patterns, Error *error);

bool png_file_detect(const Bytes *bytes);
bool png_file_read(const Bytes *bytes, Span name, Patterns *patterns, Error *error);

/* The text is decoded. */
bool text_picture_read(Span text, const char *path, Span name, bool size_is_stated, Patterns *patterns,
                       Error *error);
