#include "formats/csv.h"
#include "report/trials.h"

#include <math.h>
#include <string.h>

enum { MOST_OUTCOMES_LISTED = 6, MOST_OUTPUTS_LISTED = 2 };

/* A shard's file may hold any text. */
static void write_plain(FILE *stream, const char *format, const json_t *json, const char *path) {
    char text[400];
    snprintf(text, sizeof text, "%s", json_text_at(json, path));
    text_make_plain(text);
    fprintf(stream, format, text);
}

static void write_spread(FILE *stream, const char *label, const json_t *spread) {
    if (json_is_object(spread))
        fprintf(stream, "  %-10s median %.3g, from %.3g to %.3g; 95%% within %.3g\n", label,
                json_number_at(spread, "median"), json_number_at(spread, "min"),
                json_number_at(spread, "max"), json_number_at(spread, "p95"));
}

static const json_t *first_with_verdict(const json_t *summary, const char *verdict) {
    const json_t *results = json_at(summary, "results");
    for (size_t k = 0; k < json_array_size(results); k++)
        if (strcmp(json_text_at(json_array_get(results, k), "verdict"), verdict) == 0)
            return json_array_get(results, k);
    return NULL;
}

static bool is_euler(const json_t *summary) {
    return strcmp(json_text_at(summary, "engine"), "euler") == 0;
}

static void write_montecarlo(FILE *stream, const json_t *summary) {
    const json_t *outcomes = json_at(summary, "outcomes"), *failed = first_with_verdict(summary, "fail");
    fprintf(stream, "  yield      %.1f%% (95%% interval %.1f%% to %.1f%%): %.0f of %.0f trials pass\n",
            100 * json_number_at(summary, "yield"), 100 * json_number_at(summary, "interval.0"),
            100 * json_number_at(summary, "interval.1"), json_number_at(summary, "passed"),
            json_number_at(summary, "trials"));
    write_spread(stream, "error", json_at(summary, "max_error"));
    write_spread(stream, "settling", json_at(summary, "settling_time"));
    for (size_t k = 0; k < json_array_size(outcomes) && k < MOST_OUTCOMES_LISTED; k++) {
        fprintf(stream, "  %-10s %5.1f%%  ", k ? "" : "outcomes",
                100 * json_number_at(json_array_get(outcomes, k), "share"));
        write_plain(stream, "%s\n", json_array_get(outcomes, k), "outcome");
    }
    if (json_array_size(outcomes) > MOST_OUTCOMES_LISTED)
        fprintf(stream, "%13sand %zu more\n", "", json_array_size(outcomes) - MOST_OUTCOMES_LISTED);
    if (json_is_object(json_at(summary, "best"))) {
        fprintf(stream, "  best       trial %.0f: ", json_number_at(summary, "best_trial"));
        write_plain(stream, "%s\n", summary, "best_outcome");
    }
    if (failed && !json_at(summary, "vary"))
        fprintf(stream, "  failures   the first is trial %.0f; %s as --trial\n",
                json_number_at(failed, "trial"),
                is_euler(summary) ? "netlist takes it" : "check and netlist take it");
}

static void write_ending(FILE *stream, const json_t *ending, int width) {
    const json_t *final = json_at(ending, "final");
    char text[200] = "";
    if (json_is_object(json_at(ending, "readout")))
        snprintf(text, sizeof text, "%s", json_text_at(ending, "outcome"));
    for (size_t i = 0, used = 0; !json_is_object(json_at(ending, "readout")) && i < json_array_size(final) &&
                                 i <= MOST_OUTPUTS_LISTED && used < sizeof text;
         i++)
        used +=
            (size_t)snprintf(text + used, sizeof text - used, i < MOST_OUTPUTS_LISTED ? "%s%7.4f" : "%s...",
                             i ? " " : "", json_number_value(json_array_get(final, i)));
    text_make_plain(text);
    fprintf(stream, "  %-*s", width, text);
}

static void write_sweep(FILE *stream, const json_t *summary) {
    const json_t *rows = json_at(summary, "rows");
    const bool single = json_number_at(summary, "trials_each") == 1;
    write_plain(stream, "%14s", summary, "vary");
    fprintf(stream, "  %-13s  %-12s  %-26s  %s%s\n", single ? "verdict" : "yield",
            single ? "error" : "median error", "ideal", is_euler(summary) ? "euler" : "circuit",
            single ? "" : ", first trial");
    for (size_t k = 0; k < json_array_size(rows); k++) {
        const json_t *row = json_array_get(rows, k);
        fprintf(stream, "%14.6g  ", json_number_at(row, "value"));
        if (single)
            write_plain(stream, "%-13s", json_array_get(json_at(summary, "results"), k), "verdict");
        else
            fprintf(stream, "%5.1f%%%7s", 100 * json_number_at(row, "yield"), "");
        if (json_is_object(json_at(row, "max_error"))) {
            fprintf(stream, "  %-12.2e", json_number_at(row, "max_error.median"));
            write_ending(stream, json_at(row, "ideal"), 26);
            write_ending(stream, json_at(row, "circuit"), 0);
        }
        fputc('\n', stream);
    }
}

