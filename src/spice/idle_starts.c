/* Warnings of an .ic that will not set what it names. */
#include "base/lexicon.h"
#include "base/memory.h"
#include "netlist/part.h"
#include "netlist/references.h"
#include "spice/user_deck.h"

typedef struct {
    Lexicon nodes;
    size_t *places; /* of the first .ic of each, among the statements */
    size_t capacity;
} Started;

static bool list_started_nodes(const Block *block, Started *started, Error *error) {
    Span node;
    Field value;
    for (Statement *statement = block->statements; statement < block->statements + block->count;
         statement++) {
        for (const char *rest = statement->card.text;
             statement_is_ic(statement) && references_next_start(statement, &rest, &node, &value);) {
            const size_t known = started->nodes.count;
            size_t number;
            if (!lexicon_add(&started->nodes, node, &number, error) ||
                !RESERVE(started->places, started->capacity, known + 1, error) || !started->places)
                return false;
            started->places[known] = (size_t)(statement - block->statements);
        }
    }
    return true;
}

/* A node inside a subcircuit has a dot in its name. */
static bool warn_of_unknown_node(const Netlist *netlist, const Started *started, const Monitor *monitor,
                                 Error *error) {
    bool *is_there;
    if (!ALLOCATE(is_there, started->nodes.count, error))
        return false;
    for (Part part = parts_of(netlist, BLOCK_COMMON, 0); part_next_statement(&part);) {
        for (size_t pin = 0; pin < part.statement->pin_count; pin++) {
            const size_t number = lexicon_find(&started->nodes, spice_word(&part.statement->card, 1 + pin));
            if (number != NO_NAME)
                is_there[number] = true;
        }
    }
    for (size_t k = 0; k < started->nodes.count; k++) {
        const Span node = started->nodes.items[k];
        const SpiceCard *card = &netlist->blocks[BLOCK_COMMON].statements[started->places[k]].card;
        if (is_there[k] || memchr(node.at, '.', node.length))
            continue;
        monitor_warn(
            monitor,
            "%s:%ld: this .ic sets nothing, since there is no node %.*s; KiCad puts a / before a local label",
            card->path, card->line, SPAN_SHOWN(node));
        break;
    }
    free(is_there);
    return true;
}

bool user_deck_warn_of_idle_starts(const UserDeck *deck, const Monitor *monitor, Error *error) {
    Started started = {0};
    const bool ok = list_started_nodes(&deck->netlist.blocks[BLOCK_COMMON], &started, error) &&
                    (!started.places || warn_of_unknown_node(&deck->netlist, &started, monitor, error));
    for (Part part = parts_of(&deck->netlist, BLOCK_COMMON, 0); ok && started.places && part_next(&part);) {
        if (part.statement->kind != PART_OPAMP || !part.statement->opamp.known)
            continue;
        const Name output = part_pin(&part, part.statement->opamp.output);
        const size_t number = lexicon_find(&started.nodes, span_of(output.text));
        if (number == NO_NAME)
            continue;
        const SpiceCard *card = &deck->netlist.blocks[BLOCK_COMMON].statements[started.places[number]].card;
        monitor_warn(monitor,
                     "%s:%ld: %.*s is the output of %s, which can override its .ic; to start an "
                     "integrator, give its capacitor an IC=",
                     card->path, card->line, SPAN_SHOWN(started.nodes.items[number]),
                     part_reference(&part).text);
        break;
    }
    lexicon_free(&started.nodes);
    free(started.places);
    return ok;
}
