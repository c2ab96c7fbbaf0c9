#include "diagnosis/counterparts.h"

#include "base/memory.h"
#include "diagnosis/defects.h"

enum { MOST_IN_SERIES = 8 };

Span statement_node(const Statement *statement, size_t pin) {
    const Span node = spice_word(&statement->card, pin + 1);
    return span_is(node, "gnd") ? span_of("0") : node;
}

static const Statement *statement_at(const Counterparts *all, size_t place) {
    return &all->deck->blocks[BLOCK_COMMON].statements[place];
}

static size_t place_of(const Counterparts *all, const Statement *statement) {
    return (size_t)(statement - statement_at(all, 0));
}

Part counterparts_part(const Counterparts *all, const Statement *statement) {
    return (Part){all->deck, BLOCK_COMMON, .statement = statement};
}

bool counterparts_know_node(const Counterparts *all, Span node) {
    return name_index_find(&all->designed_nodes, node).count > 0;
}

size_t neuron_of_node(ShortName node) {
    return strtoul(node.text + strcspn(node.text, "0123456789"), NULL, 10);
}

bool counterparts_node_is(const Counterparts *all, Span node, NeuronNode kind) {
    const Netlist *outline = all->items[0].design.netlist;
    const size_t neuron = neuron_of_node(short_name(node));
    return neuron && span_is(node, netlist_node(outline, kind, neuron - 1).text);
}

bool counterpart_joins(const Counterpart *item, Span first, Span second) {
    const char *one = item->pins[0].text, *other = item->pins[1].text;
    return item->design.statement->pin_count == 2 && ((span_is(first, one) && span_is(second, other)) ||
                                                      (span_is(first, other) && span_is(second, one)));
}

static bool are_all_designed(const Counterparts *all, IndexRange pins) {
    for (size_t k = 0; k < pins.count; k++)
        if (!all->is_designed[pins.first[k].part])
            return false;
    return true;
}

Lead counterparts_follow(const Counterparts *all, const Statement *statement, size_t pin) {
    Lead lead = {.node = statement_node(statement, pin)};
    for (int passed = 0; !counterparts_know_node(all, lead.node); passed++) {
        const IndexRange pins = name_index_find(&all->deck_nodes, lead.node);
        const bool is_apart = are_all_designed(all, pins);
        if (pins.count != 2 || is_apart || passed == MOST_IN_SERIES)
            return (Lead){.node = span_of(""), .is_loose = pins.count < 2, .is_apart = is_apart};
        const IndexEntry *next = pins.first + (pins.first->part == place_of(all, statement));
        statement = statement_at(all, next->part);
        const Part part = counterparts_part(all, statement);
        if (all->is_designed[next->part] || statement->pin_count != 2 ||
            (statement->kind != PART_RESISTOR && statement->kind != PART_VOLTAGE_SOURCE))
            return (Lead){.node = span_of("")};
        lead.ohms += statement->kind == PART_RESISTOR ? part_value(&part) : 0;
        lead.node = statement_node(statement, 1 - next->pin);
    }
    return lead;
}

double counterparts_siemens_beside(const Counterparts *all, const Statement *statement) {
    const IndexRange pins = name_index_find(&all->deck_nodes, statement_node(statement, 1));
    double siemens = 0;
    for (size_t k = 0; k < pins.count; k++) {
        const Part other = counterparts_part(all, statement_at(all, pins.first[k].part));
        if (!all->is_designed[pins.first[k].part] && other.statement->kind == PART_RESISTOR &&
            !part_is_a_short(&other) &&
            span_equal(statement_node(other.statement, 1 - pins.first[k].pin), statement_node(statement, 0)))
            siemens += 1 / part_value(&other);
    }
    return siemens;
}

static bool index_deck(Counterparts *all, Error *error) {
    bool ok = ALLOCATE(all->is_designed, all->deck->blocks[BLOCK_COMMON].count, error);
    for (Part part = parts_of(all->deck, BLOCK_COMMON, 0); ok && part_next(&part);) {
        const size_t place = place_of(all, part.statement);
        ok = name_index_add(&all->deck_names, (IndexEntry){spice_word(&part.statement->card, 0), place, 0},
                            error);
        for (size_t pin = 0; ok && pin < part.statement->pin_count; pin++)
            ok = name_index_add(&all->deck_nodes,
                                (IndexEntry){statement_node(part.statement, pin), place, pin}, error);
    }
    name_index_sort(&all->deck_names);
    name_index_sort(&all->deck_nodes);
    return ok;
}

static bool add_item(void *context, const Part *part, Error *error) {
    Counterparts *all = context;
    if (!RESERVE(all->items, all->capacity, all->count + 1, error))
        return false;
    Counterpart *item = &all->items[all->count++];
    *item = (Counterpart){*part, .name = short_name(span_of(part_name(part).text))};
    for (size_t pin = 0; pin < part->statement->pin_count && pin < OPAMP_PINS; pin++)
        item->pins[pin] = short_name(span_of(part_pin(part, pin).text));
    return true;
}

static void take(Counterparts *all, Counterpart *item, const Statement *statement) {
    item->found = statement, item->name = short_name(spice_word(&statement->card, 0));
    all->is_designed[place_of(all, statement)] = true;
}

