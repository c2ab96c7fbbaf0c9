/* All that the program knows of a kind of problem. Each row of RECIPES in options/choices.h has a file here
 * that defines one RecipeType. */
#pragma once

#include "recipes/making.h"

typedef struct {
    /* ---- Building the network ---- */
    size_t least_files, most_files;
    const char *files;   /* the same in words, after "this recipe takes" */
    const char *options; /* those of its own, as "a|b"; or NULL */
    bool (*make)(const Making *making);

    /* ---- The network file ---- */
    bool stores_pictures; /* its patterns are the states that it recalls, so a picture file can be a cue */

    /* Refuses a stored recipe that the functions below could not use with n neurons. May be NULL. */
    bool (*validate)(const Recipe *recipe, size_t n, Error *error);
} RecipeType;

#define AS_DECLARATION(kind, word, ...) extern const RecipeType word##_recipe;
RECIPES(AS_DECLARATION)
#undef AS_DECLARATION
