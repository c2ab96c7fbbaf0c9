#include "diagnosis/bridges.h"

#include "base/number.h"

#include <stdlib.h>
#include <string.h>

Defect *bridge_between(Defects *defects, Span first, Span second) {
    for (Defect *defect = defects->items; defect && defect < defects->items + defects->count; defect++) {
        const ShortName *nodes = defect->fault.nodes;
        if ((span_is(first, nodes[0].text) && span_is(second, nodes[1].text)) ||
            (span_is(first, nodes[1].text) && span_is(second, nodes[0].text)))
            return defect;
    }
    return NULL;
}

bool nodes_are_merged(const Counterparts *all, Span designed, Span actual) {
    return !name_index_find(&all->deck_nodes, designed).count && counterparts_know_node(all, actual);
}

static const Counterpart *next_across(const Counterparts *all, Span first, Span second, size_t *place) {
    const IndexRange pins = name_index_find(&all->designed_nodes, first);
    while (*place < pins.count) {
        const Counterpart *item = &all->items[pins.first[(*place)++].part];
        if (counterpart_joins(item, first, second))
            return item;
    }
    return NULL;
}

/* `by` is the deck's part that joins them, or NULL. The design's parts between the two nodes are shorted. */
static Defect *add_short(const Counterparts *all, Span first, Span second, const Part *by, Defects *defects,
                         Error *error) {
    const ShortName nodes[] = {short_name(first), short_name(second)};
    const size_t neuron = neuron_of_node(nodes[0]) ? neuron_of_node(nodes[0]) : neuron_of_node(nodes[1]);
    size_t walked = 0;
    const Counterpart *across = next_across(all, first, second, &walked),
                      *beside = next_across(all, first, second, &walked);
    char cause[120] = "", effect[100] = "";
    if (by)
        snprintf(cause, sizeof cause, " by %.31s%s%s", part_name(by).text,
                 part_is_a_short(by) ? "" : ", which has ",
                 part_is_a_short(by) ? "" : number_with_unit(part_value(by), "\u03A9").text);
    if (across)
        snprintf(effect, sizeof effect, ", so %s%s%s %s shorted", across->name.text, beside ? " and " : "",
                 beside ? beside->name.text : "", beside ? "are" : "is");
    Defect *defect = defects_add(defects, (Suspect){FAULT_SHORT, neuron, 0}, PROOF_EFFECT, error,
                                 "nodes %s and %s are %s%s%s", nodes[0].text, nodes[1].text,
                                 !by || part_is_a_short(by) ? "shorted together" : "joined", cause, effect);
    if (!defect)
        return NULL;
    memcpy(defect->fault.nodes, nodes, sizeof nodes);
    for (size_t place = 0; (across = next_across(all, first, second, &place));)
        fault_add_part(&defect->fault, span_of(across->name.text));
    if (by)
        fault_add_part(&defect->fault, span_of(part_name(by).text));
    return defect;
}

static bool drives(const Counterparts *all, Span node) {
    return counterparts_node_is(all, node, NODE_OUTPUT) || counterparts_node_is(all, node, NODE_INVERTED) ||
           span_starts(node, "ref");
}

/* Whether a weight or a bias of the design ends there. */
static bool sums(const Counterparts *all, Span node) {
    const IndexRange pins = name_index_find(&all->designed_nodes, node);
    for (size_t k = 0; k < pins.count; k++) {
        const Role role = all->items[pins.first[k].part].design.statement->role;
        if (pins.first[k].pin == 1 && (role == ROLE_WEIGHT || role == ROLE_BIAS))
            return true;
    }
    return counterparts_node_is(all, node, NODE_SUMMING);
}

/* A resistor beside a designed one, or one that acts as a weight, only changes a value; the fit judges that.
 */
static bool is_a_stray(const Counterparts *all, const Part *part, Span first, Span second) {
    const bool is_a_weight =
        (drives(all, first) && sums(all, second)) || (drives(all, second) && sums(all, first));
    const Counterpart *across = next_across(all, first, second, &(size_t){0});
    return part->statement->kind == PART_RESISTOR && part_value(part) > 0 && !is_a_weight &&
           !(across && across->design.statement->kind != PART_DIODE);
}

