#include "netlist/packages.h"

#include "base/memory.h"

enum { UNITS = 2, UNIT_WORDS = 7, INSTANCE_WORDS = DUAL_OPAMP_PINS + 2 };

/* For each unit: which word of the instance stands for each of its nodes. */
typedef struct {
    const SpiceCard *units;
    size_t words[UNITS][UNIT_WORDS];
} Package;

static bool has_words(const SpiceCard *card, size_t count) {
    return spice_plain_words(card) == count && !spice_word(card, count).length;
}

static bool read_definition(const SpiceCard *head, Package *package) {
    package->units = head + 1;
    for (size_t unit = 0; unit < UNITS; unit++) {
        if (!spice_card_starts(&package->units[unit], "x") || !has_words(&package->units[unit], UNIT_WORDS))
            return false;
        for (size_t k = 1; k + 1 < UNIT_WORDS; k++) {
            size_t *word = &package->words[unit][k];
            for (*word = 1; !span_equal(spice_word(head, *word + 1), spice_word(&package->units[unit], k));)
                if (++*word > DUAL_OPAMP_PINS)
                    return false;
        }
    }
    return has_words(head, INSTANCE_WORDS) && spice_card_starts(&package->units[UNITS], ".ends");
}

static char *unit_text(const Package *package, size_t unit, const SpiceCard *instance, Error *error) {
    const Span name = spice_word(instance, 0);
    char *text = text_format(error, "%.*s%c", (int)name.length, name.at, 'A' + (int)unit);
    for (size_t k = 1; text && k < UNIT_WORDS; k++) {
        const Span word = k + 1 < UNIT_WORDS ? spice_word(instance, package->words[unit][k])
                                             : spice_word(&package->units[unit], k);
        char *longer = text_format(error, "%s %.*s", text, (int)word.length, word.at);
        free(text);
        text = longer;
    }
    return text;
}

/* The second unit goes to the end of the cards, so an instance inside a subcircuit stays as it is. */
bool packages_open(SpiceText *text, Error *error) {
    size_t head = 0, depth = 0;
    Package package;
    while (head + UNITS + 1 < text->count && !(spice_card_starts(&text->cards[head], ".subckt") &&
                                               span_is(spice_word(&text->cards[head], 1), DUAL_OPAMP)))
        head++;
    if (head + UNITS + 1 >= text->count || !read_definition(&text->cards[head], &package))
        return true;
    for (size_t k = 0, count = text->count; k < count; k++) {
        const SpiceCard card = text->cards[k];
        depth += spice_card_starts(&card, ".subckt") || spice_card_starts(&card, ".if");
        depth -= depth && (spice_card_starts(&card, ".ends") || spice_card_starts(&card, ".endif"));
        if (depth || !spice_card_starts(&card, "x") || !has_words(&card, INSTANCE_WORDS) ||
            !span_is(spice_word(&card, INSTANCE_WORDS - 1), DUAL_OPAMP))
            continue;
        if (!RESERVE(text->cards, text->capacity, text->count + 1, error))
            return false;
        package.units = &text->cards[head + 1];
        char *first = unit_text(&package, 0, &card, error),
             *second = first ? unit_text(&package, 1, &card, error) : NULL;
        if (!second) {
            free(first);
            return false;
        }
        text->cards[text->count] = card, text->cards[text->count++].text = second;
        text->cards[k].text = first;
        free(card.text);
    }
    return true;
}
