/* Finding the numbers that set a deck's start, so that the diagnosis can choose its own. */
#include "base/lexicon.h"
#include "base/memory.h"
#include "netlist/dialects/plain.h"
#include "netlist/part.h"
#include "netlist/reader.h"
#include "netlist/references.h"
#include "spice/user_deck.h"

#include <string.h>

/* The vocabulary of a user's deck: a start that replaces the deck's own number, and one in a line of ours. */
enum { REPLACED_START, ADDED_START };

typedef struct {
    Statement *statement;
    Field value;
    Span node; /* of an .ic */
} InitialCondition;

typedef struct {
    InitialCondition *items;
    size_t count, capacity;
} Conditions;

static bool note(Conditions *found, InitialCondition condition, Error *error) {
    if (!condition.value.length)
        return true;
    if (!RESERVE(found->items, found->capacity, found->count + 1, error))
        return false;
    found->items[found->count++] = condition;
    return true;
}

/* Cuts the next "v(node)=value" off the text of an .ic. */
static bool next_in_ic(Statement *statement, const char **rest, InitialCondition *condition) {

    condition->statement = statement;
    return references_next_start(statement, rest, &condition->node, &condition->value);
}

typedef bool Search(const Block *deck, const Circuit *outline, Conditions *found, Error *error);

static bool in_ic_cards(const Block *deck, bool zeros_too, Conditions *found, Error *error) {
    for (size_t s = 0; s < deck->count; s++) {
        Statement *statement = &deck->statements[s];
        InitialCondition condition;
        for (const char *rest = statement->card.text;
             statement_is_ic(statement) && next_in_ic(statement, &rest, &condition);)
            if ((zeros_too || spice_number(statement_text(statement, condition.value)) != 0) &&
                !note(found, condition, error))
                return false;
    }
    return true;
}

static bool every_ic(const Block *deck, const Circuit *outline, Conditions *found, Error *error) {
    return outline || in_ic_cards(deck, true, found, error);
}

/* An integrator's virtual ground is given a start too, but always 0. */
static bool ic_of_moved_nodes(const Block *deck, const Circuit *outline, Conditions *found, Error *error) {
    return outline || in_ic_cards(deck, false, found, error);
}

static bool ic_of_capacitors(const Block *deck, const Circuit *outline, Conditions *found, Error *error) {
    (void)outline;
    for (size_t s = 0; s < deck->count; s++) {
        Statement *statement = &deck->statements[s];
        const char *ic = strcasestr(statement->card.text + statement_tail(statement).offset, " ic");
        if (statement->kind == PART_CAPACITOR && !statement->card.depth && ic && strchr(ic, '=') &&
            !note(found, (InitialCondition){statement, statement_term(statement, strchr(ic, '=') + 1), {0}},
                  error))
            return false;
    }
    return true;
}

/* Without uic, the reader has made a source of each IC=, with the volts in its last brackets. */
static bool starts_of_capacitors(const Block *deck, const Circuit *outline, Conditions *found, Error *error) {
    (void)outline;
    for (size_t s = 0; s < deck->count; s++) {
        Statement *statement = &deck->statements[s];
        const char *volts = strstr(statement->card.text, START_VOLTS_OPENING);
        if (statement->kind == PART_BEHAVIOURAL && !statement->card.depth && volts &&
            !note(found,
                  (InitialCondition){
                      statement, statement_term(statement, volts + strlen(START_VOLTS_OPENING)), {0}},
                  error))
            return false;
    }
    return true;
}

/* The deck's counterpart of the outline's start: the source of that name, or the last .ic of the state node.
 */
static InitialCondition find_counterpart(const Block *deck, const Part *start) {
    const Name name = part_name(start), node = netlist_node(start->netlist, NODE_STATE, start->neuron);
    InitialCondition found = {0}, condition;
    for (size_t s = 0; s < deck->count; s++) {
        Statement *statement = &deck->statements[s];
        if (statement->kind != start->statement->kind || statement->card.depth)
            continue;
        if (statement->kind != PART_NONE && span_is(spice_word(&statement->card, 0), name.text))
            found = (InitialCondition){statement, statement->value, {0}};
        for (const char *rest = statement->card.text;
             statement_is_ic(statement) && next_in_ic(statement, &rest, &condition);)
            found = span_is(condition.node, node.text) ? condition : found;
    }
    return found;
}

static bool as_in_outline(const Block *deck, const Circuit *outline, Conditions *found, Error *error) {
    Part start;
    for (size_t i = 0; outline && i < outline->n; i++)
        if (part_with_role(&outline->netlist, ROLE_START, i, 0, &start) &&
            !note(found, find_counterpart(deck, &start), error))
            return false;
    return true;
}

