#include "formats/matrix/vector.h"

#include "base/number.h"
#include "formats/matrix/matrix.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Counts the values and stores the first n. False, with the culprit, at a word that is no number. */
static bool parse_list(const char *text, size_t n, double *values, size_t *count, Span *culprit) {
    Span rest = span_of(text);
    double value;
    if (number_parse_quantity(rest, &value)) { /* it may hold a space, as in "10 k" */
        values[0] = value;
        *count = 1;
        return true;
    }
    for (*count = 0; span_next_word(&rest, ", \t\r\n[]", culprit); ++*count) {
        if (!number_parse_quantity(*culprit, &value))
            return false;
        if (*count < n)
            values[*count] = value;
    }
    return true;
}

static bool from_file(const Options *options, OptionId id, Span culprit, size_t n, double *values,
                      Error *error) {
    char *path = file_resolve(option_file(options, id), option_text(options, id), error);
    bool ok = path != NULL;
    const char *part = ok ? file_cut_part(path) : NULL;
    if (ok && access(path, F_OK) != 0)
        ok = FAIL(error, "'%.*s' is not a finite number, and there is no file '%.200s'", SPAN_SHOWN(culprit),
                  path);
    ok = ok && vector_from_file(path, part, n, values, error);
    free(path);
    return ok;
}

static bool resolve(const Options *options, OptionId id, size_t n, double *values, Error *error) {
    const char *text = option_text(options, id);
    size_t count;
    Span culprit;
    if (!parse_list(text, n, values, &count, &culprit))
        return from_file(options, id, culprit, n, values, error);
    if (text[0] == ',' || strstr(text, ",,") || (count == 1 && n > 1 && strchr(text, ',')))
        return FAIL(error, "a value is missing beside a comma");
    if (count != 1 && count != n)
        return FAIL(error, "%zu values for %zu neuron%s; give one for each, or one for all", count, n,
                    text_plural(n));
    for (size_t i = count; i < n; i++)
        values[i] = values[0];
    return true;
}

bool vector_resolve(const Options *options, OptionId id, size_t n, double *values, Error *error) {
    return resolve(options, id, n, values, error) || FAIL_AT(error, "%s", option_place(options, id));
}
