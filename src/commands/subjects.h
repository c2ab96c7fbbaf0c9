/* What `check` holds against the equations: our own circuit, the user's deck, or a record. */
#pragma once

#include "captures/measurement.h"
#include "commands/job.h"
#include "diagnosis/mending.h"

/* A zeroed value is empty. */
typedef struct {
    Subject subject;
    const char *path; /* of the deck or the record; NULL for our own circuit */
    Scales scales;
    PartTolerances tolerances;
    bool start_is_observed;
    DeckCase deck_case;
    bool has_tried_deck; /* it was read and the options suit it, so a later failure is the circuit's */
    bool is_broken;      /* it cannot be simulated, so the verdict's figures are those of the mended deck */
    Mending mending;
    Measurement measurement;
} Checked;

/* Except for records, it also makes the task's plan, and may set its network's start. The caller frees it,
 * also on failure. */
bool checked_prepare(Task *task, Checked *checked);
void checked_free(Checked *checked);