static bool find_added_parts(const Counterparts *all, Defects *defects, Error *error) {
    const Statement *statements = all->deck->blocks[BLOCK_COMMON].statements;
    for (Part part = parts_of(all->deck, BLOCK_COMMON, 0); part_next(&part);) {
        const Span first = statement_node(part.statement, 0), second = statement_node(part.statement, 1);
        if (all->is_designed[part.statement - statements] || part.statement->pin_count != 2 ||
            span_equal(first, second) || !counterparts_know_node(all, first) ||
            !counterparts_know_node(all, second) ||
            !(part_is_a_short(&part) || is_a_stray(all, &part, first, second)))
            continue;
        Defect *defect = add_short(all, first, second, &part, defects, error);
        if (!defect ||
            !defects_edit(defects, defect, (Edit){EDIT_REMOVE, .statement = part.statement}, error, "*"))
            return false;
        defect->proof = part_is_a_short(&part) ? PROOF_EFFECT : PROOF_HARM;
    }
    return true;
}

/* Where the line has v(node), or NULL. */
static const char *reading_of(const Statement *statement, Span node) {
    char term[sizeof(Name) + 3];
    snprintf(term, sizeof term, "v(%.*s)", (int)node.length, node.at);
    return strcasestr(statement->card.text, term);
}

static bool rename_reading(const Statement *statement, Span actual, Span designed, const Defect *defect,
                           Defects *defects, Error *error) {
    const size_t word = statement_is_ic(statement) ? 1 : 3;
    const char *tail = spice_word(&statement->card, word).at, *reading = reading_of(statement, actual);
    return !reading || reading < tail ||
           defects_edit(defects, defect, (Edit){EDIT_TAIL, .statement = statement, .word = word}, error,
                        "%.*sv(%.*s)%s", (int)(reading - tail), tail, (int)designed.length, designed.at,
                        reading + actual.length + 3);
}

/* An ideal amplifier and an .ic name a node without a pin. The two .ic lines are in their neurons' order. */
static bool part_merged_readings(const Counterparts *all, ShortName designed, Span actual,
                                 const Defect *defect, Defects *defects, Error *error) {
    const size_t neuron = neuron_of_node(designed);
    const Span node = span_of(designed.text);
    for (const Counterpart *item = all->items; item < all->items + all->count; item++)
        if (item->found && item->found->kind == PART_BEHAVIOURAL && item->design.block == BLOCK_CELL &&
            item->design.neuron + 1 == neuron &&
            !rename_reading(item->found, actual, node, defect, defects, error))
            return false;
    const Statement *first = NULL, *last = NULL;
    for (Part part = parts_of(all->deck, BLOCK_COMMON, 0); part_next_statement(&part);)
        if (statement_is_ic(part.statement) && reading_of(part.statement, actual))
            first = first ? first : part.statement, last = part.statement;
    return first == last || rename_reading(neuron < neuron_of_node(short_name(actual)) ? first : last, actual,
                                           node, defect, defects, error);
}

static bool part_merged_pins(const Counterparts *all, const Counterpart *item, Defects *defects,
                             Error *error) {
    const size_t pins = item->design.statement->pin_count;
    for (size_t pin = 0; item->found && item->found->pin_count == pins && pin < pins && pin < OPAMP_PINS;
         pin++) {
        const Span designed = span_of(item->pins[pin].text), actual = statement_node(item->found, pin);
        if (!nodes_are_merged(all, designed, actual))
            continue;
        Defect *defect = bridge_between(defects, designed, actual);
        const bool is_new = !defect;
        defect = defect ? defect : add_short(all, designed, actual, NULL, defects, error);
        if (!defect ||
            (is_new && !part_merged_readings(all, item->pins[pin], actual, defect, defects, error)) ||
            !defects_edit(defects, defect, (Edit){EDIT_WORD, .statement = item->found, .word = pin + 1},
                          error, "%s", item->pins[pin].text))
            return false;
    }
    return true;
}

bool bridges_find(const Counterparts *all, Defects *defects, Error *error) {
    bool ok = find_added_parts(all, defects, error);
    for (size_t k = 0; ok && k < all->count; k++)
        ok = part_merged_pins(all, &all->items[k], defects, error);
    return ok;
}
