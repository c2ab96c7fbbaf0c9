#include "spice/user_deck.h"

#include "base/memory.h"
#include "base/number.h"

#include <ctype.h>
#include <string.h>

bool node_name(const Options *options, OptionId id, size_t i, size_t n, Probe *name, Error *error) {
    const char *text = option_is_set(options, id) ? option_text(options, id) : "v%d",
               *number = strstr(text, "%d");
    size_t count = 0;
    if (number) {
        snprintf(name->text, sizeof name->text, "%.*s%zu%s", (int)(number - text), text, i + 1, number + 2);
        return true;
    }
    for (Span rest = span_of(text), word; span_next_word(&rest, ",", &word); count++) {
        word = span_trim(word);
        word = span_starts(word, "v(") && word.length > 3 ? (Span){word.at + 2, word.length - 3} : word;
        if (count == i)
            snprintf(name->text, sizeof name->text, "%.*s", (int)word.length, word.at);
    }
    return count == n ||
           FAIL(error, "%s: %zu names for %zu neurons; give one for each, or a pattern such as out%%d",
                option_place(options, id), count, n);
}

/* In SPICE, M is milli. */
static double spice_number(Span word) {
    char text[40];
    double value;
    snprintf(text, sizeof text, "%.*s", SPAN_SHOWN(word));
    for (char *at = text; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return number_parse_quantity(span_of(text), &value) ? value : 0;
}

bool user_deck_load(const char *path, const char *text, size_t n, const Options *options,
                    const Monitor *monitor, UserDeck *deck, Error *error) {
    *deck = (UserDeck){.path = path, .n = n};
    bool ok = spice_text_read(path, text, SPICE_DECK, monitor, &deck->text, error) &&
              ALLOCATE(deck->probes, 2 * n, error) &&
              header_read(deck->text.head, path, &deck->header, error);
    if (ok && deck->header.ours && deck->header.neurons && deck->header.neurons != n &&
        !option_is_set(options, OPT_nodes))
        return FAIL(error, "%s:1: the deck has %zu neurons, but the network has %zu", path,
                    deck->header.neurons, n);
    for (size_t i = 0; ok && i < n; i++)
        ok = node_name(options, OPT_nodes, i, n, &deck->probes[i], error);
    for (size_t k = 0; ok && k < deck->text.count; k++)
        if (spice_card_starts(&deck->text.cards[k], ".tran"))
            deck->stop_seconds = spice_number(spice_word(&deck->text.cards[k], 2)) > 0
                                     ? spice_number(spice_word(&deck->text.cards[k], 2))
                                     : spice_number(spice_word(&deck->text.cards[k], 1));
    return ok && knobs_find(deck, options, error);
}

void user_deck_free(UserDeck *deck) {
    spice_text_free(&deck->text);
    free(deck->probes);
    free(deck->knobs);
    *deck = (UserDeck){0};
}
