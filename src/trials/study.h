/* What a study consists of: values of one setting, and trials at each. Monte Carlo has a single value, and so
 * has solve, whose trials are its starts. Its runs are numbered from 0, value by value. */
#pragma once

#include "base/monitor.h"
#include "formats/json.h"
#include "formats/network/document.h"
#include "reference/ensemble.h"
#include "trials/trial_result.h"

enum { MOST_RUNS = 1000000 };

typedef struct {
    const Document *document;
    const Options *options;
    StudyKind kind;
    OptionId varied; /* OPTION_COUNT for none */
    double from, to;
    bool logarithmic;
    size_t values, trials;
    bool drawn;           /* else the one trial is the circuit as designed */
    bool equations;       /* they stand in for the circuit */
    size_t shard, shards; /* from 1; 1 of 1 is the whole */
    char fingerprint[17]; /* of everything that the results depend on, but for: */
    char problem[17];     /* the graph or objective that the answers are scored by; empty if there is none */
    const Ensemble *ensemble; /* with which solve runs the equations */
} Study;

bool study_read(const Document *document, const Options *options, StudyKind kind, Study *study, Error *error);

double study_value(const Study *study, size_t index);

/* The options at that value. They borrow from `swept`, which the caller frees, also on failure. */
bool study_options(const Study *study, size_t index, Settings *swept, Options *options, Error *error);

static inline size_t study_runs(const Study *study) {
    return study->values * study->trials;
}

/* How many runs go side by side. */
static inline size_t study_batch(const Study *study) {
    return study->options->is_ensemble ? LANES : 1;
}

/* A shard's results hold its runs in order. */
static inline size_t study_run_of_slot(const Study *study, size_t slot) {
    return slot * study->shards + study->shard - 1;
}

/* What its shards have in common. */
json_t *study_head(const Study *study);
