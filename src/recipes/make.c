#include "recipes/make.h"

#include "base/memory.h"
#include "base/number.h"

#include <string.h>
#include <unistd.h>

static const struct {
    bool (*make)(const Making *making);
    size_t least_files, most_files;
    const char *files;
} recipes[] = {
    [RECIPE_HEBB] = {make_hebb, 1, SIZE_MAX, "one or more files of pictures"},
    [RECIPE_STEREO] = {make_stereo, 0, 1, "no file, or one with two rows of grey levels"},
    [RECIPE_RING] = {make_ring, 0, 0, "no file"},
    [RECIPE_ADC] = {make_adc, 0, 0, "no file"},
    [RECIPE_MAXCUT] = {make_maxcut, 1, 1, "one edge list"},
    [RECIPE_QUBO] = {make_qubo, 1, 1, "one file in qbsolv's format"},
};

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

/* The file may be written to another folder, where a relative path would lead astray. */
static bool anchor_paths(const Making *making) {
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        const OptionKind kind = option_table[id].kind;
        const char *text = settings_text(making->given, id);
        double number;
        if (!settings_has(making->given, id) || (kind != KIND_PATH && kind != KIND_TEXT) ||
            strcmp(text, "random") == 0 || number_parse_quantity(span_of(text), &number) ||
            access(text, F_OK) != 0)
            continue;
        char *path = realpath(text, NULL);
        const bool ok = !path || making_set(making, id, path);
        free(path);
        if (!ok)
            return false;
    }
    return true;
}

bool recipe_make(const char *kind, const Making *making) {
    Document *document = making->document;
    const RecipeKind chosen = (RecipeKind)(1 + text_choice(RECIPE_NAMES, kind));
    if (chosen == RECIPE_NONE)
        return FAIL(making->error, "make: '%.40s' is no recipe; choose from " RECIPE_NAMES, kind);
    if (making->file_count < recipes[chosen].least_files || making->file_count > recipes[chosen].most_files)
        return FAIL(making->error, "make %s: this recipe takes %s", kind, recipes[chosen].files);
    document->recipe.kind = chosen;
    return recipes[chosen].make(making) &&
           settings_overlay(&document->settings, making->given, making->error) && anchor_paths(making);
}
