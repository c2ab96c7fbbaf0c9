#include "report/trials.h"

enum { MOST_OUTCOMES_LISTED = 6, MOST_OUTPUTS_LISTED = 2, ENDING_WIDTH = 26 };

PlainText plain_text(const char *text) {
    PlainText copy;
    snprintf(copy.text, sizeof copy.text, "%s", text);
    text_make_plain(copy.text);
    return copy;
}

/* ---- Monte Carlo ---- */

static void write_measure(FILE *stream, const char *label, const MeasureStatistics *measure) {
    if (measure->count)
        fprintf(stream, "  %-10s median %.3g, from %.3g to %.3g; 95%% within %.3g\n", label, measure->median,
                measure->min, measure->max, measure->p95);
}

static void write_outcomes(FILE *stream, const Statistics *statistics) {
    for (size_t k = 0; k < statistics->outcome_count && k < MOST_OUTCOMES_LISTED; k++)
        fprintf(stream, "  %-10s %5.1f%%  %s\n", k ? "" : "outcomes", 100 * statistics->outcomes[k].share,
                plain_text(statistics->outcomes[k].outcome).text);
    if (statistics->outcome_count > MOST_OUTCOMES_LISTED)
        fprintf(stream, "%13sand %zu more\n", "", statistics->outcome_count - MOST_OUTCOMES_LISTED);
}

static void write_first_failure(FILE *stream, const TrialsReport *report) {
    const Summary *summary = report->summary;
    const TrialResult *failed = summary_first_with(summary, TRIAL_FAIL);
    if (!failed || summary->head.kind == STUDY_SWEEP)
        return;
    fprintf(stream, "  failures   the first is trial %zu", failed->trial);
    if (!summary->head.of_checkpoint) /* whose trials may be of a design that --trial does not build */
        fprintf(stream, "; %s as --trial",
                summary->head.euler ? "netlist takes it"
                : report->deck      ? "check takes it"
                                    : "check and netlist take it");
    if (report->has_starts && summary->head.has_tolerances)
        fprintf(stream, ", with --resistor-tol %g%%", 100 * summary->head.tolerances.resistors);
    fputc('\n', stream);
}

static void write_montecarlo(FILE *stream, const Summary *summary) {
    const Statistics *statistics = &summary->statistics;
    fprintf(stream, "  yield      %.1f%% (95%% interval %.1f%% to %.1f%%): %zu of %zu trials pass\n",
            100 * statistics->yield, 100 * statistics->yield_low, 100 * statistics->yield_high,
            statistics->verdicts[TRIAL_PASS], statistics->trials);
    write_measure(stream, "error", &statistics->measures[MEASURE_MAX_ERROR]);
    write_measure(stream, "settling", &statistics->measures[MEASURE_SETTLING_TIME]);
    write_outcomes(stream, statistics);
    if (statistics->best)
        fprintf(stream, "  best       trial %zu: %s\n", statistics->best->trial,
                plain_text(statistics->best->circuit.outcome).text);
}

/* ---- Sweeps ---- */

/* The readout in words, or else the first outputs. */
static void write_ending(FILE *stream, const Ending *ending, int width) {
    const size_t count = ending->readout ? 0 : ending_output_count(ending);
    char text[200] = "";
    if (ending->readout)
        snprintf(text, sizeof text, "%s", ending->outcome);
    for (size_t i = 0, used = 0; i < count && i <= MOST_OUTPUTS_LISTED && used < sizeof text; i++)
        used +=
            (size_t)snprintf(text + used, sizeof text - used, i < MOST_OUTPUTS_LISTED ? "%s%7.4f" : "%s...",
                             i ? " " : "", ending_output(ending, i));
    fprintf(stream, "  %-*s", width, plain_text(text).text);
}

