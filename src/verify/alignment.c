#include "verify/alignment.h"

#include "base/memory.h"

#include <math.h>

/* A channel is read between two of its samples only if they are at most this many of the common intervals
 * apart. So a hole in one channel stays a hole, and counts when the record is tested for being too coarse. */
static const double WIDEST_BRIDGE = 1.5;

/* Two times that differ by less than this share of an interval are one time, rounded in two ways. */
static const double SAME_TIME = 1e-6;

static bool has_value(const Channel *channel, size_t sample) {
    return isfinite(channel_seconds(channel, sample)) && isfinite(channel_volts(channel, sample));
}

/* The first sample from `sample` on that has a value; the count of samples if there is none. */
static size_t next_value(const Channel *channel, size_t sample) {
    while (sample < channel->samples && !has_value(channel, sample))
        sample++;
    return sample;
}

/* An instrument leaves a cell empty where it has no sample. A simulator has no such excuse. */
static bool check_sample(const Channel *channel, size_t sample, double latest, double from_seconds,
                         bool is_simulated, Error *error) {
    const double seconds = channel_seconds(channel, sample), volts = channel_volts(channel, sample);
    if (isinf(seconds) || (isnan(seconds) && !isnan(volts)))
        return FAIL(error, "%s has a value but no finite time; correct the row or delete it", channel->name);
    if (seconds < latest)
        return FAIL(error, "the time of %s falls back; keep one run in a file", channel->name);
    if (seconds < from_seconds || isfinite(volts))
        return true;
    if (is_simulated)
        return FAIL(error, "%s is not a finite number; simulate again", channel->name);
    return isnan(volts) ||
           FAIL(error, "%s is marked as over its range; record it again with a wider one", channel->name);
}

/* Counts the values from `from_seconds` on. */
static bool check_channel(const Channel *channel, double from_seconds, bool is_simulated, size_t *values,
                          Error *error) {
    double latest = -INFINITY;
    *values = 0;
    for (size_t sample = 0; sample < channel->samples; sample++) {
        if (!check_sample(channel, sample, latest, from_seconds, is_simulated, error))
            return channel->lines ? FAIL_AT(error, "%s:%ld", channel->path, channel->lines[sample])
                                  : FAIL_AT(error, "%s: sample %zu", channel->path, sample + 1);
        latest = fmax(latest, channel_seconds(channel, sample));
        *values += has_value(channel, sample) && latest >= from_seconds;
    }
    return *values > 1 ||
           FAIL(error, "%s: the record has no samples of %s after t = %g s; set the start with --t-zero",
                channel->path, channel->name, from_seconds);
}

/* The shorter of the intervals on the two sides of a sample, leaving aside repeated times. */
static double interval_at(const Channel *channel, size_t sample) {
    const double now = channel_seconds(channel, sample);
    const double before = sample ? now - channel_seconds(channel, sample - 1) : NAN,
                 after = sample + 1 < channel->samples ? channel_seconds(channel, sample + 1) - now : NAN;
    return fmax(0, fmin(before > 0 ? before : NAN, after > 0 ? after : NAN));
}

/* The samples of one channel on the two sides of the present time. */
typedef struct {
    size_t before, after; /* equal at the first sample */
} Bracket;

/* NaN where the channel has no value. The times must not fall from call to call. */
static double volts_at(const Channel *channel, double seconds, double interval, Bracket *bracket,
                       bool *interpolated) {
    const double margin = SAME_TIME * interval;
    while (bracket->after < channel->samples && channel_seconds(channel, bracket->after) < seconds - margin)
        *bracket = (Bracket){bracket->after, next_value(channel, bracket->after + 1)};
    if (bracket->after == channel->samples)
        return NAN;
    const double begin = channel_seconds(channel, bracket->before),
                 end = channel_seconds(channel, bracket->after),
                 first = channel_volts(channel, bracket->before),
                 last = channel_volts(channel, bracket->after);
    if (end <= seconds + margin)
        return last;
    if (begin > seconds || end - begin > WIDEST_BRIDGE * interval)
        return NAN;
    *interpolated = true;
    return first + (last - first) * (seconds - begin) / (end - begin);
}

static void fill_trace(const Channel *const *channels, const Channel *clock, double from_seconds,
                       Bracket *brackets, Trace *trace, Alignment *alignment) {
    size_t missing = 0;
    for (size_t sample = 0; sample < clock->samples && trace->rows < trace->planned; sample++) {
        const double seconds = channel_seconds(clock, sample), interval = interval_at(clock, sample);
        if (!(seconds >= from_seconds) || (trace->rows && seconds <= trace->times[trace->rows - 1]))
            continue;
        double *volts = trace_row(trace, trace->rows);
        bool is_whole = has_value(clock, sample);
        for (size_t i = 0; is_whole && i < trace->n; i++) {
            volts[i] = volts_at(channels[i], seconds, interval, &brackets[i], &alignment->interpolated);
            is_whole = !isnan(volts[i]);
        }
        missing += !is_whole && trace->rows;
        if (is_whole)
            trace->times[trace->rows++] = seconds, alignment->left_out = missing;
    }
}

bool channels_align(const Channel *const *channels, size_t n, double from_seconds, bool is_simulated,
                    Trace *trace, Alignment *alignment, Error *error) {
    const Channel *clock = channels[0];
    size_t fewest = SIZE_MAX;
    for (size_t i = 0, values; i < n; i++) {
        if (!check_channel(channels[i], from_seconds, is_simulated, &values, error))
            return false;
        if (values < fewest)
            fewest = values, clock = channels[i];
    }
    Bracket *brackets;
    if (!trace_init(trace, n, fewest, 1, error) || !ALLOCATE(brackets, n, error))
        return false;
    *alignment = (Alignment){0};
    for (size_t i = 0; i < n; i++)
        brackets[i].before = brackets[i].after = next_value(channels[i], 0);
    fill_trace(channels, clock, from_seconds, brackets, trace, alignment);
    free(brackets);
    return trace->rows > 1 ||
           FAIL(error, "%s: the channels have no stretch of time in common; record them from one trigger",
                clock->path);
}
