#include "trials/summary.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

static bool read_results(Summary *summary, Error *error) {
    summary->result_count = json_array_size(summary->entries);
    if (!ALLOCATE(summary->results, summary->result_count, error))
        return false;
    for (size_t k = 0; k < summary->result_count; k++)
        if (!trial_result_read(json_array_get(summary->entries, k), summary->head.kind, &summary->results[k],
                               error))
            return FAIL_AT(error, "saved result %zu", k + 1);
    return true;
}

/* A row ends where the value changes or the trials' numbers start again. */
static size_t row_length(const Summary *summary, size_t first) {
    const TrialResult *results = summary->results;
    size_t end = first + 1;
    while (end < summary->result_count && results[end].value == results[first].value &&
           results[end].trial > results[end - 1].trial)
        end++;
    return end - first;
}

static bool make_row(const TrialResult *results, size_t count, SweepRow *row, Error *error) {
    size_t shown = 0;
    while (shown + 1 < count && results[shown].verdict == TRIAL_NOT_SIMULATED)
        shown++;
    row->shown = &results[shown];
    return statistics_compute(results, count, &row->statistics, error);
}

static bool make_rows(Summary *summary, Error *error) {
    size_t count = 0;
    for (size_t first = 0; first < summary->result_count; first += row_length(summary, first))
        count++;
    bool ok = ALLOCATE(summary->rows, count, error);
    for (size_t first = 0; ok && summary->row_count < count; summary->row_count++) {
        const size_t length = row_length(summary, first);
        ok = make_row(&summary->results[first], length, &summary->rows[summary->row_count], error);
        first += length;
    }
    return ok;
}

bool summary_make(const json_t *head, json_t *entries, Summary *summary, Error *error) {
    *summary = (Summary){.entries = entries};
    return head_read(head, &summary->head, error) && read_results(summary, error) &&
           statistics_compute(summary->results, summary->result_count, &summary->statistics, error) &&
           (summary->head.kind != STUDY_SWEEP || summary->head.shards || make_rows(summary, error));
}

void summary_free(Summary *summary) {
    for (size_t k = 0; k < summary->row_count; k++)
        statistics_free(&summary->rows[k].statistics);
    statistics_free(&summary->statistics);
    free(summary->rows);
    free(summary->results);
}

const TrialResult *summary_first_with(const Summary *summary, TrialVerdict verdict) {
    for (size_t k = 0; k < summary->result_count; k++)
        if (summary->results[k].verdict == verdict)
            return &summary->results[k];
    return NULL;
}

const TrialResult *summary_best_answer(const Summary *summary) {
    const TrialResult *best = summary->statistics.best;
    return best && !isnan(best->score) ? best : NULL;
}

size_t summary_count_alike(const Summary *summary, const TrialResult *result) {
    const OutcomeCount *outcome = summary->statistics.outcomes;
    while (strcmp(outcome->outcome, result->circuit.outcome) != 0)
        outcome++;
    return outcome->count;
}

bool summary_has_yields(const Summary *summary) {
    return summary->row_count && summary->row_count < summary->result_count;
}

/* ---- A sweep without effect ---- */

static bool same_number(double a, double b) {
    return a == b || (isnan(a) && isnan(b));
}

static bool same_errors(const MeasureStatistics *a, const MeasureStatistics *b) {
    return a->count == b->count && a->mean == b->mean && same_number(a->sd, b->sd) && a->min == b->min &&
           a->median == b->median && a->p95 == b->p95 && a->max == b->max;
}

static bool same_ending(const Ending *a, const Ending *b) {
    return a->outcome && b->outcome && strcmp(a->outcome, b->outcome) == 0 &&
           (a->readout == b->readout || json_equal(a->readout, b->readout)) &&
           json_equal(a->outputs, b->outputs);
}

static bool same_row(const SweepRow *a, const SweepRow *b) {
    return a->statistics.verdicts[TRIAL_PASS] == b->statistics.verdicts[TRIAL_PASS] &&
           same_errors(&a->statistics.measures[MEASURE_MAX_ERROR],
                       &b->statistics.measures[MEASURE_MAX_ERROR]) &&
           same_ending(&a->shown->ideal, &b->shown->ideal) &&
           same_ending(&a->shown->circuit, &b->shown->circuit);
}

/* The tolerance only judges a trajectory, so equal digits are expected when it is varied. A checkpoint does
 * not say which option was. */
bool summary_is_flat(const Summary *summary) {
    bool flat = summary->row_count > 1 && summary->head.vary &&
                summary->rows[0].statistics.measures[MEASURE_MAX_ERROR].max > 0 &&
                strcmp(summary->head.vary, "tol") != 0;
    for (size_t k = 1; flat && k < summary->row_count; k++)
        flat = same_row(&summary->rows[0], &summary->rows[k]);
    return flat;
}
