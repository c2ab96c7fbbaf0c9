#include "formats/matrix.h"

#include "base/number.h"
#include "formats/decode.h"
#include "formats/stored.h"

#include <stdlib.h>

bool matrix_from_text(const Source *source, const ReadOptions *options, Weights *weights, Error *error) {
    Table table;
    return table_parse(source, options, (Want){WANT_SQUARE, 0}, &table, error) &&
           (weights_from_dense(weights, table.rows, table.values, error) ||
            FAIL_AT(error, "%s", source->path));
}

/* Text is decoded on the way. */
static bool classify(Bytes *bytes, const char *path, const ReadOptions *options, bool *is_stored,
                     Error *error) {
    const bool is_text = !stored_detect(bytes) || span_starts(span_trim(span_of(bytes->data)), "%%");
    const bool ok = !is_text || decode_text(bytes, path, error);
    *is_stored = ok && stored_detect(bytes);
    return ok && (!is_text || !options->select ||
                  FAIL(error, "%s: a text file holds one array, so there is no '%.60s' to select", path,
                       options->select));
}

bool matrix_from_bytes(Bytes *bytes, const char *path, const ReadOptions *options, Weights *weights,
                       Error *error) {
    bool is_stored;
    Stored stored;
    if (!classify(bytes, path, options, &is_stored, error))
        return false;
    if (!is_stored)
        return matrix_from_text(&(Source){{bytes->data, bytes->length}, path, 1}, options, weights, error);
    bool ok = stored_read(bytes, &(Request){path, options, {WANT_SQUARE, 0}}, &stored, error);
    if (ok) {
        ok = (stored.table.values ? weights_from_dense(weights, stored.table.rows, stored.table.values, error)
                                  : weights_from_list(weights, stored.table.rows, &stored.list, error)) ||
             FAIL_AT(error, "%s", path);
        stored.table.values = NULL;
    }
    stored_free(&stored);
    return ok;
}

bool matrix_from_file(const char *path, const ReadOptions *options, Weights *weights, Error *error) {
    Bytes bytes;
    const bool ok =
        file_read(path, &bytes, error) && matrix_from_bytes(&bytes, path, options, weights, error);
    free(bytes.data);
    return ok;
}

bool vector_from_file(const char *path, const ReadOptions *options, size_t n, double *values, Error *error) {

    const Want want = {WANT_VECTOR, n};
    Bytes bytes;
    Stored stored = {0};
    bool is_stored;

    const bool ok = file_read(path, &bytes, error) && classify(&bytes, path, options, &is_stored, error) &&
                    (is_stored ? stored_read(&bytes, &(Request){path, options, want}, &stored, error)
                               : table_parse(&(Source){{bytes.data, bytes.length}, path, 1}, options, want,
                                             &stored.table, error));
    const bool single = stored.table.rows * stored.table.columns == 1;
    for (size_t i = 0; ok && i < n; i++)
        values[i] = stored.table.values ? stored.table.values[single ? 0 : i] : 0;
    for (size_t k = 0; ok && k < stored.list.count; k++)
        for (size_t i = single ? 0 : stored.list.items[k].row + stored.list.items[k].column,
                    end = single ? n : i + 1;
             i < end; i++)
            values[i] += stored.list.items[k].value;
    stored_free(&stored);
    free(bytes.data);
    return ok;
}

bool matrix_write_csv(FILE *stream, const void *weights, Error *error) {
    const size_t n = ((const Weights *)weights)->n;
    (void)error;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            const double value = weights_at(weights, i, j);
            fputs(value == 0 ? "0" : number_exact(value).text, stream);
            fputc(j + 1 < n ? ',' : '\n', stream);
        }
    }
    return true;
}
