#include "report/answers.h"

#include "formats/csv.h"

enum { MOST_LISTED = 5, MOST_KINDS_LISTED = 24 };

static void write_title(FILE *stream, const Summary *summary) {
    const StudyHead *head = &summary->head;
    fprintf(stream, "%s: %zu %sstart%s", plain_text(head_title(head)).text, summary->result_count,
            head->of_checkpoint ? "saved " : "", text_plural(summary->result_count));
    if (!head->of_checkpoint)
        fprintf(stream, " of the %s", head->euler ? "equations" : "circuit");
    if (head->effort != 1 && !head->of_checkpoint)
        fprintf(stream, ", with --effort %g", head->effort);
    if (head->shards)
        fprintf(stream, "; shard %zu/%zu alone, whose --json is for merge", head->shard, head->shards);
    fputc('\n', stream);
}

static void write_best(FILE *stream, const Summary *summary, const TrialResult *best) {
    const MeasureStatistics *scores = &summary->statistics.scores;
    const int digits = fabs(scores->mean) < 1e5 ? 7 : 13;
    fprintf(stream, "  best       %s\n", plain_text(best->answer).text);
    fprintf(stream, "  found      by %zu of %zu starts; %s start %zu\n", summary_count_alike(summary, best),
            summary->result_count, summary_count_alike(summary, best) > 1 ? "one is" : "it is", best->trial);
    fprintf(stream, "  %-10s from %.*g to %.*g; median %.*g, mean %.*g\n", plain_text(best->objective).text,
            digits, scores->min, digits, scores->max, digits, scores->median, digits, scores->mean);
    if (scores->count < summary->result_count)
        fprintf(stream, "  valid      %zu of %zu starts give an answer\n", scores->count,
                summary->result_count);
}

static void write_outcomes(FILE *stream, const Statistics *statistics, size_t most) {
    for (size_t k = 0; k < statistics->outcome_count && k < most; k++)
        fprintf(stream, "  %-10s %5.1f%%  %s\n", k ? "" : "commonest", 100 * statistics->outcomes[k].share,
                plain_text(statistics->outcomes[k].outcome).text);
    if (statistics->outcome_count > most)
        fprintf(stream, "%13sand %zu more\n", "", statistics->outcome_count - most);
}

bool answers_write_text(FILE *stream, const void *report, Error *error) {
    const Summary *summary = ((const TrialsReport *)report)->summary;
    const TrialResult *best = summary_best_answer(summary),
                      *lost = summary_first_with(summary, TRIAL_NOT_SIMULATED);
    const TrialResult *first = summary_first_with(summary, TRIAL_PASS);
    (void)error;
    write_title(stream, summary);
    if (best)
        write_best(stream, summary, best);
    else if (first && first->objective)
        fprintf(stream, "  best       no start gives an answer; start %zu has %s\n", first->trial,
                plain_text(first->answer).text);
    write_outcomes(stream, &summary->statistics, best ? MOST_LISTED : MOST_KINDS_LISTED);
    if (lost)
        fprintf(stream, "  apart      %zu did not run; the first: %s\n",
                summary->statistics.verdicts[TRIAL_NOT_SIMULATED], plain_text(lost->reason).text);
    if (first && !summary->head.of_checkpoint)
        fprintf(stream, "  replay     check or run with the same options, and --starts %zu --trial %zu\n",
                summary->head.planned, (best ? best : first)->trial);
    return true;
}

bool answers_write_csv(FILE *stream, const void *report, Error *error) {
    const Summary *summary = ((const TrialsReport *)report)->summary;
    (void)error;
    fputs("start,score,outcome,answer,reason,bits\n", stream);
    for (const TrialResult *result = summary->results; result < summary->results + summary->result_count;
         result++) {
        fprintf(stream, isnan(result->score) ? "%zu,," : "%zu,%.15g,", result->trial, result->score);
        csv_write_text(stream, result->reason ? "" : result->circuit.outcome, ',');
        csv_write_text(stream, result->reason ? "" : result->answer, ',');
        csv_write_text(stream, result->reason ? result->reason : "", ',');
        fprintf(stream, result->reason ? "\n" : "b%s\n",
                result->bits); /* the letter keeps a spreadsheet from making a number of it */
    }
    return true;
}

static json_t *state_json(const char *bits) {
    json_t *state = json_array();
    for (; state && *bits; bits++)
        state = json_appended(state, json_integer(*bits == '1' ? 1 : -1));
    return state;
}

static json_t *best_json(const Summary *summary, const TrialResult *best) {
    if (!best)
        return json_pack("{s:n, s:i, s:n}", "best", "found", 0, "spread");
    json_t *whole = json_pack("{s:o}", "state", state_json(best->bits));
    if (json_object_update(whole, best->circuit.readout) != 0)
        json_decref(whole), whole = NULL;
    return json_pack("{s:o, s:I, s:o}", "best", whole, "found",
                     (json_int_t)summary_count_alike(summary, best), "spread",
                     measure_json(&summary->statistics.scores));
}

/* Where answers are not ranked, each counts. */
static size_t count_valid(const Summary *summary) {
    const TrialResult *first = summary_first_with(summary, TRIAL_PASS);
    return first && first->objective ? summary->statistics.scores.count
                                     : summary->statistics.verdicts[TRIAL_PASS];
}

json_t *answers_json(const Summary *summary) {
    json_t *json = json_merged(head_json(&summary->head), best_json(summary, summary_best_answer(summary)));
    return json_merged(json,
                       json_pack("{s:I, s:I, s:I, s:o, s:O}", "valid", (json_int_t)count_valid(summary),
                                 "starts", (json_int_t)summary->result_count, "not_simulated",
                                 (json_int_t)summary->statistics.verdicts[TRIAL_NOT_SIMULATED], "outcomes",
                                 outcomes_json(&summary->statistics), "results", summary->entries));
}
