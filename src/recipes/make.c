#include "recipes/make.h"

#include "base/files.h"
#include "base/memory.h"
#include "base/number.h"

#include <string.h>

static const struct {
    bool (*make)(const Making *making);
    size_t least_files, most_files;
    const char *files, *options;
} recipes[] = {
    [RECIPE_HEBB] = {make_hebb, 1, SIZE_MAX, "one or more files of pictures", "rule|shape|scale"},
    [RECIPE_STEREO] = {make_stereo, 0, 1, "no file, or one with two rows of grey levels", "width|small"},
    [RECIPE_RING] = {make_ring, 0, 0, "no file", "neurons|coupling"},
    [RECIPE_ADC] = {make_adc, 0, 0, "no file", "bits|triangular"},
    [RECIPE_MAXCUT] = {make_maxcut, 1, 1, "one edge list", ""},
    [RECIPE_QUBO] = {make_qubo, 1, 1, "one file in qbsolv's format", "maximize"},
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

static bool anchor_path(const Making *making, OptionId id, const char *text) {
    char *file = text_copy(text, making->error);
    if (!file)
        return false;
    const char *part = file_cut_part(file);
    char *path = realpath(file, NULL),
         *whole = path ? text_format(making->error, "%s%s%s", path, part ? "#" : "", part ? part : "") : NULL;
    const bool ok = !path || making_set(making, id, whole);
    free(file), free(path), free(whole);
    return ok;
}

static bool may_be_path(OptionId id, const char *text) {
    double number;
    return option_table[id].kind == KIND_TEXT && strcmp(text, "random") != 0 &&
           !number_parse_quantity(span_of(text), &number);
}

/* The options of reading were for the problem's files, and must not act on the weights that are written. The
 * file may be written to another folder, where a relative path would lead astray. */
static bool keep_given(const Making *making) {
    Settings *settings = &making->document->settings;
    const char *range = settings->values[OPT_range].text;
    if (range && option_is_set(making->options, OPT_range) &&
        !span_is(span_of(range), option_text(making->options, OPT_range)))
        return FAIL(making->error, "--range: this recipe's weights are for %s neurons; leave it out", range);
    const bool has_start = option_is_set(making->options, OPT_v0) || option_is_set(making->options, OPT_u0);
    bool ok = true;
    for (OptionId id = 0; ok && id < OPTION_COUNT; id++) {
        const char *text = option_text(making->options, id);
        if (option_is_set(making->options, id) && option_may_stand_in_file(id) && !option_has(id, OF_READING))
            ok = making_set(making, id, text) && (!may_be_path(id, text) || anchor_path(making, id, text));
        else if (has_start && option_has(id, OF_THE_START))
            ok = settings_set(settings, id, NULL, NULL, 0, making->error);
    }
    return ok;
}

const char *recipe_options(const char *kind) {
    return recipes[1 + text_choice(WORDS(RECIPES), kind)].options;
}

bool recipe_make(const char *kind, const Making *making) {
    Document *document = making->document;
    const RecipeKind chosen = (RecipeKind)(1 + text_choice(WORDS(RECIPES), kind));
    if (chosen == RECIPE_NONE)
        return FAIL(making->error, "make: '%.40s' is no recipe; choose from %s", kind, WORDS(RECIPES));
    if (making->file_count < recipes[chosen].least_files || making->file_count > recipes[chosen].most_files)
        return FAIL(making->error, "make %s: this recipe takes %s", kind, recipes[chosen].files);
    document->recipe.kind = chosen;
    return recipes[chosen].make(making) && keep_given(making);
}
