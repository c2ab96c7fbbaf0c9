#include "report/trials.h"

json_t *measure_json(const MeasureStatistics *measure) {
    if (!measure->count)
        return json_null();
    return json_pack("{s:I, s:o, s:o, s:f, s:o, s:f, s:f}", "count", (json_int_t)measure->count, "mean",
                     json_number(measure->mean), "sd", json_number(measure->sd), "min", measure->min,
                     "median", json_number(measure->median), "p95", measure->p95, "max", measure->max);
}

json_t *outcomes_json(const Statistics *statistics) {
    json_t *list = json_array();
    for (size_t k = 0; k < statistics->outcome_count; k++) {
        const OutcomeCount *item = &statistics->outcomes[k];
        list = json_appended(list, json_pack("{s:s, s:I, s:f}", "outcome", item->outcome, "count",
                                             (json_int_t)item->count, "share", item->share));
    }
    return list;
}

static json_t *best_json(const TrialResult *best) {
    if (!best)
        return json_pack("{s:n, s:n, s:n}", "best", "best_trial", "best_outcome");
    return json_pack("{s:O, s:I, s:s}", "best", best->circuit.readout, "best_trial", (json_int_t)best->trial,
                     "best_outcome", best->circuit.outcome);
}

static json_t *statistics_json(const Statistics *statistics) {
    const size_t *verdicts = statistics->verdicts;
    json_t *json = json_pack(
        "{s:I, s:I, s:I, s:I, s:I, s:f, s:[f, f]}", "trials", (json_int_t)statistics->trials, "passed",
        (json_int_t)verdicts[TRIAL_PASS], "failed", (json_int_t)verdicts[TRIAL_FAIL], "inconclusive",
        (json_int_t)verdicts[TRIAL_INCONCLUSIVE], "not_simulated", (json_int_t)verdicts[TRIAL_NOT_SIMULATED],
        "yield", statistics->yield, "interval", statistics->yield_low, statistics->yield_high);
    for (Measure measure = 0; measure < MEASURE_COUNT; measure++)
        json = json_merged(
            json, json_pack("{s:o}", MEASURE_KEYS[measure], measure_json(&statistics->measures[measure])));
    json = json_merged(json, json_pack("{s:o}", "outcomes", outcomes_json(statistics)));
    return json_merged(json, best_json(statistics->best));
}

static json_t *ideal_json(const Ending *ideal) {
    if (!ideal->outcome)
        return json_null();
    return json_pack("{s:s, s:O?, s:o, s:O}", "outcome", ideal->outcome, "readout", ideal->readout, "merit",
                     json_number(ideal->merit), "final", ideal->outputs);
}

static json_t *circuit_json(const Ending *circuit) {
    return json_pack("{s:s?, s:O?, s:O?}", "outcome", circuit->outcome, "readout", circuit->readout, "final",
                     circuit->outputs);
}

static json_t *rows_json(const Summary *summary) {
    json_t *list = json_array();
    for (size_t k = 0; list && k < summary->row_count; k++) {
        const SweepRow *row = &summary->rows[k];
        json_t *shown =
            json_pack("{s:f, s:o, s:o}", "value", row->shown->value, "ideal", ideal_json(&row->shown->ideal),
                      "circuit", circuit_json(&row->shown->circuit));
        list = json_appended(list, json_merged(shown, statistics_json(&row->statistics)));
    }
    return list;
}

json_t *trials_json(const Summary *summary) {
    json_t *json = json_merged(head_json(&summary->head), statistics_json(&summary->statistics));
    if (summary->row_count)
        json = json_merged(json, json_pack("{s:o}", "rows", rows_json(summary)));
    return json_merged(json, json_pack("{s:O}", "results", summary->entries));
}