/* An op-amp is known by its output, and any other part by its first two nodes. */
static bool stands_in_place(const Counterpart *item, const Statement *statement) {
    const Statement *designed = item->design.statement;
    if (statement->kind != designed->kind || statement->pin_count != designed->pin_count ||
        statement->pin_count < 2)
        return false;
    const Span first = statement_node(statement, 0), second = statement_node(statement, 1);
    return designed->kind == PART_OPAMP
               ? span_is(statement_node(statement, PIN_OUTPUT), item->pins[PIN_OUTPUT].text)
               : (span_is(first, item->pins[0].text) && span_is(second, item->pins[1].text)) ||
                     (span_is(first, item->pins[1].text) && span_is(second, item->pins[0].text));
}

static void find_by_name(Counterparts *all, Counterpart *item, bool only_in_place) {
    const IndexRange named = name_index_find(&all->deck_names, span_of(item->name.text));
    if (named.count && !all->is_designed[named.first->part] &&
        (!only_in_place || stands_in_place(item, statement_at(all, named.first->part))))
        take(all, item, statement_at(all, named.first->part));
}

static bool holds_the_start(const Counterpart *item) {
    const Span node = span_of(item->pins[item->design.statement->role == ROLE_START].text);
    return span_starts(node, "st") || span_starts(node, "k");
}

/* Release 1.0.0 had no switch between a neuron and its inputs, and so no junction. Its integrator also held
 * the start in another way, which is not judged. */
static void allow_for_first_release(Counterparts *all, const Circuit *outline) {
    const Topology *topology = outline->spec.topology;
    size_t kept = 0;
    for (size_t i = 0; i < outline->n; i++)
        if (name_index_find(&all->deck_nodes, span_of(netlist_node(&outline->netlist, NODE_SUMMING, i).text))
                .count)
            return;
    for (Counterpart *item = all->items; item && item < all->items + all->count; item++) {
        const Name junction = netlist_node(&outline->netlist, NODE_SUMMING, item->design.neuron);
        for (ShortName *pin = item->pins; pin < item->pins + OPAMP_PINS; pin++)
            if (name_is(&junction, pin->text))
                snprintf(pin->text, sizeof pin->text, "%s%zu", topology->summing_node,
                         item->design.neuron + 1);
        if (!topology->inverts_start || !holds_the_start(item))
            all->items[kept++] = *item;
        else
            find_by_name(all, item, false);
    }
    all->count = kept;
}

static bool index_design(Counterparts *all, Error *error) {
    for (size_t k = 0; k < all->count; k++)
        for (size_t pin = 0; pin < OPAMP_PINS && all->items[k].pins[pin].text[0]; pin++)
            if (!name_index_add(&all->designed_nodes,
                                (IndexEntry){span_of(all->items[k].pins[pin].text), k, pin}, error))
                return false;
    name_index_sort(&all->designed_nodes);
    return true;
}

/* A wire is no resistor. */
static void find_by_nodes(Counterparts *all, Counterpart *item, bool only_in_place) {
    const Statement *designed = item->design.statement;
    const size_t pin = designed->kind == PART_OPAMP ? PIN_OUTPUT : span_is(span_of(item->pins[0].text), "0");
    const IndexRange pins = name_index_find(&all->deck_nodes, span_of(item->pins[pin].text));
    for (size_t k = 0; k < pins.count && !item->found; k++) {
        const IndexEntry *entry = &pins.first[k];
        const Statement *other = statement_at(all, entry->part);
        const Part part = counterparts_part(all, other);
        if (all->is_designed[entry->part] || other->kind != designed->kind ||
            other->pin_count != designed->pin_count || part_is_a_short(&part))
            continue;
        if (stands_in_place(item, other) ||
            (!only_in_place && designed->kind != PART_OPAMP && entry->pin < 2 &&
             span_is(counterparts_follow(all, other, 1 - entry->pin).node, item->pins[1 - pin].text)))
            take(all, item, other);
    }
}

/* An op-amp whose output is astray still has one of its inputs on the node of its feedback. */
static void find_by_input(Counterparts *all, Counterpart *item) {
    const IndexRange pins = name_index_find(&all->deck_nodes, span_of(item->pins[PIN_MINUS_INPUT].text));
    for (size_t k = 0; k < pins.count && !item->found; k++) {
        const Statement *other = statement_at(all, pins.first[k].part);
        if (!all->is_designed[pins.first[k].part] && other->kind == PART_OPAMP &&
            other->pin_count == item->design.statement->pin_count && pins.first[k].pin <= PIN_MINUS_INPUT)
            take(all, item, other);
    }
}

bool counterparts_find(const Netlist *deck, const Circuit *outline, Counterparts *all, Error *error) {
    *all = (Counterparts){.deck = deck};
    if (!index_deck(all, error) || !parts_visit(&outline->netlist, add_item, all, error))
        return false;
    if (outline->has_junction)
        allow_for_first_release(all, outline);
    if (!index_design(all, error))
        return false;
    /* The place counts before the name, since an editor that numbers the parts anew swaps their names. */
    for (int round = 0; round < 4; round++)
        for (Counterpart *item = all->items; item && item < all->items + all->count; item++)
            if (!item->found)
                (round % 2 ? find_by_nodes : find_by_name)(all, item, round < 2);
    for (Counterpart *item = all->items; item && item < all->items + all->count; item++)
        if (!item->found && item->design.statement->kind == PART_OPAMP)
            find_by_input(all, item);
    return true;
}

void counterparts_free(Counterparts *all) {
    free(all->items);
    free(all->designed_nodes.entries);
    free(all->deck_names.entries);
    free(all->deck_nodes.entries);
    free(all->is_designed);
    *all = (Counterparts){0};
}
