/* All that is reported of a study. It comes from the head and the entries alone, so that merged shards give
 * what one run gives. */
#pragma once

#include "trials/head.h"
#include "trials/statistics.h"

/* The trials at one value of a sweep. */
typedef struct {
    const TrialResult *shown; /* the first that was simulated, or else the last */
    Statistics statistics;
} SweepRow;

typedef struct {
    StudyHead head;
    json_t *entries;      /* borrowed */
    TrialResult *results; /* [result_count], one for each entry */
    size_t result_count;
    Statistics statistics; /* of all results */
    SweepRow *rows;        /* [row_count]; none for Monte Carlo, or for one shard of a sweep */
    size_t row_count;
} Summary;

/* `entries` holds at least one, in the order of their runs. It and `head` must outlive the summary, which the
 * caller frees, also on failure. */
bool summary_make(const json_t *head, json_t *entries, Summary *summary, Error *error);
void summary_free(Summary *summary);

/* The first result with this verdict, or NULL. */
const TrialResult *summary_first_with(const Summary *summary, TrialVerdict verdict);

/* Of solve: the first start with the best score, or NULL if none has a score. */
const TrialResult *summary_best_answer(const Summary *summary);

/* The results with the outcome of this one, which has one. */
size_t summary_count_alike(const Summary *summary, const TrialResult *result);

/* Whether some row has several trials, and so a yield that says more than a verdict. */
bool summary_has_yields(const Summary *summary);

/* Whether it is a sweep whose option changed nothing. */
bool summary_is_flat(const Summary *summary);
