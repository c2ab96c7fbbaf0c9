/* Runs a study's trials on several threads, each with its own ngspice workers. Only the calling thread
 * writes the journal and reports progress. */
#pragma once

#include "trials/journal.h"
#include "trials/trial.h"

/* `results` has an item for each run of the shard, and null where it is still to do. Fills those. */
bool pool_run(const Study *study, size_t jobs, Journal *journal, json_t *results, const Monitor *monitor,
              Error *error);
