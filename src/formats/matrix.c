#include "formats/matrix.h"

#include "base/number.h"
#include "formats/decode.h"

#include <stdlib.h>

bool matrix_from_text(const Source *source, const ReadOptions *options, Weights *weights, Error *error) {
    Table table;
    return table_parse(source, options, (Want){WANT_SQUARE, 0}, &table, error) &&
           (weights_from_dense(weights, table.rows, table.values, error) ||
            FAIL_AT(error, "%s", source->path));
}

bool matrix_from_bytes(Bytes *bytes, const char *path, const ReadOptions *options, Weights *weights,
                       Error *error) {
    return decode_text(bytes, path, error) &&
           (!span_starts(span_of(bytes->data), "%%MatrixMarket") ||
            FAIL(error, "%s:1: Matrix Market files cannot be read; save the matrix as CSV", path)) &&
           matrix_from_text(&(Source){{bytes->data, bytes->length}, path, 1}, options, weights, error);
}

bool matrix_from_file(const char *path, const ReadOptions *options, Weights *weights, Error *error) {
    Bytes bytes;
    const bool ok =
        file_read(path, &bytes, error) && matrix_from_bytes(&bytes, path, options, weights, error);
    free(bytes.data);
    return ok;
}

bool vector_from_file(const char *path, const ReadOptions *options, size_t n, double *values, Error *error) {
    Bytes text;
    Table table = {0};
    const bool ok =
        decode_file(path, &text, error) && table_parse(&(Source){{text.data, text.length}, path, 1}, options,
                                                       (Want){WANT_VECTOR, n}, &table, error);
    for (size_t i = 0; ok && i < n; i++)
        values[i] = table.values[table.rows * table.columns == 1 ? 0 : i];
    free(table.values);
    free(text.data);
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
