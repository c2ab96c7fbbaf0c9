#include "formats/csv.h"
#include "report/trials.h"

#include <math.h>

/* What is missing leaves its cell empty. */
static void write_number(FILE *stream, double number, char separator) {
    if (isfinite(number))
        fprintf(stream, "%.10g", number);
    fputc(separator, stream);
}

static void write_words(FILE *stream, const char *text) {
    csv_write_text(stream, text ? text : "", ',');
}

static void write_output_headings(FILE *stream, const char *prefix, size_t neurons, char last_separator) {
    for (size_t i = 0; i < neurons; i++)
        fprintf(stream, "%sV%zu%c", prefix, i + 1, i + 1 < neurons ? ',' : last_separator);
}

static void write_outputs(FILE *stream, const Ending *ending, size_t neurons, char last_separator) {
    for (size_t i = 0; i < neurons; i++)
        write_number(stream, ending_output(ending, i), (char)(i + 1 < neurons ? ',' : last_separator));
}

/* There is one column of outputs even if no trial was simulated. */
static size_t count_output_columns(const Summary *summary) {
    for (size_t k = 0; k < summary->result_count; k++)
        if (ending_output_count(&summary->results[k].circuit))
            return ending_output_count(&summary->results[k].circuit);
    return 1;
}

static void write_trials(FILE *stream, const Summary *summary, size_t neurons) {
    fprintf(stream, "%strial,verdict,", summary->head.kind == STUDY_SWEEP ? "value," : "");
    for (Measure measure = 0; measure < MEASURE_COUNT; measure++)
        write_words(stream, MEASURE_KEYS[measure]);
    fputs("outcome,reason,", stream);
    write_output_headings(stream, "", neurons, '\n');
    for (size_t k = 0; k < summary->result_count; k++) {
        const TrialResult *result = &summary->results[k];
        if (summary->head.kind == STUDY_SWEEP)
            write_number(stream, result->value, ',');
        fprintf(stream, "%zu,%s,", result->trial, TRIAL_VERDICT_WORDS[result->verdict]);
        for (Measure measure = 0; measure < MEASURE_COUNT; measure++)
            write_number(stream, result->measures[measure], ',');
        write_words(stream, result->circuit.outcome);
        write_words(stream, result->reason);
        write_outputs(stream, &result->circuit, neurons, '\n');
    }
}

static void write_rows(FILE *stream, const Summary *summary, size_t neurons) {
    fputs("value,trials,yield,yield_low,yield_high,not_simulated,max_error,median_error,settling_time,"
          "ideal_outcome,circuit_outcome,",
          stream);
    write_output_headings(stream, "ideal_", neurons, ',');
    write_output_headings(stream, "circuit_", neurons, '\n');
    for (size_t k = 0; k < summary->row_count; k++) {
        const TrialResult *shown = summary->rows[k].shown;
        const Statistics *statistics = &summary->rows[k].statistics;
        write_number(stream, shown->value, ',');
        fprintf(stream, "%zu,", statistics->trials);
        write_number(stream, statistics->yield, ',');
        write_number(stream, statistics->yield_low, ',');
        write_number(stream, statistics->yield_high, ',');
        fprintf(stream, "%zu,", statistics->verdicts[TRIAL_NOT_SIMULATED]);
        write_number(stream, statistics->measures[MEASURE_MAX_ERROR].max, ',');
        write_number(stream, statistics->measures[MEASURE_MAX_ERROR].median, ',');
        write_number(stream, statistics->measures[MEASURE_SETTLING_TIME].median, ',');
        write_words(stream, shown->ideal.outcome);
        write_words(stream, shown->circuit.outcome);
        write_outputs(stream, &shown->ideal, neurons, ',');
        write_outputs(stream, &shown->circuit, neurons, '\n');
    }
}

bool trials_write_csv(FILE *stream, const void *report, Error *error) {
    const Summary *summary = ((const TrialsReport *)report)->summary;
    (void)error;
    (summary->row_count ? write_rows : write_trials)(stream, summary, count_output_columns(summary));
    return true;
}
