#include "formats/waves/record.h"

#include "base/bounds.h"
#include "base/memory.h"
#include "formats/decode.h"

#include <math.h>
#include <strings.h>

bool record_set_columns(Record *record, size_t columns, Error *error) {
    record_free(record);
    if (columns < 2 || columns > 100 * MAX_NEURONS)
        return FAIL(error, "a record needs a time and at least one channel, but this has %zu columns",
                    columns);
    if (!ALLOCATE(record->names, columns, error))
        return false;
    record->columns = columns;
    return true;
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
    const bool ok =
        file_read(path, &bytes, error) &&
        (raw_detect(&bytes) ? raw_read(&bytes, path, record, error)
                            : decode_text(&bytes, path, error) &&
                                  wave_text_read((Span){bytes.data, bytes.length}, path, record, error)) &&
        check_samples(record, path, error);
    free(bytes.data);
    return ok;
}

void record_free(Record *record) {
    for (size_t k = 0; k < record->columns; k++)
        free(record->names[k]);
    free(record->names);
    free(record->values);
    *record = (Record){0};
}

static Span bare(Span name) {
    return span_starts(name, "v(") && name.at[name.length - 1] == ')' ? (Span){name.at + 2, name.length - 3}
                                                                      : name;
}

size_t record_find(const Record *record, Span name) {
    name = bare(name);
    for (size_t column = 1; column < record->columns; column++) {
        const Span own = bare(span_of(record->names[column]));
        if (own.length == name.length && strncasecmp(own.at, name.at, name.length) == 0)
            return column;
    }
    return 0;
}
