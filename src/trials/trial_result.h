/* What one trial gave, read from its entry: the JSON object that shards and checkpoints store. */
#pragma once

#include "base/error.h"
#include "formats/json.h"

typedef enum { STUDY_MONTECARLO, STUDY_SWEEP, STUDY_SOLVE, STUDY_KINDS } StudyKind;
extern const char *const STUDY_COMMANDS[STUDY_KINDS];

/* A start of solve is not judged. It counts as a pass if it ran. */
typedef enum {
    TRIAL_PASS,
    TRIAL_FAIL,
    TRIAL_INCONCLUSIVE,
    TRIAL_NOT_SIMULATED,
    TRIAL_VERDICT_COUNT
} TrialVerdict;
extern const char *const TRIAL_VERDICT_WORDS[TRIAL_VERDICT_COUNT];

/* The numbers of a trial whose distribution is reported, and their keys in JSON. */
typedef enum { MEASURE_MAX_ERROR, MEASURE_FINAL_ERROR, MEASURE_SETTLING_TIME, MEASURE_COUNT } Measure;
extern const char *const MEASURE_KEYS[MEASURE_COUNT];

/* Where a trajectory ended. Zeroed if there is no trajectory. */
typedef struct {
    const char *outcome; /* the readout in words, or the outputs' signs */
    json_t *readout;     /* the recipe's own object, or NULL */
    double merit;        /* of the readout; more is better */
    json_t *outputs;     /* an array of numbers, which is most of an entry and so is not copied */
} Ending;

/* Its pointers are borrowed from the entry. */
typedef struct {
    size_t trial; /* from 1, at each value */
    double value; /* of the varied option; NaN outside a sweep */
    TrialVerdict verdict;
    const char *reason;             /* why it was not simulated, or NULL */
    double measures[MEASURE_COUNT]; /* NaN for one that the trial lacks */
    Ending circuit, ideal;          /* only a sweep has the second */
    /* Of a start of solve: */
    const char *answer, *bits; /* in full, and as a 0 or a 1 for each neuron */
    const char *objective;     /* the readout's key by which it is ranked, or NULL */
    double score;              /* its value; NaN where there is none */
} TrialResult;

/* Refuses an entry with a member of the wrong type. The caller adds the place to the error. */
bool trial_result_read(const json_t *entry, StudyKind kind, TrialResult *result, Error *error);

/* The kind of study that it comes from. */
StudyKind trial_result_kind(const json_t *entry);

size_t ending_output_count(const Ending *ending);

/* NaN where there is none. */
double ending_output(const Ending *ending, size_t neuron);
