#include "formats/waves/record.h"

#include "base/bounds.h"
#include "base/memory.h"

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
