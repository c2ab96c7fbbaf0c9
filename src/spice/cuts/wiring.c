#include "spice/cuts/wiring.h"

#include "base/memory.h"
#include "netlist/references.h"

#include <math.h>
#include <string.h>

enum { NAME, FROM, TO, OHMS, RESISTOR_WORDS };

static const char NAMED_TWICE[] = "two parts have one name";

static Span canonical(Span name) {
    return name.length == 3 && span_is(name, "gnd") ? span_of("0") : name;
}

size_t wiring_node(const Wiring *wiring, Span name) {
    return lexicon_find(&wiring->node_names, canonical(name));
}

static bool add_node(Wiring *wiring, Span name, size_t *node, Error *error) {
    const size_t known = wiring->node_names.count;
    if (!RESERVE(wiring->nodes, wiring->node_capacity, known + 1, error) ||
        !lexicon_add(&wiring->node_names, canonical(name), node, error))
        return false;
    if (*node == known)
        wiring->nodes[known] = (Node){.driver = NO_NAME, .is_fixed = known == GROUND_NODE};
    return true;
}

bool wiring_add_edge(Wiring *wiring, size_t from, size_t to, double siemens, Error *error) {
    if (from == to)
        return true;
    if (!RESERVE(wiring->edges, wiring->edge_capacity, wiring->edge_count + 1, error))
        return false;
    wiring->edges[wiring->edge_count++] = (Edge){{(uint32_t)from, (uint32_t)to}, siemens};
    return true;
}

static bool add_touch(Wiring *wiring, Span name, Error *error) {
    size_t node;
    if (!add_node(wiring, name, &node, error) ||
        !RESERVE(wiring->touches, wiring->touch_capacity, wiring->touch_count + 1, error))
        return false;
    wiring->touches[wiring->touch_count++] = node;
    wiring->nodes[node].elements++;
    return true;
}

/* NaN unless the line has just a name, two nodes, ohms and perhaps a multiplier. */
static double plain_siemens(const Netlist *deck, DeckLine line, Span words[RESISTOR_WORDS]) {
    const Statement *statement = deck_line_statement(deck, line);
    const Part part = deck_part(deck, line.index);
    Span rest = span_of(statement->card.text);
    for (size_t k = 0; k < RESISTOR_WORDS; k++)
        if (statement->kind != PART_RESISTOR || statement->slot_count ||
            !span_next_word(&rest, " ", &words[k]))
            return NAN;
    const double count = !rest.length               ? 1
                         : span_starts(rest, " m=") ? spice_number(span_after(rest, strlen(" m=")))
                                                    : NAN;
    return count / (spice_number(words[OHMS]) * (1 + (line.opened ? 0 : part_deviation(&part))));
}

static bool add_element(Wiring *wiring, size_t line, const Statement *statement, Error *error) {
    const size_t known = wiring->element_names.count, first = wiring->touch_count;
    const bool is_instance = statement_is_instance(statement);
    size_t number;
    Reference reference;
    if (!RESERVE(wiring->elements, wiring->element_capacity, known + 1, error) ||
        !lexicon_add(&wiring->element_names, spice_word(&statement->card, 0), &number, error))
        return false;
    if (number < known)
        wiring->refusal = NAMED_TWICE;
    if (!references_are_known(statement))
        wiring->refusal = "a code model or an @ may join any of its nodes";
    for (References walk = references_of(statement); references_next(&walk, &reference);)
        if (!reference.is_part && !add_touch(wiring, reference.name, error))
            return false;
    for (size_t k = first; is_instance && k < wiring->touch_count; k++)
        wiring->nodes[wiring->touches[k]].has_instance = true;
    for (size_t k = 0; is_instance && k < wiring->boxes.globals.count; k++)
        if (!add_touch(wiring, wiring->boxes.globals.items[k], error))
            return false;
    wiring->elements[number] = (Element){line, first, wiring->touch_count, false};
    return true;
}

