/* What `check` holds against the equations: our own circuit, the user's deck, or a record. */
#pragma once

#include "commands/job.h"
#include "verify/recording.h"

/* A zeroed value is empty. */
typedef struct {
    Subject subject;
    const char *path;  /* of the deck or the record; NULL for our own circuit */
    CellId parts;      /* of the deck or the record, and */
    Criteria criteria; /* what it is held to */
    Scales scales;
    bool start_is_observed;
    UserDeck deck;
    Recording recording;
} Checked;

/* Also makes the task's plan, and may set its network's start. The caller frees it, also on failure. */
bool checked_prepare(Task *task, Checked *checked);
void checked_free(Checked *checked);

/* Gives our own circuit a deck too, for the diagnosis. */
bool checked_load_own_deck(Task *task, Checked *checked);
