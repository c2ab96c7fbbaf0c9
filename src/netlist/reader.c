#include "netlist/reader.h"

#include "base/memory.h"
#include "netlist/dialects/plain.h"
#include "netlist/packages.h"

#include <string.h>

bool statement_add_slot(Statement *statement, Slot slot, Error *error) {
    Slot *slots = reallocarray(statement->slots, statement->slot_count + 1, sizeof *slots);
    if (!slots)
        return memory_exhausted(error);
    size_t k = statement->slot_count++;
    for (; k && slots[k - 1].field.offset > slot.field.offset; k--)
        slots[k] = slots[k - 1];
    slots[k] = slot;
    statement->slots = slots;
    return true;
}

static size_t look_up(const Netlist *netlist, Span name) {
    size_t k = 0;
    while (k < netlist->vocabulary_count && !span_is(name, netlist->vocabulary[k].name))
        k++;
    return k;
}

/* A block that stands only once takes the first neuron's values. The first name with a role gives the role.
 */
static bool find_slots(const Netlist *netlist, BlockId block, Statement *statement, Error *error) {
    const char *text = statement->card.text;
    for (const char *open = text, *close; (open = strchr(open, '{')) && (close = strchr(open, '}'));
         open = close) {
        const Span name = {open + 1, (size_t)(close - open) - 1};
        const Slot slot = {{(size_t)(open - text), name.length + 2},
                           look_up(netlist, name),
                           block == BLOCK_CELL || block == BLOCK_ARRAY ? EACH_NEURON : 0};
        if (slot.placeholder == netlist->vocabulary_count)
            return FAIL(error, "%s:%ld: {%.*s} is not a name that templates can use", statement->card.path,
                        statement->card.line, (int)strcspn(name.at, "\n}"), name.at);
        if (!statement_add_slot(statement, slot, error))
            return false;
        if (statement->role == ROLE_NONE && !statement_is_comment(statement))
            statement->role = netlist->vocabulary[slot.placeholder].role;
    }
    return true;
}

bool statement_read(const Netlist *netlist, BlockId block, SpiceCard card, bool from_template,
                    Statement *statement, Error *error) {
    *statement = (Statement){.card = card, .from_template = from_template, .built = !card.depth};
    statement_classify(statement);
    return !from_template || find_slots(netlist, block, statement, error);
}

/* The diagnosis adds lines to a deck whose parts may have been drawn. No other block grows so late. */
static bool add_deviation(Block *block, Error *error) {
    double *deviations = reallocarray(block->deviations, block->count + 1, sizeof *deviations);
    if (!deviations)
        return memory_exhausted(error);
    deviations[block->count] = 0;
    block->deviations = deviations;
    return true;
}

bool netlist_append(Netlist *netlist, BlockId id, SpiceCard card, bool from_template, Error *error) {
    Block *block = &netlist->blocks[id];
    if (!RESERVE(block->statements, block->capacity, block->count + 1, error) ||
        (block->deviations && !add_deviation(block, error))) {
        free(card.text);
        return false;
    }
    return statement_read(netlist, id, card, from_template, &block->statements[block->count++], error);
}

bool netlist_read(Netlist *netlist, BlockId block, NetlistSource source, const Monitor *monitor,
                  Error *error) {
    SpiceText text;
    bool ok = spice_text_read(source.path, source.content, source.kind, monitor, &text, error) &&
              (source.kind == SPICE_TEMPLATE ||
               (packages_open(&text, error) && plain_deck(&text, source.run, monitor, error))) &&
              RESERVE(netlist->paths, netlist->path_capacity, netlist->path_count + text.path_count, error);
    if (ok && source.head)
        *source.head = text.head;
    while (ok && text.path_count)
        netlist->paths[netlist->path_count++] = text.paths[--text.path_count];
    for (size_t k = 0; ok && k < text.count; k++) {
        ok = netlist_append(netlist, block, text.cards[k], source.kind == SPICE_TEMPLATE, error);
        text.cards[k].text = NULL;
        if (ok)
            netlist->blocks[block].statements[netlist->blocks[block].count - 1].file = netlist->path_count;
    }
    spice_text_free(&text);
    return ok;
}
