/* The options of one command, resolved once: each has its value or its default, in its own type. */
#pragma once

#include "options/settings.h"

/* An option with neither a value nor a default is 0 or NULL. Everything is borrowed from the settings. */
typedef struct {
#define OPTION(type, member, ...) type member;
#include "options/rows.h"
#undef OPTION
    bool is_of_solve; /* it is that command, or --trial replays one of its starts, with the parts as designed
                       */
    bool is_ensemble; /* solve runs the equations, and draws their noise as it goes */
    const Settings *callers;
    const Setting *sources[OPTION_COUNT]; /* NULL for a default */
} Options;

/* Where the values come from. Each layer wins over those before it, and may be NULL. */
typedef struct {
    const Settings *file, *callers, *swept;
} Layers;

Options options_resolve(const char *command, Layers layers);

/* By anyone, and by the caller. */
bool option_is_set(const Options *options, OptionId id);
bool option_is_given(const Options *options, OptionId id);

/* Its member is then 0. */
bool option_is_auto(const Options *options, OptionId id);

bool options_have_any(const Options *options, Trait trait);

/* The value as it was written, else the default, else NULL. */
const char *option_text(const Options *options, OptionId id);

/* That of a number or a count, or `fallback` where it has neither a value nor a default. */
double option_number_or(const Options *options, OptionId id, double fallback);

/* For messages: "--gain" or "net.xml:12: gain". */
const char *option_place(const Options *options, OptionId id);

/* The network file that holds it, or NULL. */
const char *option_file(const Options *options, OptionId id);
