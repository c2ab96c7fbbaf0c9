#include "formats/matrix/matrix.h"

#include "base/number.h"
#include "formats/matrix/stored.h"

#include <stdlib.h>
#include <string.h>

bool matrix_from_text(const Source *source, const ReadOptions *options, Weights *weights, Error *error) {
    Table table;
    return table_parse(source, options, (Want){WANT_SQUARE, 0}, &table, error) &&
           (weights_from_dense(weights, table.rows, table.values, error) ||
            FAIL_AT(error, "%s", source->path));
}

/* Text is decoded on the way. */
static bool classify(Bytes *bytes, const char *path, const ReadOptions *options, bool *is_stored,
                     Error *error) {
    return stored_or_decoded(bytes, path, is_stored, error) &&
           (*is_stored || (table_ends_whole((Span){bytes->data, bytes->length}, path, error) &&
                           (!options->select ||
                            FAIL(error, "%s: a text file holds one array, so there is no '%.60s' to select",
                                 path, options->select))));
}

bool matrix_from_stored(const Bytes *bytes, const char *path, const ReadOptions *options, Weights *weights,
                        Error *error) {
    Stored stored;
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

bool matrix_from_bytes(Bytes *bytes, const char *path, const ReadOptions *options, Weights *weights,
                       Error *error) {
    bool is_stored;
    return classify(bytes, path, options, &is_stored, error) &&
           (is_stored ? matrix_from_stored(bytes, path, options, weights, error)
                      : matrix_from_text(&(Source){{bytes->data, bytes->length}, path, 1}, options, weights,
                                         error));
}

bool matrix_from_file(const char *path, const ReadOptions *options, Weights *weights, Error *error) {
    Bytes bytes;
    const bool ok =
        file_read(path, &bytes, error) && matrix_from_bytes(&bytes, path, options, weights, error);
    free(bytes.data);
    return ok;
}

/* "Sheet1#header#comma": the words at the end are options, and what is left selects. */
static ReadOptions options_of_part(char *part) {
    ReadOptions options = {.of_vector = true};
    while (part) {
        char *mark = strrchr(part, '#');
        const int word = text_choice("point|comma|header|index", mark ? mark + 1 : part);
        if (word < 0)
            break;
        if (word < 2)
            options.decimal = ".,"[word];
        else
            *(word == 2 ? &options.header : &options.index) = ANSWER_YES;
        if (mark)
            *mark = '\0';
        else
            part = NULL;
    }
    options.select = part;
    return options;
}

bool table_from_file(const char *path, const char *part, Want want, Table *table, Error *error) {
    char words[200];
    snprintf(words, sizeof words, "%s", part ? part : "");
    const ReadOptions options = options_of_part(part ? words : NULL);
    Bytes bytes;
    Stored stored = {0};
    bool is_stored;
    const bool ok = file_read(path, &bytes, error) && classify(&bytes, path, &options, &is_stored, error) &&
                    (is_stored ? stored_read(&bytes, &(Request){path, &options, want}, &stored, error)
                               : table_parse(&(Source){{bytes.data, bytes.length}, path, 1}, &options, want,
                                             &stored.table, error)) &&
                    stored_make_dense(&stored, error);
    *table = stored.table, stored.table.values = NULL;
    stored_free(&stored);
    free(bytes.data);
    return ok;
}

bool vector_from_file(const char *path, const char *part, size_t n, double *values, Error *error) {
    Table table;
    const bool ok = table_from_file(path, part, (Want){WANT_VECTOR, n}, &table, error);
    for (size_t i = 0; ok && i < n; i++)
        values[i] = table.values[table.rows * table.columns == 1 ? 0 : i];
    free(table.values);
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
