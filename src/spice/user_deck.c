#include "spice/user_deck.h"

#include "base/lexicon.h"
#include "base/memory.h"
#include "netlist/dialects/plain.h"
#include "netlist/reader.h"
#include "netlist/writer.h"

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

/* KiCad puts a slash before the name of a local label. */
static bool find_local_labels(const Netlist *deck, Lexicon *labels, Error *error) {
    size_t number;
    for (Part part = parts_of(deck, BLOCK_COMMON, 0); part_next(&part);) {
        const SpiceCard *card = &part.statement->card;
        for (size_t pin = 0; strchr(card->text, '/') && pin < part.statement->pin_count; pin++)
            if (span_starts(spice_word(card, 1 + pin), "/") &&
                !lexicon_add(labels, span_after(spice_word(card, 1 + pin), 1), &number, error))
                return false;
    }
    return true;
}

bool user_deck_nodes(const Netlist *deck, const Options *options, OptionId id, Name *names, Error *error) {
    Lexicon labels = {0};
    bool ok = find_local_labels(deck, &labels, error);
    for (size_t i = 0; ok && i < deck->n; i++) {
        char *name = names[i].text;
        Name typed;
        ok = node_name(options, id, i, deck->n, &typed, error) &&
             (name_make_plain(span_of(typed.text), name) ||
              FAIL(error, "%s: the name '%.40s' is too long", option_place(options, id), typed.text));
        if (ok && lexicon_find(&labels, span_of(name)) != NO_NAME &&
            !parts_touch_node(parts_of(deck, BLOCK_COMMON, 0), name))
            memmove(name + 1, name, strlen(name) + 1), name[0] = '/';
    }
    lexicon_free(&labels);
    return ok;
}

/* The reader has left at most one ".tran step stop". */
static double find_stop_seconds(const Block *block) {
    for (size_t k = 0; k < block->count; k++)
        if (spice_card_starts(&block->statements[k].card, ".tran"))
            return spice_number(spice_word(&block->statements[k].card, 2));
    return 0;
}

bool user_deck_read(const char *path, size_t n, size_t run, const Monitor *monitor, UserDeck *deck,
                    Error *error) {
    SpiceHead head;
    Netlist *netlist = &deck->netlist;
    *deck = (UserDeck){.path = path};
    const bool ok = netlist_init(netlist, n, COLUMN_START + 1, error) &&
                    netlist_read(netlist, BLOCK_COMMON, (NetlistSource){SPICE_DECK, path, NULL, &head, run},
                                 monitor, error) &&
                    header_read(&head, path, &deck->header, error);
    deck->stop_seconds = find_stop_seconds(&netlist->blocks[BLOCK_COMMON]);
    Part first = parts_of(netlist, BLOCK_COMMON, 0);
    return ok &&
           (part_next(&first) || FAIL(error,
                                      "%s: there is no part outside its subcircuits, so it is no circuit; "
                                      "an op-amp's model goes to --opamp",
                                      path));
}

bool user_deck_write(FILE *stream, const void *subject, Error *error) {
    const UserDeck *deck = subject;
    (void)error;
    fputs("A circuit as hopspice read it\n", stream);
    if (deck->header.ours)
        header_write_facts(stream, &deck->header);
    for (Part part = parts_of(&deck->netlist, BLOCK_COMMON, 0); part_next_statement(&part);)
        if (deck->stop_seconds > 0 || !spice_card_starts(&part.statement->card, ".tran"))
            part_write(stream, &part);
    fputs(deck->stop_seconds > 0 ? ".print tran all\n.end\n" : ".op\n.end\n", stream);
    return true;
}

bool user_deck_load(const char *path, size_t n, const Options *options, const Monitor *monitor,
                    UserDeck *deck, Error *error) {
    Netlist *netlist = &deck->netlist;
    bool ok = user_deck_read(path, n, options->run, monitor, deck, error) &&
              ALLOCATE(netlist->nodes[NODE_OUTPUT].names, n, error);
    if (ok && deck->header.ours && deck->header.neurons && deck->header.neurons != n &&
        !option_is_set(options, OPT_nodes))
        return FAIL(error, "%s:1: the deck has %zu neurons, but the network has %zu", path,
                    deck->header.neurons, n);
    return ok && user_deck_nodes(netlist, options, OPT_nodes, netlist->nodes[NODE_OUTPUT].names, error);
}

void user_deck_free(UserDeck *deck) {
    netlist_free(&deck->netlist);
    *deck = (UserDeck){0};
}
