/* The bound of --timeout on solving the equations. */
#pragma once

#include "base/error.h"

/* A zeroed value never passes. */
typedef struct {
    double limit_seconds;
    double at; /* on monitor_clock */
} Deadline;

/* `spent_seconds` of the limit have gone on an earlier part of the same work. */
Deadline deadline_start(double limit_seconds, double spent_seconds);

/* Fails once it has passed, or the command is cancelled. `time` is how far the solution has come, and
 * `remedy` what would speed it up. */
bool deadline_holds(Deadline deadline, double time, const char *remedy, Error *error);
