/* From a file in any of the formats to a checked record. */
#include "formats/decode.h"
#include "formats/waves/readers.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    bool (*detect)(const Bytes *bytes); /* NULL in the last row, which takes every other file */
    bool (*read)(const Bytes *bytes, const char *path, Record *record, Error *error);
    bool needs_decoding;
} WaveFormat;

static const WaveFormat FORMATS[] = {
    {raw_detect, raw_read, .needs_decoding = false},
    {NULL, wave_text_read, .needs_decoding = true},
};

static bool read_samples(Bytes *bytes, const char *path, Record *record, Error *error) {
    const WaveFormat *format = FORMATS;
    while (format->detect && !format->detect(bytes))
        format++;
    return (!format->needs_decoding || decode_text(bytes, path, error)) &&
           format->read(bytes, path, record, error);
}

static bool check_samples(const Record *record, const char *path, Error *error) {
    for (size_t k = 0; k < record->rows * record->columns; k++)
        if (!isfinite(record->values[k]))
            return FAIL(error, "%s: sample %zu of %s is not a finite number", path, k / record->columns + 1,
                        record->names[k % record->columns]);
    for (size_t row = 1; row < record->rows; row++)
        if (record->values[row * record->columns] < record->values[(row - 1) * record->columns])
            return FAIL(error,
                        "%s: the time falls back at sample %zu; keep one run in a file, with the time in its "
                        "first column",
                        path, row + 1);
    return record->rows > 1 ||
           FAIL(error, "%s: there are no waveforms here; a record has rows of a time and voltages", path);
}

bool record_read(const char *path, Record *record, Error *error) {
    Bytes bytes;
    *record = (Record){0};
    const bool ok = file_read(path, &bytes, error) && read_samples(&bytes, path, record, error) &&
                    check_samples(record, path, error);
    free(bytes.data);
    return ok;
}
