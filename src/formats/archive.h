/* Zip files in memory, through libzip. */
#pragma once

#include "base/files.h"

typedef struct Archive Archive;

/* Borrows the bytes. NULL on failure, which may be closed too. */
Archive *archive_open(const Bytes *bytes, Error *error);
void archive_close(Archive *archive);

/* NULL past the last member. */
const char *archive_name(const Archive *archive, size_t index);
bool archive_has(const Archive *archive, const char *name);

/* A member, or at most its first `head` bytes if that is not 0. The caller frees the data, also on failure.
 */
bool archive_read(const Archive *archive, const char *name, size_t head, Bytes *bytes, Error *error);
