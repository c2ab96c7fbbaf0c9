#include "recipes/making.h"

#include "base/number.h"

#include <stdlib.h>

bool making_set(const Making *making, OptionId id, const char *text) {
    return text && settings_set(&making->document->settings, id, text, NULL, 0, making->error);
}

bool making_set_number(const Making *making, OptionId id, double value) {
    return making_set(making, id, number_exact(value).text);
}

typedef struct {
    size_t count;
    const double *values;
} Vector;

static bool write_vector(FILE *stream, const void *subject, Error *error) {
    const Vector *vector = subject;
    (void)error;
    for (size_t i = 0; i < vector->count; i++)
        fprintf(stream, "%s%s", !i ? "" : i % 16 ? " " : "\n    ", number_exact(vector->values[i]).text);
    return true;
}

bool making_set_vector(const Making *making, OptionId id, const double *values) {
    char *text = text_written(write_vector, &(Vector){making->document->weights.n, values}, making->error);
    const bool ok = making_set(making, id, text);
    free(text);
    return ok;
}

bool making_name(const Making *making, char *name) {
    making->document->name = name;
    if (name)
        text_make_plain(name);
    return name != NULL;
}
