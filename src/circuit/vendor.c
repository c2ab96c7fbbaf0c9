/* Finding the op-amp in a vendor's file. */
#include "base/files.h"
#include "base/memory.h"
#include "circuit/opamp.h"
#include "netlist/spice_text.h"

#include <string.h>
#include <strings.h>

enum { OPAMP_PINS = 5, MOST_PINS = 16, MOST_LISTED = 8 };

static bool is_definition(const SpiceCard *card) {
    return card->depth == 1 && span_is(spice_word(card, 0), ".subckt") && spice_plain_words(card) >= 2;
}

static bool has_definition(const SpiceText *text, size_t pins) {
    for (size_t k = 0; k < text->count; k++)
        if (is_definition(&text->cards[k]) && spice_plain_words(&text->cards[k]) == 2 + pins)
            return true;
    return false;
}

/* With a count of pins, only a subcircuit of that many counts as another: a dual is built of singles. */
static bool is_used_by_another(const SpiceText *text, Span name, size_t pins) {
    size_t outer_pins = 0;
    for (size_t k = 0; k < text->count; k++) {
        const SpiceCard *card = &text->cards[k];
        if (is_definition(card))
            outer_pins = spice_plain_words(card) - 2;
        if ((card->text[0] | 0x20) == 'x' && (!pins || outer_pins == pins) &&
            span_equal(spice_word(card, spice_plain_words(card) - 1), name))
            return true;
    }
    return false;
}

/* The named one, or the only one that has so many pins (0: enough) and is not a part of another. */
static const SpiceCard *choose(const SpiceText *text, const char *wanted, size_t pins, const char *path,
                               Error *error) {
    const SpiceCard *found = NULL;
    char names[MOST_LISTED * 44 + 8] = "";
    size_t count = 0;
    for (size_t k = 0; k < text->count; k++) {
        const SpiceCard *card = &text->cards[k];
        const Span name = spice_word(card, 1);
        if (!is_definition(card))
            continue;
        if (wanted && span_is(name, wanted))
            return card;
        if (count > MOST_LISTED ||
            (pins ? spice_plain_words(card) != 2 + pins : spice_plain_words(card) < 2 + OPAMP_PINS) ||
            is_used_by_another(text, name, pins))
            continue;
        found = card;
        const size_t used = strlen(names);
        snprintf(names + used, sizeof names - used, "%s%.*s", count ? ", " : "",
                 SPAN_SHOWN(count < MOST_LISTED ? name : span_of("...")));
        count++;
    }
    if (count == 1 && !wanted)
        return found;
    if (!count)
        error_set(error, HS_BAD_INPUT, "%s: there is no .subckt with an op-amp's five pins", path);
    else if (wanted)
        error_set(error, HS_BAD_INPUT, "%s: there is no .subckt %s; choose from %s", path, wanted, names);
    else
        error_set(error, HS_BAD_INPUT,
                  "%s: several subcircuits could be the op-amp; choose with --subckt from %s", path, names);
    return NULL;
}

static bool translate_pins(const char *order, OpAmp *opamp, size_t *count, Error *error) {
    static const char *const pins[][2] = {
        {"inp", "in+|+in|inp"}, {"inn", "in-|-in|inn"}, {"vcc", "v+|vcc|vdd"}, {"vee", "v-|vee|vss"},
        {"out", "out|output"},  {"0", "gnd|0"},         {"nc", "nc"}};
    size_t uses[COUNT_OF(pins)] = {0};
    opamp->pins[0] = '\0';
    Span rest = span_of(order), word;
    for (*count = 0; *count < MOST_PINS && span_next_word(&rest, ", ", &word); ++*count) {
        char name[16];
        size_t pin = 0;
        snprintf(name, sizeof name, "%.*s", SPAN_SHOWN(word));
        while (pin < COUNT_OF(pins) && text_choice(pins[pin][1], name) < 0)
            pin++;
        if (pin == COUNT_OF(pins))
            return FAIL(error, "'%s' is not a pin; use in+, in-, v+, v-, out, gnd and nc", name);
        const size_t used = strlen(opamp->pins);
        snprintf(opamp->pins + used, sizeof opamp->pins - used,
                 pin + 1 == COUNT_OF(pins) ? "%s%s%zu" : "%s%s", used ? " " : "", pins[pin][0], *count + 1);
        uses[pin]++;
    }
    for (size_t pin = 0; pin < OPAMP_PINS; pin++)
        if (!uses[pin] || (uses[pin] > 1 && pin != 2 && pin != 3)) /* an enable pin may be tied to a rail */
            return FAIL(error, "in+, in-, v+, v- and out must each appear once");
    return true;
}

static bool write_cards(FILE *stream, const void *subject, Error *error) {
    const SpiceText *text = subject;
    (void)error;
    for (size_t k = 0; k < text->count; k++)
        fprintf(stream, "%s\n", text->cards[k].text);
    return true;
}

static bool adopt(const SpiceText *text, const SpiceCard *card, size_t named, OpAmp *opamp, Error *error) {
    const Span name = spice_word(card, 1);
    const size_t pins = spice_plain_words(card) - 2;
    if (named != pins)
        return FAIL(
            error,
            "%s:%ld: %.*s has %zu pins, but the pin order names %zu; give each with --pins, and nc for "
            "one to leave open",
            card->path, card->line, SPAN_SHOWN(name), pins, named);
    snprintf(opamp->name, sizeof opamp->name, "%.*s", SPAN_SHOWN(name));
    text_make_plain(opamp->name);
    opamp->needs_pspice = spice_needs_pspice(text);
    opamp->subcircuit = span_copy(name, error);
    opamp->model = text_written(write_cards, text, error);
    return opamp->subcircuit && opamp->model;
}

bool opamp_load_vendor(const Options *options, const char *path, const Monitor *monitor, OpAmp *opamp,
                       Error *error) {
    SpiceText text;
    const SpiceCard *card = NULL;
    size_t pins = 0;
    if (spice_text_read(path, NULL, SPICE_LIBRARY, monitor, &text, error) &&
        (translate_pins(options->pins, opamp, &pins, error) ||
         FAIL_AT(error, "%s", option_place(options, OPT_pins)))) {
        card = choose(&text, options->subckt, pins, path, error);
        if (!card && !has_definition(&text, pins))
            card = choose(&text, options->subckt, 0, path, error);
    }
    const bool ok = card && adopt(&text, card, pins, opamp, error);
    spice_text_free(&text);
    return ok;
}
