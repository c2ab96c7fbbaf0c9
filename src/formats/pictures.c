#include "formats/pictures.h"

#include "base/bounds.h"
#include "formats/decode.h"

#include <stdlib.h>
#include <string.h>

bool pictures_fit(Patterns *patterns, size_t rows, size_t columns, Error *error) {
    if (!rows || !columns || rows > MAX_NEURONS || columns > MAX_NEURONS || rows * columns > MAX_NEURONS)
        return FAIL(error, "a picture of %zu by %zu is empty, or past the limit of %d neurons", rows, columns,
                    MAX_NEURONS);
    if (!patterns->rows)
        patterns->rows = rows, patterns->columns = columns;
    return (rows == patterns->rows && columns == patterns->columns) ||
           FAIL(error, "this picture has %zu rows of %zu, but the others have %zu of %zu", rows, columns,
                patterns->rows, patterns->columns);
}

bool pictures_read(const char *path, bool size_is_stated, Patterns *patterns, Error *error) {
    Span name = span_of(file_base_name(path));
    const char *dot = strrchr(name.at, '.');
    name.length = dot && dot > name.at ? (size_t)(dot - name.at) : name.length;
    Bytes bytes;
    bool ok = file_read(path, &bytes, error);
    if (ok && image_detect(&bytes))
        ok = image_read(&bytes, name, patterns, error) || FAIL_AT(error, "%s", path);
    else if (ok)
        ok = decode_text(&bytes, path, error) &&
             drawing_read((Span){bytes.data, bytes.length}, path, name, size_is_stated, patterns, error);
    free(bytes.data);
    return ok;
}
