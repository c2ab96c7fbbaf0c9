/* matio reads a level 5 file that is cut short or damaged without a word, and makes up the rest. So the
 * frames round its variables are checked first. A file of version 7.3 has none, and passes. */
#pragma once

#include "base/text.h"

/* Every variable lies whole in the file. */
bool mat_frames_are_whole(Span file, Error *error);

/* Variable `index` of a whole file, if compressed, has the right checksum and a size within the limit. */
bool mat_frame_unpacks(Span file, size_t index, Error *error);
