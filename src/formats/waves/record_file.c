/* From a file in any of the formats to the channels of one run. */
#include "formats/decode.h"
#include "formats/waves/readers.h"

#include <stdlib.h>

typedef struct {
    bool (*detect)(const Bytes *bytes); /* NULL in the last row, which takes every other file */
    bool (*read)(const Bytes *bytes, Reading *reading, Error *error);
    bool is_text; /* these rows come last, and see the file decoded */
} WaveFormat;

static const WaveFormat FORMATS[] = {
    {raw_detect, raw_read, .is_text = false},
    {printed_detect, printed_read, .is_text = true},
    {NULL, wave_text_read, .is_text = true},
};

static bool read_tables(Bytes *bytes, Reading *reading, Error *error) {
    bool decoded = false;
    for (const WaveFormat *format = FORMATS;; format++) {
        if (format->is_text && !decoded && !decode_text(bytes, reading->path, error))
            return false;
        decoded = format->is_text;
        if (!format->detect || format->detect(bytes))
            return format->read(bytes, reading, error);
    }
}

static bool check_runs(const Reading *reading, size_t run, Error *error) {
    if (!run && reading->runs > 1)
        return FAIL(error,
                    "%s: the file holds %zu runs, as from a .step; choose one with --run K, from 1 to %zu",
                    reading->path, reading->runs, reading->runs);
    return run <= reading->runs ||
           FAIL(error, "%s: there is no run %zu, for the file holds %zu; lower --run, which counts from 1",
                reading->path, run, reading->runs);
}

static bool is_new_file(const Record *record, const char *path, Error *error) {
    for (size_t k = 0; k < record->count; k++) {
        const char *other = record->channels[k].path;
        if ((!k || other != record->channels[k - 1].path) && file_is_same(other, path))
            return FAIL(error, "%s: this file is given twice; give each channel's file once", path);
    }
    return true;
}

bool record_read(const char *path, size_t run, Record *record, Error *error) {
    Bytes bytes = {0};
    char *own_path = text_copy(path, error);
    Reading reading = {.record = record, .path = own_path, .wanted_run = run ? run : 1};
    const bool ok = own_path && record_keep(record, own_path, error) && is_new_file(record, path, error) &&
                    file_read(path, &bytes, error) && read_tables(&bytes, &reading, error) &&
                    check_runs(&reading, run, error);
    record->simulated = reading.simulated && (record->simulated || !record->files);
    record->runs = reading.runs > record->runs ? reading.runs : record->runs;
    record->files++;
    free(reading.tallies);
    free(bytes.data);
    return ok;
}
