#include "netlist/subcircuits.h"

#include "base/bounds.h"
#include "base/memory.h"
#include "netlist/dialects/plain.h"
#include "netlist/pins.h"
#include "netlist/reader.h"

#include <math.h>
#include <string.h>
#include <strings.h>

/* An op-amp's model has its two rails among its pins. Its gain comes from a controlled source, or else from
 * more transistors than a neuron's amplifier has. */
enum { OPAMP_TRANSISTORS = 8 };

typedef struct {
    Span name;
    BlockId block;
    size_t first, last; /* its .subckt and its .ends */
    bool is_nested, is_repeated;
    bool is_model;     /* of one bought amplifier, or of a package of them */
    OpAmpPins opamp;   /* known if it is one op-amp */
    bool has_passives; /* resistors or capacitors, of its own or in boxes within it */
    bool has_opamps;   /* likewise */
    double size; /* how many statements it has with all the boxes within it; infinite if it holds itself */
    bool is_reported;
} Definition;

typedef struct {
    Netlist *netlist;
    Definition *items; /* sorted by name */
    size_t count, capacity;
} Definitions;

static int by_name(const void *first, const void *second) {
    const Span a = ((const Definition *)first)->name, b = ((const Definition *)second)->name;
    return a.length != b.length ? (a.length < b.length ? -1 : 1) : strncasecmp(a.at, b.at, a.length);
}

static Definition *definition_of(const Definitions *all, const Statement *instance) {
    const Definition key = {.name = statement_text(instance, instance->value)};
    const bool is_instance = statement_is_instance(instance);
    return is_instance && all->count ? bsearch(&key, all->items, all->count, sizeof key, by_name) : NULL;
}

static bool is_named_as_opamp(Span name) {
    const char *mark = memmem(name.at, name.length, VARIANT_MARK, strlen(VARIANT_MARK));
    name.length = mark ? (size_t)(mark - name.at) : name.length;
    return span_is(name, CHOSEN_OPAMP) || span_is(name, "opamp");
}

static bool list_block(Definitions *all, BlockId id, Error *error) {
    const Block *block = &all->netlist->blocks[id];
    for (size_t k = 0; k < block->count; k++) {
        const SpiceCard *card = &block->statements[k].card;
        if (card->text[0] != '.' || !spice_word_is_among(spice_word(card, 0), ".subckt|.macro"))
            continue;
        if (card->depth > MAX_NESTING)
            return FAIL(error, "%s:%ld: subcircuits nest more than %d deep", card->path, card->line,
                        MAX_NESTING);
        Definition found = {spice_word(card, 1), id, k, k, .is_nested = card->depth > 1};
        for (const SpiceCard *end = card;
             found.last + 1 < block->count &&
             (end->depth != card->depth || !spice_word_is_among(spice_word(end, 0), ".ends|.eom"));)
            end = &block->statements[++found.last].card;
        if (!RESERVE(all->items, all->capacity, all->count + 1, error))
            return false;
        all->items[all->count++] = found;
    }
    return true;
}

static const SpiceCard *head_of(const Definitions *all, const Definition *definition) {
    return &all->netlist->blocks[definition->block].statements[definition->first].card;
}

/* What a subcircuit holds at its own level. */
typedef struct {
    size_t passives, sources, transistors, opamps, boxes;
    bool boxes_have_passives, boxes_have_opamps;
    bool drives_first_pin; /* from ground, so that pin is no input */
    double size;
} Contents;

static bool drives_from_ground(const Statement *source, Span node) {
    const Span plus = spice_word(&source->card, 1), minus = spice_word(&source->card, 2);
    return source->kind != PART_TRANSCONDUCTOR && span_equal(plus, node) && span_is(minus, "0") &&
           !span_starts(statement_text(source, statement_tail(source)), "i");
}

