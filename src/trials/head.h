/* The head of a study's JSON: the members that say which study it is, before the statistics. */
#pragma once

#include "base/error.h"
#include "trials/tolerances.h"
#include "trials/trial_result.h"

/* Its strings are borrowed. */
typedef struct {
    const char *fingerprint;
    const char *problem; /* NULL without a graph or an objective, and in the files of release 1.0.0 */
    StudyKind kind;
    size_t shard, shards; /* from 1; both are 0 unless the results are those of one shard */

    /* A checkpoint does not state what follows, which is then zero here and null in JSON. */
    bool of_checkpoint;
    const char *name;
    json_int_t seed;
    bool euler;                  /* the engine is Euler's method, and not SPICE */
    bool pass_if_final;          /* only the final state is judged, and not the trajectory */
    size_t planned, trials_each; /* the runs in all, and at each value */
    const char *vary;            /* a sweep's option, or NULL */
    bool logarithmic;
    double effort;       /* of solve */
    bool has_tolerances; /* not where nothing is drawn, nor in the files of release 1.0.0 */
    Tolerances tolerances;
} StudyHead;

/* The caller adds the place to the error. */
bool head_read(const json_t *json, StudyHead *head, Error *error);

/* NULL when memory runs out. */
json_t *head_json(const StudyHead *head);

/* What a report calls the study and its varied option, also where their names are not known. */
const char *head_title(const StudyHead *head);
const char *head_varied_name(const StudyHead *head);
