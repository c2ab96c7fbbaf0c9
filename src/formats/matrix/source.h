/* The text that a table of numbers is read from. */
#pragma once

#include "base/text.h"

/* Decoded text, and where it stands. */
typedef struct {
    Span text;
    const char *path;
    long first_line;
} Source;

/* True for a line that starts with #, %, //, ! or a Markdown fence. */
bool is_comment_line(Span line);

/* Fails where the last line has no end, and its last value lacks digits that the lines above have. */
bool table_ends_whole(Span text, const char *path, Error *error);
