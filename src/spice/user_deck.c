#include "spice/user_deck.h"

#include "base/memory.h"
#include "netlist/reader.h"

#include <math.h>
#include <string.h>

bool node_name(const Options *options, OptionId id, size_t i, size_t n, Name *name, Error *error) {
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

/* ".tran step stop", or LTspice's ".tran stop". */
static double find_stop_seconds(const Block *block) {
    double seconds = 0;
    for (size_t k = 0; k < block->count; k++) {
        const SpiceCard *card = &block->statements[k].card;
        if (spice_card_starts(card, ".tran"))
            seconds = spice_number(spice_word(card, spice_number(spice_word(card, 2)) > 0 ? 2 : 1));
    }
    return isnan(seconds) ? 0 : seconds;
}

bool user_deck_load(const char *path, size_t n, const Options *options, const Monitor *monitor,
                    UserDeck *deck, Error *error) {
    char head[SPICE_HEAD_BYTES];
    Netlist *netlist = &deck->netlist;
    *deck = (UserDeck){.path = path};
    bool ok =
        netlist_init(netlist, n, COLUMN_START + 1, error) &&
        netlist_read(netlist, BLOCK_COMMON, (NetlistSource){SPICE_DECK, path, NULL, head}, monitor, error) &&
        ALLOCATE(netlist->nodes[NODE_OUTPUT].names, n, error) &&
        header_read(head, path, &deck->header, error);
    if (ok && deck->header.ours && deck->header.neurons && deck->header.neurons != n &&
        !option_is_set(options, OPT_nodes))
        return FAIL(error, "%s:1: the deck has %zu neurons, but the network has %zu", path,
                    deck->header.neurons, n);
    for (size_t i = 0; ok && i < n; i++)
        ok = node_name(options, OPT_nodes, i, n, &netlist->nodes[NODE_OUTPUT].names[i], error);
    deck->stop_seconds = find_stop_seconds(&netlist->blocks[BLOCK_COMMON]);
    return ok;
}

void user_deck_free(UserDeck *deck) {
    netlist_free(&deck->netlist);
    *deck = (UserDeck){0};
}
