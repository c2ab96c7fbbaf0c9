#include "formats/pictures/pictures.h"

#include "base/memory.h"
#include "formats/matrix/stored.h"
#include "formats/pictures/readers.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    bool (*detect)(const Bytes *bytes);
    bool (*read)(const Bytes *bytes, Span name, Patterns *patterns, Error *error);
} ImageFormat;

/* A file in none of these formats is a saved array, in one of the formats of matrix/stored.c, or text. */
static const ImageFormat FORMATS[] = {
    {png_file_detect, png_file_read},
    {netpbm_detect, netpbm_read},
};

/* The first format that detects the bytes, or NULL. */
static const ImageFormat *format_of(const Bytes *bytes) {
    for (size_t k = 0; k < COUNT_OF(FORMATS); k++)
        if (FORMATS[k].detect(bytes))
            return &FORMATS[k];
    return NULL;
}

/* A row for each picture where that fits, else a column; a table of the picture's own shape is one. */
static bool take_table(const Table *table, Span name, Patterns *patterns, Error *error) {
    const size_t size = patterns->rows * patterns->columns, count = table->rows * table->columns / size;
    const bool by_columns = count > 1 && table->columns != size;
    if (count == 1 && table->rows > 1 && table->columns > 1 && table->rows != patterns->rows)
        return FAIL(error, "the array has %zu rows of %zu, but a picture has %zu of %zu", table->rows,
                    table->columns, patterns->rows, patterns->columns);
    for (size_t p = 0; p < count; p++) {
        int8_t *bits = patterns_add(patterns, count == 1 ? name : span_of(""), error);
        if (!bits)
            return false;
        for (size_t k = 0; k < size; k++) {
            const size_t place = by_columns ? k * count + p : p * size + k;
            const double value = table->values[place];
            if (value != 0 && value != 1 && value != -1)
                return FAIL(error, "the entry (%zu,%zu) is %g, not 1, 0 or -1", place / table->columns + 1,
                            place % table->columns + 1, value);
            bits[k] = value > 0 ? 1 : -1;
        }
    }
    return true;
}

static bool read_array(const Bytes *bytes, const char *path, const ReadOptions *options, Span name,
                       Patterns *patterns, Error *error) {
    if (!options)
        return FAIL(error, "%s: this is neither a picture nor a vector with a value for each neuron", path);
    if (!patterns->rows)
        return FAIL(error, "%s: an array does not show the size of a picture; give it with --shape", path);
    Stored stored;
    const bool ok =
        stored_read(bytes, &(Request){path, options, {WANT_PICTURES, patterns->rows * patterns->columns}},
                    &stored, error) &&
        ((stored_make_dense(&stored, error) && take_table(&stored.table, name, patterns, error)) ||
         FAIL_AT(error, "%s", path));
    stored_free(&stored);
    return ok;
}

bool pictures_read(const char *path, const ReadOptions *options, bool size_is_stated, Patterns *patterns,
                   Error *error) {
    Span name = span_of(file_base_name(path));
    const char *dot = strrchr(name.at, '.');
    name.length = dot && dot > name.at ? (size_t)(dot - name.at) : name.length;
    Bytes bytes;
    bool ok = file_read(path, &bytes, error), is_stored;
    const ImageFormat *image = ok ? format_of(&bytes) : NULL;
    if (image)
        ok = image->read(&bytes, name, patterns, error) || FAIL_AT(error, "%s", path);
    else if (ok)
        ok = stored_or_decoded(&bytes, path, &is_stored, error) &&
             (is_stored ? read_array(&bytes, path, options, name, patterns, error)
                        : text_picture_read((Span){bytes.data, bytes.length}, path, name, size_is_stated,
                                            patterns, error));
    free(bytes.data);
    return ok;
}
