/* Matrix Market: coordinate or array; real, integer or pattern; general, symmetric or skew-symmetric. */
#include "base/bounds.h"
#include "base/memory.h"
#include "base/number.h"
#include "formats/matrix/entries.h"
#include "formats/matrix/stored_readers.h"

typedef struct {
    bool is_array, is_pattern;
    double mirror; /* the factor of the other triangle; 0 if it is stored too */
    size_t sizes[3];
} Banner;

static bool read_banner(Source *source, Banner *banner, Error *error) {
    Span line = {"", 0}, words[5] = {{"", 0}, {"", 0}, {"", 0}, {"", 0}, {"", 0}}, word;
    while (span_next_line(&source->text, &line) && !span_trim(line).length)
        source->first_line++;
    for (size_t k = 0; k < COUNT_OF(words) && span_next_word(&line, " \t", &word); k++)
        words[k] = word;
    *banner = (Banner){span_is(words[2], "array"),
                       span_is(words[3], "pattern"),
                       span_is(words[4], "skew-symmetric")
                           ? -1
                           : span_is(words[4], "symmetric") || span_is(words[4], "hermitian"),
                       {0}};
    if (!span_is(words[1], "matrix") || !(banner->is_array || span_is(words[2], "coordinate")) ||
        (banner->mirror == 0 && !span_is(words[4], "general")) ||
        !((banner->is_pattern && !banner->is_array) || span_is(words[3], "real") ||
          span_is(words[3], "double") || span_is(words[3], "integer") ||
          span_is(words[3], "unsigned-integer")))
        return FAIL(error, "this is no real matrix; expected 'matrix', coordinate or array, real, integer or "
                           "pattern, and its symmetry");
    do
        source->first_line++;
    while (span_next_line(&source->text, &line) && (!span_trim(line).length || is_comment_line(line)));
    for (size_t k = 0; k < (banner->is_array ? 2U : 3U); k++)
        if (!span_next_word(&line, " \t", &word) || !number_parse_count(word, &banner->sizes[k]))
            return FAIL(error, "expected the numbers of rows and columns%s",
                        banner->is_array ? "" : ", and of entries");
    return banner->mirror == 0 || banner->sizes[0] == banner->sizes[1] ||
           FAIL(error, "a symmetric matrix must be square");
}

/* Column by column; of a symmetric matrix only the lower triangle. */
static bool read_array(Source source, const Banner *banner, WeightList *list, Error *error) {
    const size_t rows = banner->sizes[0], columns = banner->sizes[1] - (banner->mirror < 0);
    size_t row = banner->mirror < 0, column = 0;
    for (Span line, word; span_next_line(&source.text, &line); source.first_line++) {
        for (double value; !is_comment_line(line) && span_next_word(&line, " \t", &word);) {
            if (column == columns)
                return FAIL(error, "%s:%ld: there are more values than the size line promises", source.path,
                            source.first_line);
            if (!number_parse(word, '.', &value))
                return FAIL(error, "%s:%ld: '%.*s' is not a number", source.path, source.first_line,
                            SPAN_SHOWN(word));
            if (value != 0 && !weight_list_add(list, row, column, value, error))
                return false;
            if (++row == rows)
                column++, row = banner->mirror == 0 ? 0 : column + (banner->mirror < 0);
        }
    }
    return column == columns ||
           FAIL(error, "the file is cut short before the entry (%zu,%zu)", row + 1, column + 1);
}

static bool read_coordinates(const Source *source, const Banner *banner, WeightList *list, Error *error) {
    if (!entries_parse_matrix(source, banner->sizes[0], banner->sizes[1], banner->is_pattern, list, error))
        return false;
    return list->count == banner->sizes[2] ||
           FAIL(error, "%s:%ld: this line promises %zu entries, but the file has %zu", source->path,
                source->first_line - 1, banner->sizes[2], list->count);
}

bool market_detect(const Bytes *bytes) {
    return span_starts(span_trim((Span){bytes->data, bytes->length}), "%%MatrixMarket");
}

bool market_read(const Bytes *bytes, const Request *request, Stored *stored, Error *error) {
    const Span text = {bytes->data, bytes->length};
    Source source = {text, request->path, 1};
    WeightList *list = &stored->list;
    Banner banner;
    if (request->options->select)
        return FAIL(error, "a Matrix Market file holds one array, so there is no '%.60s' to select",
                    request->options->select);
    if (!table_ends_whole(text, source.path, error))
        return false;
    if (!read_banner(&source, &banner, error) ||
        !stored_set_shape(request, banner.sizes[0], banner.sizes[1],
                          banner.is_array ? banner.sizes[0] * banner.sizes[1] : banner.sizes[2], stored,
                          error))
        return FAIL_AT(error, "%s:%ld", source.path, source.first_line);
    source.first_line++;
    bool ok = banner.is_array ? read_array(source, &banner, list, error)
                              : read_coordinates(&source, &banner, list, error);
    for (size_t k = 0, count = list->count; ok && banner.mirror != 0 && k < count; k++) {
        const WeightEntry entry = list->items[k];
        ok = entry.row == entry.column ||
             weight_list_add(list, entry.column, entry.row, banner.mirror * entry.value, error);
    }
    const WeightEntry *repeat = ok ? weight_list_find_repeat(list) : NULL;
    return ok &&
           (!repeat || FAIL(error, "the entry (%u,%u) stands twice%s", repeat->row + 1, repeat->column + 1,
                            banner.mirror == 0 ? "; give each once, as after sum_duplicates()"
                                               : "; a symmetric matrix lists one triangle"));
}
