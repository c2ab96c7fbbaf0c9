#include "circuit/own_cell.h"

#include "base/memory.h"
#include "netlist/dialects/catalogue.h"
#include "netlist/statement.h"

#include <math.h>
#include <string.h>

enum { MOST_PINS = 16, USUAL_PINS = 4, LOWER_RAIL = 3, GROUND = 5 };

static const char *const SETTING_NAMES[CELL_SETTINGS] = {"temp", "tnom", "scale"};

/* --supply's own default is for op-amps. */
static const double USUAL_SUPPLY_VOLTS = 3.3;

/* The first four are in the order that a subcircuit is taken to have. */
static const struct {
    const char *word, *node, *usual_names;
} pin_kinds[] = {{"in", "in", "in|vin|inp|input|a|i"},
                 {"out", "out", "out|vout|output|y|z|zn|o"},
                 {"v+", "vcc", "v+|vdd|vcc|vp|vpwr|vpb"},
                 {"v-", "vee", "v-|vss|vee|vn|vgnd|vnb"},
                 {"mid", "mid", "mid|ref|vref"},
                 {"gnd", "0", "gnd|gnd_pin"},
                 {"nc", "nc", ""}};

typedef struct {
    size_t kinds[MOST_PINS], count;
} Pins;

/* A rail may have several pins, as for the transistors' bodies. */
static bool has_one_input_and_output(const Pins *pins) {
    size_t counts[COUNT_OF(pin_kinds)] = {0};
    for (size_t k = 0; k < pins->count; k++)
        counts[pins->kinds[k]]++;
    return counts[0] == 1 && counts[1] == 1;
}

/* False at a word that is none of them. */
static bool read_words(Span rest, bool are_names, Pins *pins) {
    *pins = (Pins){0};
    for (Span word; span_next_word(&rest, " \t,()", &word);) {
        size_t kind = 0;
        while (kind < COUNT_OF(pin_kinds) &&
               !spice_word_is_among(word, are_names ? pin_kinds[kind].usual_names : pin_kinds[kind].word))
            kind++;
        if (kind == COUNT_OF(pin_kinds) || pins->count == MOST_PINS)
            return false;
        pins->kinds[pins->count++] = kind;
    }
    return has_one_input_and_output(pins);
}

typedef struct {
    const Options *options;
    const Monitor *monitor;
    Pins pins; /* of --pins; else none */
    OwnCell *cell;
    bool has_left_out;
} Fitting;

static void note_card(void *context, const SpiceCard *card) {
    Fitting *fitting = context;
    const Span head = spice_word(card, 0);
    if (span_is(head, ".temp"))
        fitting->cell->settings[CELL_TEMP] = spice_number(spice_word(card, 1));
    for (Span rest = span_of(card->text), word, before = {0};
         span_starts(head, ".opt") && span_next_word(&rest, " \t=,", &word); before = word)
        for (CellSetting k = 0; k < CELL_SETTINGS; k++)
            if (span_is(before, SETTING_NAMES[k]))
                fitting->cell->settings[k] = spice_number(word);
    if (head.length && head.at[0] != '.' && !fitting->has_left_out) {
        monitor_warn(fitting->monitor,
                     "%s:%ld: %.*s is outside the subcircuit, so it is left out with all such parts; a bias "
                     "belongs inside",
                     card->path, card->line, SPAN_SHOWN(head));
        fitting->has_left_out = true;
    }
}

/* A pin that is called gnd is the lower rail, unless another pin is. */
static void find_lower_rail(Pins *pins) {
    bool has_one = false;
    for (size_t k = 0; k < pins->count; k++)
        has_one |= pins->kinds[k] == LOWER_RAIL;
    for (size_t k = 0; !has_one && k < pins->count; k++)
        pins->kinds[k] = pins->kinds[k] == GROUND ? LOWER_RAIL : pins->kinds[k];
}