static void write_row(FILE *stream, const SweepRow *row, bool has_yields) {
    const MeasureStatistics *errors = &row->statistics.measures[MEASURE_MAX_ERROR];
    fprintf(stream, "%14.6g  ", row->shown->value);
    if (has_yields)
        fprintf(stream, "%5.1f%%%7s", 100 * row->statistics.yield, "");
    else
        fprintf(stream, "%-13s", TRIAL_VERDICT_WORDS[row->shown->verdict]);
    if (errors->count) {
        fprintf(stream, "  %-12.2e", errors->median);
        write_ending(stream, &row->shown->ideal, ENDING_WIDTH);
        write_ending(stream, &row->shown->circuit, 0);
    }
    fputc('\n', stream);
}

static void write_sweep(FILE *stream, const Summary *summary) {
    const StudyHead *head = &summary->head;
    const bool has_yields = summary_has_yields(summary);
    const char *engine = head->of_checkpoint ? "simulated" : head->euler ? "euler" : "circuit";
    fprintf(stream, "%14s  %-13s  %-12s  %-*s  %s%s\n", plain_text(head_varied_name(head)).text,
            has_yields ? "yield" : "verdict", has_yields ? "median error" : "error", ENDING_WIDTH, "ideal",
            engine, has_yields ? ", first trial" : "");
    for (size_t k = 0; k < summary->row_count; k++)
        write_row(stream, &summary->rows[k], has_yields);
}

/* ---- Both ---- */

static void write_title(FILE *stream, const Summary *summary) {
    const StudyHead *head = &summary->head;
    fprintf(stream, "%s: ", plain_text(head_title(head)).text);
    if (head->of_checkpoint) {
        fprintf(stream, "%zu saved trial%s; more may have been planned\n", summary->result_count,
                text_plural(summary->result_count));
        return;
    }
    if (head->shards)
        fprintf(stream, "shard %zu/%zu alone, whose --json is for merge; ", head->shard, head->shards);
    fprintf(stream, "to pass, %s\n",
            head->pass_if_final ? "end in the same state as the equations"
                                : "stay within the tolerance of the equations");
}

static void write_unjudged(FILE *stream, const Summary *summary) {
    const size_t *verdicts = summary->statistics.verdicts;
    const TrialResult *not_simulated = summary_first_with(summary, TRIAL_NOT_SIMULATED);
    if (verdicts[TRIAL_INCONCLUSIVE])
        fprintf(stream, "  apart      %zu inconclusive, which do not pass\n", verdicts[TRIAL_INCONCLUSIVE]);
    if (not_simulated)
        fprintf(stream, "  apart      %zu not simulated, which do not pass; the first: %s\n",
                verdicts[TRIAL_NOT_SIMULATED], plain_text(not_simulated->reason).text);
}

static void write_drawn(FILE *stream, const TrialsReport *report) {
    const LiteralCounts *drawn = &report->drawn;
    if (!report->deck)
        return;
    fprintf(stream, "  drawn      %zu resistor%s and %zu capacitor%s of %s", drawn->resistors,
            text_plural(drawn->resistors), drawn->capacitors, text_plural(drawn->capacitors),
            plain_text(report->deck).text);
    if (drawn->opamps)
        fprintf(stream,
                report->offsets ? ", and the offset of %zu op-amp%s"
                                : "; --offset-tol would add its %zu op-amp%s",
                drawn->opamps, text_plural(drawn->opamps));
    fputc('\n', stream);
}

bool trials_write_text(FILE *stream, const void *report, Error *error) {
    const Summary *summary = ((const TrialsReport *)report)->summary;
    (void)error;
    write_title(stream, summary);
    write_drawn(stream, report);
    if (summary->head.has_tolerances) {
        fputs("  parts      ", stream);
        tolerances_write(stream, &summary->head.tolerances);
        fputs(summary->head.kind == STUDY_SWEEP ? ", unless varied\n" : "\n", stream);
    }
    (summary->row_count ? write_sweep : write_montecarlo)(stream, summary);
    write_first_failure(stream, report);
    write_unjudged(stream, summary);
    return true;
}
