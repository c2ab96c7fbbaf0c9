#include "report/recording.h"

#include "base/number.h"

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

static void write_channel(FILE *stream, const Recording *recording, size_t i) {
    const Channel *channel = recording->channels[i];
    fprintf(stream, "  %-10s neuron %zu is ", i ? "" : "channels", i + 1);
    if (channel->has_name)
        fprintf(stream, "%.60s, ", channel->name);
    fprintf(stream, "column %zu", channel->column);
    if (recording->record.files > 1)
        fprintf(stream, " of %s", plain_path(channel).text);
    if (!channel->time_column)
        fputs("; its time comes from the sample interval\n", stream);
    else if (channel->time_unit_seconds == 0)
        fprintf(stream, "; its time is column %zu, taken as seconds\n", channel->time_column);
    else
        fprintf(stream, "; its time is column %zu, in units of %s\n", channel->time_column,
                number_with_unit(channel->time_unit_seconds, "s").text);
}

void recording_write(FILE *stream, const Recording *recording, bool start_is_observed, bool verbose) {
    const size_t n = recording->trace.n, shown = verbose || n < SHOWN_CHANNELS ? n : SHOWN_CHANNELS,
                 left_out = recording->alignment.left_out;
    for (size_t i = 0; i < shown; i++)
        write_channel(stream, recording, i);
    if (shown < n)
        fprintf(stream, "             and %zu more, which --verbose lists\n", n - shown);
    if (recording->record.runs > 1)
        fprintf(stream, "  run        %zu of %zu; the others are not judged\n", recording->run,
                recording->record.runs);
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

static json_t *channel_json(const Channel *channel, size_t neuron) {
    return json_pack("{s:I, s:s, s:s, s:I, s:o, s:o}", "neuron", (json_int_t)neuron, "name", channel->name,
                     "file", plain_path(channel).text, "column", (json_int_t)channel->column, "time_column",
                     channel->time_column ? json_integer((json_int_t)channel->time_column) : json_null(),
                     "time_unit",
                     channel->time_unit_seconds > 0 ? json_number(channel->time_unit_seconds) : json_null());
}

json_t *recording_json(const Recording *recording) {
    json_t *channels = json_array();
    for (size_t i = 0; i < recording->trace.n; i++)
        channels = json_appended(channels, channel_json(recording->channels[i], i + 1));
    return json_pack("{s:o, s:I, s:I, s:o, s:b, s:b, s:I}", "channels", channels, "run",
                     (json_int_t)recording->run, "runs", (json_int_t)recording->record.runs, "first_seconds",
                     json_number(recording->first_seconds), "late", recording->is_late, "interpolated",
                     recording->alignment.interpolated, "left_out",
                     (json_int_t)recording->alignment.left_out);
}
