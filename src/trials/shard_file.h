/* One file given to merge: the JSON of a shard, or its checkpoint.
 * Shard K of N holds the runs K - 1, K - 1 + N, ..., counted from 0. */
#pragma once

#include "trials/head.h"

typedef struct {
    const char *path;
    json_t *json; /* holds the strings of `head` */
    StudyHead head;
} ShardFile;

typedef struct {
    size_t run;
    size_t position; /* in the order of reading, since a checkpoint may hold a run twice */
    json_t *entry;
} StoredRun;

/* The runs of all files, as they were read. It holds a reference to each entry. */
typedef struct {
    StoredRun *items;
    size_t count, capacity;
} StoredRuns;

/* Reads the file at `path`, and adds its runs to `runs`. The caller releases `file->json`, also on failure.
 */
bool shard_file_read(const char *path, ShardFile *file, StoredRuns *runs, Error *error);

void stored_runs_free(StoredRuns *runs);
