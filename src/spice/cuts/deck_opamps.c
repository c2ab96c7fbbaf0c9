/* Our own op-amp model in a user's deck, which can then run without its limits too. */
#include "spice/cuts/deck_cut.h"

#include <math.h>
#include <string.h>

enum { POSITIVE_RAIL = 2, NEGATIVE_RAIL, OUTPUT, PINS, LONGEST_NAME = 50 };

static bool is_ours(const Statement *statement) {
    return statement_is_instance(statement) &&
           span_is(statement_text(statement, statement->value), CHOSEN_OPAMP);
}

static const Statement *statement_of(const Wiring *wiring, const Netlist *deck, size_t element) {
    return deck_line_statement(deck, wiring->boxes.lines[wiring->elements[element].line]);
}

static bool watch_opamps(const Cut *cut, const Share *share, const Netlist *deck, Probes *probes,
                         Error *error) {
    const DeckCut *found = (const DeckCut *)cut;
    for (size_t e = 0; e < found->wiring.element_names.count; e++) {
        const Statement *statement = statement_of(&found->wiring, deck, e);
        if (is_ours(statement) && share_is_among(found->element_shares[e], (size_t)(share - cut->shares)) &&
            !probes_add_unlimited(probes, spice_word(&statement->card, 0),
                                  spice_word(&statement->card, 1 + OUTPUT), error))
            return false;
    }
    return true;
}

/* NaN unless it is ground, or a source from there with nothing but a number holds it. */
static double steady_volts(const Wiring *wiring, const Netlist *deck, size_t node) {
    const size_t driver = wiring->nodes[node].driver;
    if (driver == NO_NAME)
        return node == GROUND_NODE ? 0 : NAN;
    const DeckLine line = wiring->boxes.lines[wiring->elements[driver].line];
    const Statement *source = statement_of(wiring, deck, driver);
    const Part part = deck_part(deck, line.index);
    const size_t *pins = wiring->touches + wiring->elements[driver].first_touch;
    if (source->kind != PART_VOLTAGE_SOURCE || line.opened || source->slot_count ||
        strchr(source->card.text, '(') || source->card.text[source->value.offset + source->value.length])
        return NAN;
    return pins[1] == GROUND_NODE ? part_value(&part) : pins[0] == GROUND_NODE ? -part_value(&part) : NAN;
}

/* One inside another subcircuit could not be watched. */
static bool is_used_in_a_box(const Boxes *boxes, const Netlist *deck) {
    for (size_t d = 0; d < boxes->subcircuits.count; d++)
        for (size_t k = boxes->definitions[d].first;
             boxes->definitions[d].is_used && k < boxes->definitions[d].last; k++)
            if (is_ours(deck_part(deck, k).statement))
                return true;
    return false;
}

static bool can_be_watched(const Wiring *wiring, const Statement *statement, const size_t *pins) {
    return statement->pin_count == PINS && !strchr(statement->card.text, '=') &&
           pins[OUTPUT] != GROUND_NODE && spice_word(&statement->card, 0).length <= LONGEST_NAME &&
           wiring->node_names.items[pins[OUTPUT]].length <= LONGEST_NAME;
}

void deck_cut_find_opamp(DeckCut *found, const Netlist *deck) {
    const Wiring *wiring = &found->wiring;
    const size_t number = lexicon_find(&wiring->boxes.subcircuits, span_of(CHOSEN_OPAMP));
    if (number == NO_NAME || !wiring->boxes.definitions[number].is_used ||
        is_used_in_a_box(&wiring->boxes, deck) ||
        lexicon_find(&wiring->boxes.globals, span_of(OPAMP_INNER_NODE)) != NO_NAME)
        return;
    const Definition *definition = &wiring->boxes.definitions[number];
    OpAmpModel model = unlimited_of_subcircuit(deck_part(deck, definition->first).statement,
                                               definition->last + 1 - definition->first);
    for (size_t e = 0, seen = 0; e < wiring->element_names.count; e++) {
        const size_t *pins = wiring->touches + wiring->elements[e].first_touch;
        if (!is_ours(statement_of(wiring, deck, e)))
            continue;
        if (!can_be_watched(wiring, statement_of(wiring, deck, e), pins))
            return;
        const double highest = steady_volts(wiring, deck, pins[POSITIVE_RAIL]),
                     lowest = steady_volts(wiring, deck, pins[NEGATIVE_RAIL]);
        if (!seen++)
            model.highest_rail = highest, model.lowest_rail = lowest;
        if (highest != model.highest_rail || lowest != model.lowest_rail) /* NaN too */
            return;
    }
    found->cut.opamp = model;
    found->cut.watch = watch_opamps;
}