static Contents contents_of(const Definitions *all, const Definition *definition) {
    const Statement *statements = all->netlist->blocks[definition->block].statements;
    const SpiceCard *head = head_of(all, definition);
    Contents found = {.size = (double)(definition->last - definition->first + 1)};
    for (size_t k = definition->first; k < definition->last; k++) {
        const Statement *inner = &statements[k];
        const Definition *used = definition_of(all, inner);
        if (inner->card.depth != head->depth)
            continue;
        const bool is_source = statement_output_pin(inner) != SIZE_MAX && inner->kind != PART_OPAMP;
        found.passives += inner->kind == PART_RESISTOR || inner->kind == PART_CAPACITOR;
        found.sources += is_source;
        found.drives_first_pin |= is_source && drives_from_ground(inner, spice_word(head, 2));
        found.transistors += inner->kind == PART_TRANSISTOR;
        found.opamps += used ? used->opamp.known : inner->kind == PART_OPAMP;
        if (used && !used->is_model && (used->has_passives || used->has_opamps)) {
            found.boxes++, found.size += used->size;
            found.boxes_have_passives |= used->has_passives, found.boxes_have_opamps |= used->has_opamps;
        }
    }
    return found;
}

static OpAmpPins usual_pins(size_t count) {
    return (OpAmpPins){count == OPAMP_PINS || count == PINS_WITHOUT_RAILS, true, 0, count - 1};
}

/* The usual order is assumed unless something speaks against it. Any other must show in the names. */
static OpAmpPins find_pins(const SpiceCard *head, const Contents *contents) {
    const size_t plus = pins_find(head, PIN_PLUS_INPUT), minus = pins_find(head, PIN_MINUS_INPUT),
                 output = pins_find(head, PIN_OUTPUT);
    if (pins_may_be_usual(head) && !contents->drives_first_pin)
        return usual_pins(pins_count(head));
    const size_t input = plus != SIZE_MAX ? plus : minus;
    return (OpAmpPins){input != SIZE_MAX && output != SIZE_MAX, false, input, output};
}

/* Judges it by what is known so far of the subcircuits within it. Returns whether anything has changed. */
static bool judge(const Definitions *all, Definition *definition) {
    const SpiceCard *head = head_of(all, definition);
    const Definition before = *definition;
    const Contents has = contents_of(all, definition);
    const OpAmpPins pins = find_pins(head, &has);
    const bool has_gain = has.sources || has.transistors >= OPAMP_TRANSISTORS,
               wraps_one = has.opamps == 1 && !has.passives && !has.boxes && pins.known,
               has_differential_input = pins.known || pins_find(head, PIN_OUTPUT) == SIZE_MAX;
    definition->is_model =
        is_named_as_opamp(definition->name) ||
        (pins_count(head) >= OPAMP_PINS && ((has_gain && has_differential_input) || wraps_one));
    definition->opamp = definition->is_model ? pins : (OpAmpPins){0};
    definition->has_passives = has.passives || has.boxes_have_passives;
    definition->has_opamps = has.opamps || has.boxes_have_opamps;
    definition->size = has.size;
    return definition->is_model != before.is_model || definition->has_passives != before.has_passives ||
           definition->has_opamps != before.has_opamps || has.size != before.size;
}

/* The caller frees the items, also on failure. */
static bool list_definitions(Netlist *netlist, Definitions *all, Error *error) {
    *all = (Definitions){.netlist = netlist};
    for (BlockId id = 0; id < BLOCK_COUNT; id++)
        if (!list_block(all, id, error))
            return false;
    if (all->count)
        qsort(all->items, all->count, sizeof *all->items, by_name);
    for (size_t k = 1; k < all->count; k++)
        if (by_name(&all->items[k - 1], &all->items[k]) == 0)
            all->items[k - 1].is_repeated = all->items[k].is_repeated = true;
    bool changed = true;
    for (int round = 0; changed && round <= 2 * MAX_NESTING; round++) {
        changed = false;
        for (size_t k = 0; k < all->count; k++) {
            const bool changes = judge(all, &all->items[k]);
            all->items[k].size = changes && round == 2 * MAX_NESTING ? INFINITY : all->items[k].size;
            changed |= changes;
        }
    }
    return true;
}

static void mark_if_opamp(const Definitions *all, Statement *statement) {
    const Definition *definition = definition_of(all, statement);
    if (statement->kind != PART_SUBCIRCUIT)
        return;
    if (definition && statement->pin_count == pins_count(head_of(all, definition)))
        statement->opamp = definition->opamp;
    else if (!definition && is_named_as_opamp(statement_text(statement, statement->value)))
        statement->opamp = usual_pins(statement->pin_count);
    statement->kind = statement->opamp.known ? PART_OPAMP : PART_SUBCIRCUIT;
}

