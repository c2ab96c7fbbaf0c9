#include "recipes/table.h"

const RecipeType *recipe_type(RecipeKind kind) {
    static const RecipeType none = {0};
#define AS_ENTRY(member, word, ...) [member] = &word##_recipe,
    static const RecipeType *const types[] = {[RECIPE_NONE] = &none, RECIPES(AS_ENTRY)};
    return types[kind];
}

bool recipe_validate(const Document *document, Error *error) {
    const RecipeType *type = recipe_type(document->recipe.kind);
    return !type->validate || type->validate(&document->recipe, document->weights.n, error) ||
           FAIL_AT(error, "%s:%ld", document->path, document->recipe_line);
}

bool readout_take(const Network *network, const Recipe *recipe, const double *outputs, Readout *readout,
                  Error *error) {
    *readout = (Readout){0};
    return recipe->kind == RECIPE_NONE ||
           recipe_type(recipe->kind)->read(&(FinalState){network, recipe, outputs}, readout, error);
}