static bool fit_pins(void *context, const SpiceCard *head, Error *error) {
    Fitting *fitting = context;
    Span parameters, word;
    const Span names = card_pins(head, &parameters), name = spice_word(head, 1);
    size_t count = 0;
    for (Span rest = names; span_next_word(&rest, " \t,()", &word);)
        count++;
    if (fitting->pins.count)
        return count == fitting->pins.count ||
               FAIL(error, "%s: it names %zu pins, but %.*s has %zu: %.*s",
                    option_place(fitting->options, OPT_pins), fitting->pins.count, SPAN_SHOWN(name), count,
                    SPAN_SHOWN(span_trim(names)));
    if (read_words(names, true, &fitting->pins))
        return find_lower_rail(&fitting->pins), true;
    if (count != USUAL_PINS)
        return FAIL(error,
                    "%s:%ld: %.*s has the pins %.*s; say which is which with --pins, from in, out, v+, v-, "
                    "mid, gnd and nc",
                    head->path, head->line, SPAN_SHOWN(name), SPAN_SHOWN(span_trim(names)));
    monitor_warn(fitting->monitor,
                 "%s:%ld: the pins of %.*s are taken as in, out, v+ and v-; --pins gives another order",
                 head->path, head->line, SPAN_SHOWN(name));
    fitting->pins = (Pins){{0, 1, 2, 3}, USUAL_PINS};
    return true;
}

bool own_cell_load(const Options *options, const Monitor *monitor, OwnCell *cell, Error *error) {
    const bool has_supply = option_is_set(options, OPT_supply);
    Fitting fitting = {options, monitor, .cell = cell};
    *cell = (OwnCell){.rails = {has_supply && !options->single_supply ? -options->supply : 0,
                                has_supply ? options->supply : USUAL_SUPPLY_VOLTS},
                      .settings = {NAN, NAN, NAN}};
    if (options->cell != CURVE_FILE)
        return FAIL(error, "%s: this needs your amplifier; give it with --cell FILE",
                    option_place(options, options->transfer == SHAPE_MEASURED ? OPT_transfer : OPT_parts));
    if (option_is_set(options, OPT_pins) && !read_words(span_of(options->pins), false, &fitting.pins))
        return FAIL(error, "%s: a cell has in and out once, and its other pins are v+, v-, mid, gnd or nc",
                    option_place(options, OPT_pins));
    const LibraryRequest request = {option_text(options, OPT_cell),
                                    options->subckt,
                                    fitting.pins.count ? fitting.pins.count : USUAL_PINS,
                                    "amplifier",
                                    fit_pins,
                                    &fitting,
                                    note_card};
    if (!library_load(&request, monitor, &cell->subcircuit, error))
        return false;
    if (option_is_set(options, OPT_temperature))
        cell->settings[CELL_TEMP] = options->temperature;
    cell->subcircuit.source_hash ^= text_hash((Span){(const char *)cell->settings, sizeof cell->settings});
    for (size_t k = 0, used = 0; k < fitting.pins.count; k++, used = strlen(cell->pins)) {
        const char *node = pin_kinds[fitting.pins.kinds[k]].node;
        snprintf(cell->pins + used, sizeof cell->pins - used, strcmp(node, "nc") == 0 ? " %s%zu" : " %s",
                 node, k + 1);
    }
    return true;
}

void own_cell_free(OwnCell *cell) {
    subcircuit_free(&cell->subcircuit);
    free(cell->shape);
    *cell = (OwnCell){0};
}

const char *own_cell_honoured_options(const Options *options) {
    return options->transfer == SHAPE_MEASURED ? "cell|subckt|pins|supply|single-supply|temperature" : NULL;
}

void own_cell_write(FILE *stream, const OwnCell *cell) {
    for (CellSetting k = 0; k < CELL_SETTINGS; k++)
        if (!isnan(cell->settings[k]))
            fprintf(stream, ".options %s=%.10g\n", SETTING_NAMES[k], cell->settings[k]);
    fprintf(stream, "%s.subckt " OWN_CELL " in out vcc vee\nXcell%s %s\n%s.ends\n", cell->subcircuit.model,
            cell->pins, cell->subcircuit.plain_name,
            strstr(cell->pins, " mid") ? "Emid mid vee vcc vee 0.5\n" : "");
}
