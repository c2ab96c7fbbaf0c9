/* The statistics of some trials: those of a whole study, or those at one value of a sweep. */
#pragma once

#include "trials/trial_result.h"

/* Of the `count` trials that have the measure. The figures are NaN if there are too few. */
typedef struct {
    size_t count;
    double mean, sd; /* the sample's standard deviation, with count - 1 in the denominator */
    double min, median, max;
    double p95; /* by nearest rank */
} MeasureStatistics;

typedef struct {
    const char *outcome;
    size_t count;
    double share; /* of all trials */
} OutcomeCount;

/* It borrows from the results. */
typedef struct {
    size_t trials;
    size_t verdicts[TRIAL_VERDICT_COUNT]; /* how many trials have each */
    double yield;                         /* the share that pass */
    double yield_low, yield_high;         /* its 95% interval */
    MeasureStatistics measures[MEASURE_COUNT];
    MeasureStatistics scores; /* of solve's starts */
    OutcomeCount *outcomes;   /* [outcome_count], the commonest first */
    size_t outcome_count;
    const TrialResult *best; /* NULL if no trial has a readout */
} Statistics;

/* `count` is at least 1. The caller frees the statistics, also on failure. */
bool statistics_compute(const TrialResult *results, size_t count, Statistics *statistics, Error *error);
void statistics_free(Statistics *statistics);

/* Fills `sorted` [count] with the measure of the trials that have it, ascending, and returns how many do. */
size_t statistics_sort_measure(const TrialResult *results, size_t count, Measure measure, double *sorted);