/* A line of ours, which is there only while the start is set. Its one slot is at its end. */
static bool add_line(Netlist *netlist, size_t i, char *text, Error *error) {
    if (!text ||
        !netlist_append(netlist, BLOCK_COMMON, (SpiceCard){text, "--state-nodes", .line = 1}, false, error))
        return false;
    Block *block = &netlist->blocks[BLOCK_COMMON];
    text_make_plain(text);
    return statement_add_slot(&block->statements[block->count - 1],
                              (Slot){{strlen(text) - 1, 1}, ADDED_START, i}, error);
}

static bool start_at_named_nodes(Netlist *netlist, const Options *options, Error *error) {
    Name **names = &netlist->nodes[NODE_STATE].names;
    bool ok = ALLOCATE(*names, netlist->n, error) &&
              user_deck_nodes(netlist, options, OPT_state_nodes, *names, error);
    for (size_t i = 0; ok && i < netlist->n; i++)
        ok = add_line(netlist, i, text_format(error, ".ic v(%s)=0", (*names)[i].text), error);
    return ok;
}

/* A deck of ours that has lost an .ic gets the outline's. */
static bool restore_ic(Netlist *netlist, const Circuit *outline, Error *error) {
    Part start;
    for (size_t i = 0; i < netlist->n; i++) {
        if (!part_with_role(&outline->netlist, ROLE_START, i, 0, &start) || !statement_is_ic(start.statement))
            return true;
        const Field up_to_value = {0, start.statement->slots[start.statement->slot_count - 1].field.offset};
        if (!add_line(netlist, i, text_format(error, "%s0", part_field(&start, up_to_value).text), error))
            return false;
    }
    netlist->nodes[NODE_STATE] = outline->netlist.nodes[NODE_STATE];
    return true;
}

bool user_deck_find_start(UserDeck *deck, const Circuit *outline, const Options *options, Error *error) {
    /* The first search that finds one for each neuron is taken. Only the outline tells which is whose. */
    static Search *const searches[] = {as_in_outline, every_ic, ic_of_moved_nodes, ic_of_capacitors,
                                       starts_of_capacitors};
    Netlist *netlist = &deck->netlist;
    if (!netlist_define(netlist, (Placeholder){.supplier = FROM_ROW, COLUMN_START, AS_OVERRIDE}, error) ||
        !netlist_define(netlist, (Placeholder){.supplier = FROM_ROW, COLUMN_START, AS_NUMBER}, error))
        return false;
    if (option_is_set(options, OPT_state_nodes))
        return start_at_named_nodes(netlist, options, error);
    Conditions found = {0};
    bool ok = true;
    for (size_t k = 0; ok && k < COUNT_OF(searches) && found.count != netlist->n; k++) {
        found.count = 0;
        ok = searches[k](&netlist->blocks[BLOCK_COMMON], outline, &found, error);
        if (outline && found.count == netlist->n && searches[k] == as_in_outline)
            netlist->nodes[NODE_STATE] = outline->netlist.nodes[NODE_STATE];
    }
    for (size_t i = 0; ok && found.count == netlist->n && i < found.count; i++)
        ok = statement_add_slot(found.items[i].statement, (Slot){found.items[i].value, REPLACED_START, i},
                                error);
    if (ok && found.count != netlist->n && outline)
        ok = restore_ic(netlist, outline, error);
    free(found.items);
    return ok;
}

/* Its node, or both of a capacitor's if neither is ground. */
static Span what_it_starts(const InitialCondition *condition) {
    if (condition->node.length)
        return condition->node;
    const Span first = spice_word(&condition->statement->card, 1),
               second = spice_word(&condition->statement->card, 2);
    return span_is(first, "0")    ? second
           : span_is(second, "0") ? first
                                  : (Span){first.at, (size_t)(second.at - first.at) + second.length};
}

static bool find_clash(const Conditions *found, const SpiceCard **clash, Error *error) {
    Lexicon started = {0};
    Span *values; /* the first for each that is started */
    bool ok = ALLOCATE(values, found->count + 1, error);
    for (size_t k = 0; ok && !*clash && k < found->count; k++) {
        const InitialCondition *condition = &found->items[k];
        const Span value = statement_text(condition->statement, condition->value);
        size_t number;
        ok = lexicon_add(&started, what_it_starts(condition), &number, error);
        if (ok && !values[number].length)
            values[number] = value;
        else if (ok && !span_equal(values[number], value))
            *clash = &condition->statement->card;
    }
    lexicon_free(&started);
    free(values);
    return ok;
}

bool user_deck_find_clashing_start(const UserDeck *deck, const SpiceCard **clash, Error *error) {
    static Search *const searches[] = {every_ic, ic_of_capacitors, starts_of_capacitors};
    Conditions found = {0};
    bool ok = true;
    *clash = NULL;
    for (size_t k = 0; ok && k < COUNT_OF(searches); k++) {
        found.count = 0;
        ok = searches[k](&deck->netlist.blocks[BLOCK_COMMON], NULL, &found, error) &&
             find_clash(&found, clash, error);
    }
    free(found.items);
    return ok;
}