bool subcircuits_find_opamps(Netlist *netlist, Error *error) {
    Definitions all;
    const bool ok = list_definitions(netlist, &all, error);
    for (BlockId id = 0; ok && id < BLOCK_COUNT; id++)
        for (size_t k = 0; k < netlist->blocks[id].count; k++)
            mark_if_opamp(&all, &netlist->blocks[id].statements[k]);
    free(all.items);
    return ok;
}

/* The statement's card, with `suffix` after the field. */
static SpiceCard with_suffix(const Statement *statement, Field field, const char *suffix, Error *error) {
    SpiceCard card = statement->card;
    const size_t end = field.offset + field.length;
    card.text = text_format(error, "%.*s%s%s", (int)end, card.text, suffix, card.text + end);
    return card;
}

static bool copy_definition(const Definitions *all, const Definition *definition, BlockId id,
                            const char *suffix, Error *error) {
    Netlist *netlist = all->netlist;
    for (size_t k = definition->first; k <= definition->last; k++) {
        const Statement original = netlist->blocks[definition->block].statements[k];
        const Field name = statement_word(&original, 1);
        const bool has_name = (k == definition->first || k == definition->last) && name.length;
        const SpiceCard card = with_suffix(&original, name, has_name ? suffix : "", error);
        if (!card.text || !netlist_append(netlist, id, card, original.from_template, error))
            return false;
        Statement *copy = &netlist->blocks[id].statements[netlist->blocks[id].count - 1];
        copy->kind = original.kind, copy->opamp = original.opamp;
        copy->built = card.depth == 1;
        for (size_t slot = 0; !has_name && slot < copy->slot_count; slot++)
            copy->slots[slot].neuron = original.slots[slot].neuron;
    }
    return true;
}

static bool unshare_instance(const Definitions *all, const Definition *definition, BlockId id, size_t k,
                             Error *error) {
    Block *block = &all->netlist->blocks[id];
    Statement *instance = &block->statements[k];
    const Statement before = *instance;
    char suffix[48];
    if ((double)block->count + definition->size > MOST_EXPANDED_STATEMENTS)
        return FAIL(error,
                    "%s:%ld: the subcircuits hold more than %d statements in all; does one contain itself?",
                    before.card.path, before.card.line, MOST_EXPANDED_STATEMENTS);
    snprintf(suffix, sizeof suffix, id == BLOCK_CELL ? "_own%zu_{i}" : "_own%zu", k);
    const SpiceCard card = with_suffix(&before, before.value, suffix, error);
    if (!card.text)
        return false;
    const bool ok = statement_read(all->netlist, id, card, before.from_template, instance, error);
    instance->built = instance->is_unshared = true, instance->role = before.role;
    free(before.card.text);
    free(before.slots);
    return ok && copy_definition(all, definition, id, suffix, error);
}

static void report(Definition *definition, Name *list) {
    const size_t used = strlen(list->text);
    if (!definition->is_reported)
        snprintf(list->text + used, sizeof list->text - used, "%s%.*s", used ? ", " : "",
                 SPAN_SHOWN(definition->name));
    definition->is_reported = true;
}

/* A copy goes to the end of the instance's block, where this loop comes to the instances within it. A nested
 * definition could not be moved there, since it sees the names of the one around it. */
bool subcircuits_unshare(Netlist *netlist, Name *kept_whole, Error *error) {
    Definitions all;
    bool ok = list_definitions(netlist, &all, error);
    *kept_whole = (Name){""};
    for (BlockId id = 0; id < BLOCK_COUNT; id++) {
        for (size_t k = 0; ok && k < netlist->blocks[id].count; k++) {
            const Statement *instance = &netlist->blocks[id].statements[k];
            Definition *definition = instance->built ? definition_of(&all, instance) : NULL;
            if (!definition || is_named_as_opamp(definition->name) ||
                !(definition->has_passives || (definition->has_opamps && !definition->is_model) ||
                  (definition->is_model && !definition->opamp.known)))
                continue;
            if (definition->is_model || definition->is_nested || definition->is_repeated)
                report(definition, kept_whole);
            else
                ok = unshare_instance(&all, definition, id, k, error);
        }
    }
    free(all.items);
    return ok;
}
