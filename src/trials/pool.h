/* Runs a study's trials in processes of their own, so that a crash costs one trial. */
#pragma once

#include "trials/journal.h"
#include "trials/trial.h"

/* `results` has an item for each run of the shard, and null where it is still to do. Fills those. */
bool pool_run(Bench *bench, size_t jobs, Journal *journal, json_t *results, const Monitor *monitor,
              Error *error);

size_t pool_count_cores(void);
