#include "model/recipe.h"

#include "base/bounds.h"
#include "base/memory.h"

#include <string.h>

const char *recipe_name(RecipeKind kind) {
#define AS_NAME(member, word, ...) [member] = #word,
    static const char *const names[] = {[RECIPE_NONE] = "", RECIPES(AS_NAME)};
    return names[kind];
}

RecipeKind recipe_find(const char *name) {
    for (RecipeKind kind = 0; kind < RECIPE_COUNT; kind++)
        if (span_is(span_of(name), recipe_name(kind)))
            return kind;
    return RECIPE_NONE;
}

void recipe_free(Recipe *recipe) {
    patterns_free(&recipe->patterns);
    free(recipe->terms.items);
    free(recipe->names);
    free(recipe->points);
    *recipe = (Recipe){0};
}

int8_t *patterns_add(Patterns *patterns, Span name, Error *error) {
    const size_t size = patterns->rows * patterns->columns;
    if (patterns->count == MAX_PATTERNS) {
        error_set(error, HS_BAD_INPUT, "there are more than %d patterns", MAX_PATTERNS);
        return NULL;
    }
    if (!weights_check_size(size, 0, error) ||
        !RESERVE(patterns->items, patterns->capacity, patterns->count + 1, error))
        return NULL;
    Pattern *pattern = &patterns->items[patterns->count++];
    name.length = name.length < 80 ? name.length : 80;
    *pattern =
        (Pattern){name.length ? span_copy(name, error) : text_format(error, "%zu", patterns->count), NULL};
    if (!pattern->name || !ALLOCATE(pattern->bits, size, error))
        return NULL;
    text_make_plain(pattern->name);
    return memset(pattern->bits, -1, size);
}

void patterns_free(Patterns *patterns) {
    for (size_t k = 0; k < patterns->count; k++) {
        free(patterns->items[k].name);
        free(patterns->items[k].bits);
    }
    free(patterns->items);
    *patterns = (Patterns){0};
}

size_t patterns_pixel(const Patterns *patterns, size_t row, size_t column) {
    return (patterns->bottom_up ? patterns->rows - 1 - row : row) * patterns->columns + column;
}