/* ngspice will not see these resistors' names, but would refuse a deck that repeats one. */
static bool add_part(const Netlist *deck, Wiring *wiring, size_t k, Lexicon *resistors, Error *error) {
    const DeckLine line = wiring->boxes.lines[k];
    const Statement *statement = deck_line_statement(deck, line);
    Span words[RESISTOR_WORDS] = {0};
    const double siemens = plain_siemens(deck, line, words);
    const size_t known = resistors->count;
    size_t number = known, from, to;
    if (statement->kind == PART_RESISTOR &&
        !lexicon_add(resistors, words[NAME].length ? words[NAME] : spice_word(&statement->card, 0), &number,
                     error))
        return false;
    if (number < known)
        wiring->refusal = NAMED_TWICE;
    if (!(siemens > 0 && isfinite(siemens)))
        return statement->kind == PART_NONE || add_element(wiring, k, statement, error);
    return add_node(wiring, words[FROM], &from, error) && add_node(wiring, words[TO], &to, error) &&
           wiring_add_edge(wiring, from, to, siemens, error);
}

static bool tie_to_named_parts(const Netlist *deck, Wiring *wiring, size_t element, Error *error) {
    const Statement *statement =
        deck_line_statement(deck, wiring->boxes.lines[wiring->elements[element].line]);
    Reference reference;
    for (References walk = references_of(statement); references_next(&walk, &reference);) {
        const size_t other =
            reference.is_part ? lexicon_find(&wiring->element_names, reference.name) : element;
        if (other == NO_NAME)
            wiring->refusal = "a part reads the current of a resistor, or of a part inside a subcircuit";
        if (other == NO_NAME || !reference.is_part)
            continue;
        if (!RESERVE(wiring->ties, wiring->tie_capacity, wiring->tie_count + 1, error))
            return false;
        wiring->ties[wiring->tie_count][0] = element, wiring->ties[wiring->tie_count++][1] = other;
        wiring->elements[other].is_sensed = wiring->elements[element].is_sensed = true;
    }
    return true;
}

/* The instance that a name such as x1.node lies in, if that stayed shut; else NO_NAME. */
static size_t instance_around(const Wiring *wiring, Span name) {
    for (size_t length = 1; span_starts(name, "x") && length < name.length; length++)
        if (name.at[length] == '.' &&
            lexicon_find(&wiring->element_names, (Span){name.at, length}) != NO_NAME)
            return lexicon_find(&wiring->element_names, (Span){name.at, length});
    return NO_NAME;
}

/* A node inside an instance becomes the last that it touches. Its touches move to the end of the list. */
static bool attach_inner_node(Wiring *wiring, size_t node, Error *error) {
    const size_t instance = instance_around(wiring, wiring->node_names.items[node]),
                 first = wiring->touch_count;
    if (instance == NO_NAME)
        return true;
    Element *element = &wiring->elements[instance];
    const size_t count = element->last_touch - element->first_touch;
    if (!RESERVE(wiring->touches, wiring->touch_capacity, first + count + 1, error))
        return false;
    memcpy(wiring->touches + first, wiring->touches + element->first_touch, count * sizeof *wiring->touches);
    wiring->touches[first + count] = node;
    element->first_touch = first, element->last_touch = wiring->touch_count = first + count + 1;
    wiring->nodes[node].elements++;
    return true;
}

static bool pin(Wiring *wiring, Span name, bool is_probed, Error *error) {
    size_t node = wiring_node(wiring, name);
    if (node == NO_NAME && instance_around(wiring, name) != NO_NAME && !add_node(wiring, name, &node, error))
        return false;
    if (node != NO_NAME)
        wiring->nodes[node].is_pinned = true, wiring->nodes[node].is_probed |= is_probed;
    return true;
}

static bool read_directive(Wiring *wiring, const Part *part, Error *error) {
    const Statement *statement = part->statement;
    Span name;
    Field value;
    wiring->has_shunts |=
        spice_card_starts(&statement->card, ".opt") && strcasestr(statement->card.text, "shunt");
    for (const char *rest = statement->card.text;
         statement_sets_start(statement) && references_next_start(statement, &rest, &name, &value);) {
        if (!pin(wiring, name, false, error))
            return false;
        if (wiring_node(wiring, name) != NO_NAME && spice_card_starts(&statement->card, ".ic") &&
            part_has(part, value))
            wiring->nodes[wiring_node(wiring, name)].is_held = true;
    }
    return true;
}

