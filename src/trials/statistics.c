#include "trials/statistics.h"

#include "base/memory.h"
#include "base/number.h"

#include <math.h>
#include <string.h>

/* 95% of a normal distribution lies within this many standard deviations of its mean. */
static const double Z_95 = 1.959963984540054;

/* For k passes in n trials, Wilson's interval is (k + z²/2 ± z sqrt(k (n - k) / n + z²/4)) / (n + z²). Unlike
 * the normal approximation, it keeps a width when no trial or every trial passes. */
static void estimate_yield(Statistics *statistics) {
    const size_t passed = statistics->verdicts[TRIAL_PASS];
    const double z = Z_95, n = (double)statistics->trials, k = (double)passed;
    const double centre = (k + z * z / 2) / (n + z * z);
    const double half_width = z * sqrt(k * (n - k) / n + z * z / 4) / (n + z * z);
    statistics->yield = k / n;
    statistics->yield_low = passed ? centre - half_width : 0;
    statistics->yield_high = passed < statistics->trials ? centre + half_width : 1;
}

/* ---- Measures ---- */

size_t statistics_sort_measure(const TrialResult *results, size_t count, Measure measure, double *sorted) {
    size_t found = 0;
    for (size_t k = 0; k < count; k++)
        if (!isnan(results[k].measures[measure]))
            sorted[found++] = results[k].measures[measure];
    qsort(sorted, found, sizeof *sorted, number_compare);
    return found;
}

static MeasureStatistics describe(const double *sorted, size_t count) {
    if (!count)
        return (MeasureStatistics){0, NAN, NAN, NAN, NAN, NAN, NAN};
    double mean = 0, squares = 0;
    for (size_t k = 0; k < count; k++)
        mean += sorted[k] / (double)count;
    for (size_t k = 0; k < count; k++)
        squares += (sorted[k] - mean) * (sorted[k] - mean);
    const size_t rank_95 = (95 * count + 99) / 100; /* 0.95 count, rounded up */
    return (MeasureStatistics){.count = count,
                               .mean = mean,
                               .sd = count > 1 ? sqrt(squares / (double)(count - 1)) : NAN,
                               .min = sorted[0],
                               .median = (sorted[count / 2] + sorted[(count - 1) / 2]) / 2,
                               .max = sorted[count - 1],
                               .p95 = sorted[rank_95 - 1]};
}

static bool describe_measures(const TrialResult *results, Statistics *statistics, Error *error) {
    double *sorted;
    if (!ALLOCATE(sorted, statistics->trials, error))
        return false;
    for (Measure measure = 0; measure < MEASURE_COUNT; measure++)
        statistics->measures[measure] =
            describe(sorted, statistics_sort_measure(results, statistics->trials, measure, sorted));
    size_t scored = 0;
    for (size_t k = 0; k < statistics->trials; k++)
        if (!isnan(results[k].score))
            sorted[scored++] = results[k].score;
    qsort(sorted, scored, sizeof *sorted, number_compare);
    statistics->scores = describe(sorted, scored);
    free(sorted);
    return true;
}

/* ---- Outcomes ---- */

static int by_count_then_name(const void *first, const void *second) {
    const OutcomeCount *a = first, *b = second;
    return a->count != b->count ? (a->count < b->count) - (a->count > b->count)
                                : strcmp(a->outcome, b->outcome);
}

/* Lists each trial's outcome with a count of 1, sorts equal ones together, and adds them up in place. */
static bool count_outcomes(const TrialResult *results, Statistics *statistics, Error *error) {
    OutcomeCount *outcomes;
    size_t listed = 0, distinct = 0;
    if (!ALLOCATE(outcomes, statistics->trials, error))
        return false;
    for (size_t k = 0; k < statistics->trials; k++)
        if (results[k].circuit.outcome)
            outcomes[listed++] = (OutcomeCount){.outcome = results[k].circuit.outcome, .count = 1};
    qsort(outcomes, listed, sizeof *outcomes, by_count_then_name);
    for (size_t k = 0; k < listed; k++) {
        if (distinct && strcmp(outcomes[k].outcome, outcomes[distinct - 1].outcome) == 0)
            outcomes[distinct - 1].count++;
        else
            outcomes[distinct++] = outcomes[k];
    }
    qsort(outcomes, distinct, sizeof *outcomes, by_count_then_name);
    for (size_t k = 0; k < distinct; k++)
        outcomes[k].share = (double)outcomes[k].count / (double)statistics->trials;
    statistics->outcomes = outcomes;
    statistics->outcome_count = distinct;
    return true;
}

/* By the problem's own merit, and among equals by the least error. */
static bool is_better(const TrialResult *a, const TrialResult *b) {
    if (a->circuit.merit == b->circuit.merit)
        return a->measures[MEASURE_MAX_ERROR] < b->measures[MEASURE_MAX_ERROR];
    return a->circuit.merit > b->circuit.merit || (isnan(b->circuit.merit) && !isnan(a->circuit.merit));
}

static const TrialResult *find_best(const TrialResult *results, size_t count) {
    const TrialResult *best = NULL;
    for (size_t k = 0; k < count; k++)
        if (results[k].circuit.readout && (!best || is_better(&results[k], best)))
            best = &results[k];
    return best;
}

bool statistics_compute(const TrialResult *results, size_t count, Statistics *statistics, Error *error) {
    *statistics = (Statistics){.trials = count, .best = find_best(results, count)};
    for (size_t k = 0; k < count; k++)
        statistics->verdicts[results[k].verdict]++;
    estimate_yield(statistics);
    return describe_measures(results, statistics, error) && count_outcomes(results, statistics, error);
}

void statistics_free(Statistics *statistics) {
    free(statistics->outcomes);
}
