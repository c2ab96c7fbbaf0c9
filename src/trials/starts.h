/* The runs of `solve`: starts of the equations, or of the circuit as designed. */
#pragma once

#include "trials/trial.h"

/* Refuses starts that would all be alike. For the equations it makes the ensemble, which the caller frees,
 * also on failure. */
bool starts_prepare(const Bench *bench, Ensemble *ensemble, const Monitor *monitor, Error *error);

/* Fills entries [count] for the runs [count], which are at most study_batch. An entry is NULL if memory ran
 * out. */
void starts_run(Bench *bench, size_t count, const size_t *runs, json_t **entries);