bool trials_write_text(FILE *stream, const void *report, Error *error) {
    const json_t *summary = ((const TrialsReport *)report)->summary,
                 *lost = first_with_verdict(summary, "not_simulated");
    (void)error;
    write_plain(stream, "%s: ", summary, "name");
    if (json_at(summary, "shard"))
        fprintf(stream, "shard %.0f/%.0f alone, whose --json is for merge; ",
                json_number_at(summary, "shard.index"), json_number_at(summary, "shard.count"));
    fprintf(stream, "to pass, %s\n",
            strcmp(json_text_at(summary, "pass_if"), "final") == 0
                ? "end in the same state as the equations"
                : "stay within the tolerance of the equations");
    (json_at(summary, "rows") ? write_sweep : write_montecarlo)(stream, summary);
    if (json_number_at(summary, "inconclusive") > 0)
        fprintf(stream, "  apart      %.0f inconclusive, which do not pass\n",
                json_number_at(summary, "inconclusive"));
    if (lost) {
        fprintf(stream, "  apart      %.0f not simulated, which do not pass; the first: ",
                json_number_at(summary, "not_simulated"));
        write_plain(stream, "%s\n", lost, "reason");
    }
    return true;
}

/* ---- CSV ---- */

static void write_cell(FILE *stream, const json_t *value, char separator) {
    if (json_is_string(value))
        csv_write_text(stream, json_string_value(value), separator);
    else if (json_is_number(value))
        fprintf(stream, "%.10g%c", json_number_value(value), separator);
    else
        fputc(separator, stream);
}

typedef struct {
    const char *heading, *path;
} Column;

/* A heading that ends in V stands for one column for each neuron. Row 0 is the header. */
static void write_row(FILE *stream, const Column *columns, size_t neurons, const json_t *row) {
    for (const Column *column = columns; column->heading; column++) {
        const bool is_vector = column->heading[strlen(column->heading) - 1] == 'V';
        const json_t *value = json_at(row, column->path);
        for (size_t i = 0, count = is_vector ? neurons : 1; i < count; i++) {
            const char separator = column[1].heading || i + 1 < count ? ',' : '\n';
            if (row)
                write_cell(stream, is_vector ? json_array_get(value, i) : value, separator);
            else
                fprintf(stream, "%s%.0zu%c", column->heading, is_vector ? i + 1 : 0, separator);
        }
    }
}

bool trials_write_csv(FILE *stream, const void *report, Error *error) {
    static const Column of_trials[] = {{"value", "value"},
                                       {"trial", "trial"},
                                       {"verdict", "verdict"},
                                       {"max_error", "max_error"},
                                       {"final_error", "final_error"},
                                       {"settling_time", "settling_time"},
                                       {"outcome", "outcome"},
                                       {"reason", "reason"},
                                       {"V", "final"},
                                       {0}};
    static const Column of_values[] = {{"value", "value"},
                                       {"trials", "trials"},
                                       {"yield", "yield"},
                                       {"yield_low", "interval.0"},
                                       {"yield_high", "interval.1"},
                                       {"not_simulated", "not_simulated"},
                                       {"max_error", "max_error.max"},
                                       {"median_error", "max_error.median"},
                                       {"settling_time", "settling_time.median"},
                                       {"ideal_outcome", "ideal.outcome"},
                                       {"circuit_outcome", "circuit.outcome"},
                                       {"ideal_V", "ideal.final"},
                                       {"circuit_V", "circuit.final"},
                                       {0}};
    const json_t *summary = ((const TrialsReport *)report)->summary, *results = json_at(summary, "results");
    const json_t *rows = json_at(summary, "rows") ? json_at(summary, "rows") : results;
    const Column *columns = rows != results            ? of_values
                            : json_at(summary, "vary") ? of_trials
                                                       : of_trials + 1;
    size_t neurons = 1;
    (void)error;
    for (size_t k = 0; k < json_array_size(results) && neurons == 1; k++)
        if (json_array_size(json_at(json_array_get(results, k), "final")))
            neurons = json_array_size(json_at(json_array_get(results, k), "final"));
    write_row(stream, columns, neurons, NULL);
    for (size_t k = 0; k < json_array_size(rows); k++)
        write_row(stream, columns, neurons, json_array_get(rows, k));
    return true;
}
