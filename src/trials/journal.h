/* Finished trials on disk, so that an interrupted study resumes. The first line names the study, and each
 * further one is [slot, entry]. Lines are only ever appended; one that was cut short is dropped. */
#pragma once

#include "trials/study.h"

/* A zeroed journal keeps nothing. */
typedef struct {
    char *path;
    FILE *stream;
    bool named; /* by the user; else it lies in the cache, and goes when the study is complete */
} Journal;

/* Puts what was saved into `results`. The caller closes the journal, also on failure. */
bool journal_open(Journal *journal, const Study *study, json_t *results, const Monitor *monitor,
                  Error *error);

/* A trial that was not simulated is not saved, so that it is tried again. */
bool journal_add(Journal *journal, size_t slot, json_t *entry, Error *error);

void journal_close(Journal *journal, bool complete);
