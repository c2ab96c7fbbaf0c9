/* From the bytes of a text file, as any editor or spreadsheet saved them, to plain UTF-8. */
#pragma once

#include "base/files.h"

/* Replaces `bytes` by UTF-8 without a byte-order mark, with '\n' line ends, and with ASCII for Unicode's
 * minus signs, spaces and full-width brackets. Bytes that are not UTF-8, UTF-16 or UTF-32 are read as
 * Windows-1252. */
bool decode_text(Bytes *bytes, const char *path, Error *error);

/* file_read, then decode_text. The caller frees `text->data`, also on failure. */
bool decode_file(const char *path, Bytes *text, Error *error);
