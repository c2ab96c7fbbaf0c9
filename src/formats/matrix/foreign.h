/* Files that hold matrices or problems in a form that is not read. Each is refused with a way to convert it.
 */
#pragma once

#include "formats/archive.h"

bool foreign_file_is_absent(const Bytes *bytes, const char *path, Error *error);

/* The caller puts the path before the message. */
bool foreign_archive_is_absent(const Archive *archive, Error *error);