/* The name must outlive the wiring if it is new to it, and only names inside instances are. */
static bool pin_probes(const Netlist *deck, Wiring *wiring, Error *error) {
    static const NeuronNode probed[] = {NODE_OUTPUT, NODE_STATE};
    bool ok = !deck->scales.is_about_mid_rail || pin(wiring, span_of(MID_RAIL), true, error);
    for (size_t k = 0; k < COUNT_OF(probed); k++) {
        const Name *names = deck->nodes[probed[k]].names;
        for (size_t i = 0; ok && netlist_knows_node(deck, probed[k]) && i < deck->n; i++) {
            const Name made = netlist_node(deck, probed[k], i);
            ok = pin(wiring, span_of(names ? names[i].text : made.text), true, error);
        }
    }
    return ok;
}

static bool is_voltage_source(const Statement *statement) {
    const Span tail = statement_text(statement, statement_tail(statement));
    return (statement->kind == PART_VOLTAGE_SOURCE || statement->kind == PART_VOLTAGE_AMPLIFIER ||
            (statement->kind == PART_BEHAVIOURAL && span_starts(tail, "v"))) &&
           statement->pin_count >= 2;
}

/* Whether it has fixed another node. Copies of a source of noise would differ. */
static bool follow_source(const Netlist *deck, Wiring *wiring, size_t number) {
    const Element *element = &wiring->elements[number];
    const Statement *statement = deck_line_statement(deck, wiring->boxes.lines[element->line]);
    const size_t *touches = wiring->touches + element->first_touch;
    if (element->is_sensed || !is_voltage_source(statement) ||
        wiring->nodes[touches[0]].is_fixed == wiring->nodes[touches[1]].is_fixed)
        return false;
    const size_t driven = touches[wiring->nodes[touches[0]].is_fixed];
    Node *node = &wiring->nodes[driven];
    bool is_fixed = !node->is_probed && !strcasestr(statement->card.text, "trnoise") &&
                    !strcasestr(statement->card.text, "trrandom");
    for (size_t k = 2; k < element->last_touch - element->first_touch; k++)
        is_fixed &= wiring->nodes[touches[k]].is_fixed;
    node->driver = number;
    node->is_fixed = is_fixed;
    if (is_fixed)
        wiring->fixings[wiring->fixing_count++] = driven;
    return is_fixed;
}

/* Sources stand on one another only a few deep. Those beyond that count as ordinary parts. */
static bool find_sources(const Netlist *deck, Wiring *wiring, Error *error) {
    enum { MOST_PASSES = 8 };
    bool is_new = true;
    if (!ALLOCATE(wiring->fixings, wiring->node_names.count, error))
        return false;
    for (size_t pass = 0; is_new && pass < MOST_PASSES; pass++) {
        is_new = false;
        for (size_t k = 0; k < wiring->element_names.count; k++)
            is_new |= follow_source(deck, wiring, k);
    }
    return true;
}

bool wiring_read(const Netlist *deck, Wiring *wiring, Error *error) {
    size_t ground;
    bool ok = boxes_open(deck, &wiring->boxes, error) && add_node(wiring, span_of("0"), &ground, error);
    Lexicon resistors = {0};
    for (size_t k = 0; ok && k < wiring->boxes.count; k++)
        ok = add_part(deck, wiring, k, &resistors, error);
    lexicon_free(&resistors);
    for (size_t k = 0; ok && k < wiring->element_names.count; k++)
        ok = tie_to_named_parts(deck, wiring, k, error);
    for (size_t k = 0; ok && k < wiring->boxes.count; k++) {
        const Part part = deck_line_part(deck, wiring->boxes.lines[k]);
        ok = part.statement->kind != PART_NONE || read_directive(wiring, &part, error);
    }
    ok = ok && pin_probes(deck, wiring, error);
    for (size_t k = 0; ok && k < wiring->node_names.count; k++)
        ok = attach_inner_node(wiring, k, error);
    return ok && find_sources(deck, wiring, error);
}

void wiring_free(Wiring *wiring) {
    boxes_free(&wiring->boxes);
    lexicon_free(&wiring->node_names);
    lexicon_free(&wiring->element_names);
    free(wiring->nodes);
    free(wiring->edges);
    free(wiring->elements);
    free(wiring->touches);
    free(wiring->ties);
    free(wiring->fixings);
    *wiring = (Wiring){0};
}
