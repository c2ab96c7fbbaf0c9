/* A study as a Slurm job array. */
#pragma once

#include "trials/study.h"

/* Submits the shards unless they are still queued, waits, submits the failed ones once more, and merges them
 * as shards_merge does. Each shard gets the caller's own settings as arguments. */
bool slurm_run(const Study *study, const Monitor *monitor, json_t **head, json_t **results, Error *error);
