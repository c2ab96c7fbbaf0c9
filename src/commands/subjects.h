/* What `check` holds against the equations: our own circuit, the user's deck, or a record. */
#pragma once

#include "commands/job.h"
#include "verify/deck_case.h"
#include "verify/recording.h"

/* A zeroed value is empty. */
typedef struct {
    Subject subject;
    const char *path; /* of the deck or the record; NULL for our own circuit */
    Scales scales;
    bool start_is_observed;
    DeckCase deck_case;
    Recording recording;
} Checked;

/* Also makes the task's plan, and may set its network's start. The caller frees it, also on failure. */
bool checked_prepare(Task *task, Checked *checked);
void checked_free(Checked *checked);
