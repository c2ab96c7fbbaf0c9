/* Whole files in and out. */
#pragma once

#include "base/text.h"

#include <signal.h>

/* Owned bytes, followed by a NUL that the length leaves out. */
typedef struct {
    char *data;
    size_t length;
} Bytes;

bool file_read(const char *path, Bytes *bytes, Error *error);

/* `path` as seen from the folder of the file `from`, which may be NULL. */
char *file_resolve(const char *from, const char *path, Error *error);

/* Cuts FILE#PART down to the file, and returns the part; NULL if the whole names a file or has no #. */
char *file_cut_part(char *path);

const char *file_base_name(const char *path);
bool file_is_same(const char *first, const char *second);

/* Holds back the signals that end a process, so that a temporary name is never left behind. */
void signals_hold(sigset_t *previous);
void signals_release(const sigset_t *previous);

/* Writes to a temporary name and renames it: the old file stays whole unless the new one is. */
bool file_write(const char *path, Writer *writer, const void *subject, Error *error);
