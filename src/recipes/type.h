/* All that the program knows of a kind of problem. Each row of RECIPES in options/choices.h has a file here
 * that defines one RecipeType. */
#pragma once

#include "base/monitor.h"
#include "formats/json.h"
#include "recipes/figures.h"
#include "recipes/making.h"
#include "recipes/readout.h"
#include "reference/deadline.h"

/* A network that `make` has just built. */
typedef struct {
    const Network *network;
    const Recipe *recipe;
    const Options *options; /* of the command */
    Deadline deadline;
    const Monitor *monitor;
} Made;

typedef struct {
    /* ---- Building the network ---- */
    size_t least_files, most_files;
    const char *files;   /* the same in words, after "this recipe takes" */
    const char *options; /* those of its own, as "a|b"; or NULL */
    bool (*make)(const Making *making);

    /* Adds lines and JSON members to what `make` says of every network. May be NULL. */
    bool (*describe)(FILE *stream, json_t *json, const Made *made, Error *error);

    /* ---- The network file ---- */
    bool stores_pictures; /* its patterns are the states that it recalls, so a picture file can be a cue */

    /* Refuses a stored recipe that the functions below could not use with n neurons. May be NULL. */
    bool (*validate)(const Recipe *recipe, size_t n, Error *error);

    /* ---- The answer ---- */
    bool (*read)(const FinalState *state, Readout *readout, Error *error); /* into a zeroed readout */
    const char *swept_key; /* the field that a sweep's page plots, or NULL */
    const char *objective; /* the field by which solve ranks the answers, or NULL */

    /* What follows the readout's text on its line, and the lines below it. Each may be NULL. */
    void (*remark)(FILE *stream, const FinalState *state);
    bool (*draw_text)(FILE *stream, const FinalState *state, bool verbose, Error *error);

    /* One SVG for a check's page, or all NULL. The name is that of its file, and its id in the page. */
    struct {
        const char *name, *title, *caption;
        bool (*draw)(FILE *stream, const FigureData *data, Error *error);
    } figure;
} RecipeType;

#define AS_DECLARATION(kind, word, ...) extern const RecipeType word##_recipe;
RECIPES(AS_DECLARATION)
#undef AS_DECLARATION
