#include "report/recording.h"

#include "base/number.h"

#include <math.h>

enum { SHOWN_CHANNELS = 8 };

typedef struct {
    char text[1024];
} PlainPath;

static PlainPath plain_path(const Channel *channel) {
    PlainPath path;
    snprintf(path.text, sizeof path.text, "%s", channel->path);
    text_make_plain(path.text);
    return path;
}

static void write_channel(FILE *stream, const Recording *recording, size_t i, bool is_first) {
    const Channel *channel = recording->channels[i];
    fprintf(stream, "  %-10s neuron %zu is ", is_first ? "channels" : "", i + 1);
    if (channel->has_name)
        fprintf(stream, "%.60s, ", channel->name);
    fprintf(stream, "column %zu", channel->column);
    if (recording->record->files > 1)
        fprintf(stream, " of %s", plain_path(channel).text);
    if (!channel->time_column)
        fputs("; its time comes from the sample interval\n", stream);
    else if (channel->time_unit_seconds == 0)
        fprintf(stream, "; its time is column %zu, taken as seconds\n", channel->time_column);
    else
        fprintf(stream, "; its time is column %zu, in units of %s\n", channel->time_column,
                number_with_unit(channel->time_unit_seconds, "s").text);
}

static void write_recording(FILE *stream, const Recording *recording, bool start_is_observed, bool verbose) {
    const size_t count = recording_count_channels(recording), left_out = recording->alignment.left_out;
    size_t shown = 0;
    for (size_t i = 0; i < recording->n && (verbose || shown < SHOWN_CHANNELS); i++)
        if (recording->channels[i])
            write_channel(stream, recording, i, !shown++);
    if (shown < count)
        fprintf(stream, "             and %zu more, which --verbose lists\n", count - shown);
    if (count < recording->n)
        fprintf(stream,
                "  record     has %zu of the %zu neurons; for the others, the figures show the equations\n",
                count, recording->n);
    if (recording->record->runs > 1)
        fprintf(stream, "  run        %zu of %zu; the others are not judged\n", recording->run,
                recording->record->runs);
    if (recording->is_late)
        fprintf(stream, "  record     starts late, %s after the release at --t-zero; %s\n",
                number_with_unit(recording->first_seconds, "s").text,
                start_is_observed ? "t counts from its first sample" : "nothing earlier is judged");
    if (recording->alignment.interpolated)
        fputs("  record     the channels' times differ, so they are interpolated to those of the sparsest\n",
              stream);
    if (left_out)
        fprintf(stream, "  record     %zu sample%s left out, where a channel has no value\n", left_out,
                text_plural(left_out));
}

static void write_captures(FILE *stream, const Measurement *measurement) {
    size_t passed = 0, failed = 0, unrecorded = 0;
    for (size_t k = 0; k < measurement->experiment.count; k++)
        passed += measurement->results[k].outcome == OUTCOME_PASS,
            failed += measurement->results[k].outcome == OUTCOME_FAIL;
    fprintf(stream,
            "  captures   %zu: %zu pass, %zu fail and %zu are inconclusive; the figures are those of the "
            "worst, %s\n",
            measurement->experiment.count, passed, failed, measurement->experiment.count - passed - failed,
            plain_path(recording_first_channel(&measurement_worst(measurement)->recording)).text);
    for (size_t i = 0; i < measurement->network.n; i++)
        unrecorded += !experiment_records(&measurement->experiment, i);
    if (unrecorded)
        fprintf(stream, "  untested   %zu neuron%s that no capture has\n", unrecorded,
                text_plural(unrecorded));
}

void measurement_write(FILE *stream, const Measurement *measurement, bool verbose) {
    const Capture *worst = measurement_worst(measurement);
    const CaptureResult *result = &measurement->results[measurement->worst];
    const double step = number_nearest_decade(measurement->scales.seconds_per_unit) / 1000;
    if (measurement->experiment.count > 1)
        write_captures(stream, measurement);
    write_recording(stream, &worst->recording, worst->start_is_observed, verbose);
    if (!measurement->has_auto && !measurement->misfits)
        return;
    fprintf(stream, "  fitted     --t-zero %.9g --tau %.3g --volts-per-unit %.3g",
            round(result->fitted_seconds / step) * step + 0.0, measurement->fitted.seconds_per_unit,
            measurement->fitted.volts_per_unit);
    if (measurement->fitted.zero_volts != 0)
        fprintf(stream, " --zero-volts %.4g", measurement->fitted.zero_volts);
    fputs(measurement->misfits ? "; these fit better than those given\n"
          : measurement->fitted.seconds_per_unit == measurement->scales.seconds_per_unit ||
                  measurement->fitted.volts_per_unit == measurement->scales.volts_per_unit
              ? "; auto hides an error that all neurons share\n"
              : "\n",
          stream);
}

static json_t *channel_json(const Channel *channel, size_t neuron) {
    return json_pack("{s:I, s:s, s:s, s:I, s:o, s:o}", "neuron", (json_int_t)neuron, "name", channel->name,
                     "file", plain_path(channel).text, "column", (json_int_t)channel->column, "time_column",
                     channel->time_column ? json_integer((json_int_t)channel->time_column) : json_null(),
                     "time_unit",
                     channel->time_unit_seconds > 0 ? json_number(channel->time_unit_seconds) : json_null());
}

static json_t *recording_json(const Recording *recording) {
    json_t *channels = json_array();
    for (size_t i = 0; i < recording->n; i++)
        if (recording->channels[i])
            channels = json_appended(channels, channel_json(recording->channels[i], i + 1));
    return json_pack("{s:o, s:I, s:I, s:o, s:b, s:b, s:I}", "channels", channels, "run",
                     (json_int_t)recording->run, "runs", (json_int_t)recording->record->runs, "first_seconds",
                     json_number(recording->first_seconds), "late", recording->is_late, "interpolated",
                     recording->alignment.interpolated, "left_out",
                     (json_int_t)recording->alignment.left_out);
}

static json_t *capture_json(const Measurement *measurement, size_t k) {
    const CaptureResult *result = &measurement->results[k];
    return json_merged(recording_json(&measurement->experiment.captures[k].recording),
                       json_pack("{s:s, s:o, s:o, s:o}", "verdict",
                                 verdict_word(&(Verdict){.outcome = result->outcome}), "max_error",
                                 json_number(result->error), "t_zero", json_number(result->release_seconds),
                                 "fitted_t_zero", json_number(result->fitted_seconds)));
}

json_t *measurement_json(const Measurement *measurement) {
    json_t *captures = json_array();
    for (size_t k = 0; k < measurement->experiment.count; k++)
        captures = json_appended(captures, capture_json(measurement, k));
    return json_merged(
        recording_json(&measurement_worst(measurement)->recording),
        json_pack("{s:o, s:o}", "captures", captures, "fitted",
                  measurement->fit.count
                      ? json_pack("{s:o, s:o, s:o, s:o, s:b}", "zero_volts",
                                  json_number(measurement->fitted.zero_volts), "t_zero",
                                  json_number(measurement->results[measurement->worst].fitted_seconds), "tau",
                                  json_number(measurement->fitted.seconds_per_unit), "volts_per_unit",
                                  json_number(measurement->fitted.volts_per_unit), "misfit",
                                  measurement->misfits)
                      : json_null()));
}
