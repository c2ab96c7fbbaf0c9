#include "options/options.h"

#include "base/number.h"

#include <string.h>

static void lay_over(Options *options, const Settings *layer) {
    const bool has_start = layer && (settings_has(layer, OPT_v0) || settings_has(layer, OPT_u0));
    for (OptionId id = 0; layer && id < OPTION_COUNT; id++)
        if (settings_has(layer, id))
            options->sources[id] = &layer->values[id];
        else if (has_start && option_has(id, OF_THE_START))
            options->sources[id] = NULL;
}

/* The settings have checked every text. */
static void store_value(const Options *options, OptionId id, void *member) {
    const char *text = option_text(options, id);
    const double number = option_number_or(options, id, 0);
    if (!text)
        return;
    switch (option_table[id].kind) {
    case KIND_SWITCH:
        *(bool *)member = switch_is_on(text);
        break;
    case KIND_CHOICE:
        *(unsigned *)member =
            (unsigned)text_choice(option_table[id].about.value, option_is_path(id, text) ? "FILE" : text);
        break;
    case KIND_NUMBER:
        *(double *)member = number;
        break;
    case KIND_COUNT:
        *(size_t *)member = (size_t)number;
        break;
    case KIND_TEXT:
        *(Text *)member = text;
    }
}

/* Real parts loosen the tolerance. So for a user's circuit, only an option that describes them may mean them.
 */
static void infer_parts(Options *options, const char *command) {
    const bool is_users =
        option_serves(OPT_deck, command) && (options->deck || options->waves || options->plan);
    bool real = !is_users && options->dialect == DIALECT_SPICE3;
    for (OptionId id = 0; id < OPTION_COUNT; id++)
        real |= option_is_set(options, id) && option_has(id, MEANS_REAL_PARTS) &&
                !(is_users && option_has(id, MEANS_DRAWN_PARTS));
    if (!option_is_set(options, OPT_parts))
        options->parts = options->cell == CURVE_FILE ? CELL_OWN : real ? CELL_REAL : CELL_IDEAL;
    if (is_users)
        options->dialect = DIALECT_NGSPICE;
}

/* A network file's effort is for solve alone: it would make a check of the circuit far too slow. */
static void apply_effort(Options *options, const char *command, const Settings *swept) {
    const bool is_solve = strcmp(command, "solve") == 0;
    bool has_tolerances = false;
    for (OptionId id = 0; id < OPTION_COUNT; id++)
        has_tolerances |= option_is_set(options, id) && option_has(id, MEANS_DRAWN_PARTS) &&
                          !option_has(id, MEANS_CROSSBAR);
    options->is_ensemble = is_solve && options->engine == ENGINE_EULER;
    options->is_of_solve =
        is_solve || (options->trial && option_serves(OPT_trial, command) &&
                     option_is_set(options, OPT_starts) && !has_tolerances && !options->deck);
    if (!options->is_of_solve && !option_is_given(options, OPT_effort) &&
        !(swept && settings_has(swept, OPT_effort)))
        options->effort = 1;
    options->t_end *= options->effort, options->ramp_time *= options->effort;
}

Options options_resolve(const char *command, Layers layers) {
    Options options = {.callers = layers.callers};
    lay_over(&options, layers.file);
    lay_over(&options, layers.callers);
    lay_over(&options, layers.swept);
#define OPTION(type, member, ...) store_value(&options, OPT_##member, &options.member);
#include "options/rows.h"
#undef OPTION
    infer_parts(&options, command);
    if (!option_is_set(&options, OPT_array) && options_have_any(&options, MEANS_CROSSBAR))
        options.array = ARRAY_CROSSBAR;
    if (!option_is_set(&options, OPT_engine) && option_serves(OPT_trials, command))
        options.engine = ENGINE_SPICE;
    if (!option_is_set(&options, OPT_update))
        options.update = UPDATE_PERMUTATION;
    apply_effort(&options, command, layers.swept);
    return options;
}

bool option_is_set(const Options *options, OptionId id) {
    return options->sources[id] != NULL;
}

bool option_is_given(const Options *options, OptionId id) {
    return options->callers && settings_has(options->callers, id);
}

bool option_is_auto(const Options *options, OptionId id) {
    return option_has(id, MAY_BE_AUTO) && option_is_set(options, id) &&
           span_is(span_of(option_text(options, id)), "auto");
}

bool options_have_any(const Options *options, Trait trait) {
    for (OptionId id = 0; id < OPTION_COUNT; id++)
        if (option_is_set(options, id) && option_has(id, trait))
            return true;
    return false;
}

const char *option_text(const Options *options, OptionId id) {
    return options->sources[id] ? options->sources[id]->text : option_table[id].about.fallback;
}

double option_number_or(const Options *options, OptionId id, double fallback) {
    const char *text = option_text(options, id);
    double value;
    return text && number_parse_quantity(span_of(text), &value) ? value : fallback;
}

const char *option_place(const Options *options, OptionId id) {
    return options->sources[id] ? options->sources[id]->place : option_table[id].about.name;
}

const char *option_file(const Options *options, OptionId id) {
    return options->sources[id] ? options->sources[id]->file : NULL;
}
