/* Waveforms from elsewhere: SPICE raw files, text exports, oscilloscopes. */
#pragma once

#include "base/files.h"

/* One recorded signal with its times. The samples lie in a table that the record holds. */
typedef struct {
    char *name;       /* as the file writes it; the number, if the file gives none */
    char *short_name; /* without its unit, and without V( ) */
    size_t number;    /* how many columns it stands after the first time, counted on through the files */
    bool has_name, is_current;
    char *unknown_unit; /* why it cannot be read as volts, or NULL */

    const char *path;
    size_t column, time_column; /* from 1; time_column is 0 where the time comes from a sample interval */
    double time_unit_seconds;   /* 0 if the file names no unit, and seconds were taken */

    size_t samples, stride;
    const double *seconds, *volts; /* [samples * stride]; NaN for an empty cell, infinite for over range */
    const long *lines;             /* [samples]; NULL in a raw file */
} Channel;

/* One run, from one file or from several. A zeroed value is empty. */
typedef struct {
    Channel *channels;
    size_t count, capacity;
    size_t files, runs; /* runs: the most that one of the files holds */
    bool simulated;     /* every file is a simulator's own */
    char *remark;       /* what had to be assumed, or NULL */
    void **owned;       /* the paths and tables that the channels point into */
    size_t owned_count, owned_capacity;
} Record;

/* Adds the channels of a file. `run` counts from 1; with 0, a file of several runs is refused. The caller
 * frees the record, also on failure. */
bool record_read(const char *path, size_t run, Record *record, Error *error);
void record_free(Record *record);

/* The channel of this name, where V(out), out and "out (mV)" are one name; NULL if there is none. `rival`
 * gets another channel of that name with other samples, or NULL. A number finds a channel that has no name of
 * its own. */
const Channel *record_find(const Record *record, Span name, const Channel **rival);

static inline double channel_seconds(const Channel *channel, size_t sample) {
    return channel->seconds[sample * channel->stride];
}

static inline double channel_volts(const Channel *channel, size_t sample) {
    return channel->volts[sample * channel->stride];
}
