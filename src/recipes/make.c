#include "recipes/make.h"

#include "base/files.h"
#include "base/memory.h"
#include "base/number.h"
#include "recipes/table.h"

#include <string.h>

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
    return option_is_path(id, text) || (option_table[id].kind == KIND_TEXT && strcmp(text, "random") != 0 &&
                                        !number_parse_quantity(span_of(text), &number));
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

bool recipe_make(const char *name, const Making *making) {
    const RecipeKind kind = recipe_find(name);
    const RecipeType *type = recipe_type(kind);
    if (kind == RECIPE_NONE)
        return FAIL(making->error, "make: '%.40s' is no recipe; choose from %s", name, WORDS(RECIPES));
    if (making->file_count < type->least_files || making->file_count > type->most_files)
        return FAIL(making->error, "make %s: this recipe takes %s", name, type->files);
    making->document->recipe.kind = kind;
    return type->make(making) && keep_given(making);
}
