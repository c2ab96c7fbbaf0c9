/* The deck of one share of a user's circuit. */
#include "netlist/references.h"
#include "netlist/writer.h"
#include "spice/cuts/deck_cut.h"
#include "spice/user_text.h"

#include <string.h>

/* Only the entries for the share's own nodes. */
static void write_start(FILE *stream, const DeckCut *found, const Part *part, size_t share) {
    const Statement *statement = part->statement;
    const Span directive = spice_word(&statement->card, 0);
    Span name;
    Field value;
    if (!strchr(statement->card.text, '('))
        part_write(stream, part);
    for (const char *rest = statement->card.text; references_next_start(statement, &rest, &name, &value);) {
        const size_t node = wiring_node(&found->wiring, name);
        if (node != NO_NAME && share_is_among(found->node_shares[node], share))
            fprintf(stream, "%.*s v(%.*s)=%s\n", (int)directive.length, directive.at, (int)name.length,
                    name.at, part_field(part, value).text);
    }
}

static void write_directives(FILE *stream, const DeckCut *found, const Netlist *deck, size_t share) {
    for (size_t k = 0; k < found->directive_count; k++) {
        const Part part = deck_line_part(deck, found->wiring.boxes.lines[found->directives[k]]);
        if (!part_has(&part, (Field){0, strlen(part.statement->card.text)}))
            continue;
        if (statement_sets_start(part.statement))
            write_start(stream, found, &part, share);
        else
            user_text_write_statement(stream, &part);
    }
}

static void write_definitions(FILE *stream, const Boxes *boxes, const ShareDeck *what) {
    for (size_t d = 0; d < boxes->subcircuits.count; d++) {
        const Definition *definition = &boxes->definitions[d];
        for (size_t k = definition->first; definition->is_used && k <= definition->last; k++) {
            const Part line = deck_part(what->netlist, k);
            if (what->unlimited && span_is(boxes->subcircuits.items[d], CHOSEN_OPAMP))
                unlimited_write_line(stream, what->unlimited, &line);
            else
                part_write(stream, &line);
        }
    }
}

/* One between two fixed nodes goes to the first share. */
static void write_resistors(FILE *stream, const DeckCut *found, size_t share) {
    const Wiring *wiring = &found->wiring;
    for (size_t k = 0; k < found->kept_count; k++) {
        const Edge *edge = &wiring->edges[found->kept[k]];
        const Span from = wiring->node_names.items[edge->ends[0]],
                   to = wiring->node_names.items[edge->ends[1]];
        const size_t end = edge->ends[wiring->nodes[edge->ends[0]].is_fixed];
        if (share == (wiring->nodes[end].is_fixed ? 0 : found->node_shares[end]))
            fprintf(stream, "Rhs_kept%zu %.*s %.*s %.15g\n", k, (int)from.length, from.at, (int)to.length,
                    to.at, 1 / edge->siemens);
    }
}

bool deck_cut_write_share(FILE *stream, const void *subject, Error *error) {
    const ShareDeck *what = subject;
    const Cut *cut = what->cut;
    const Share *share = what->share;
    const Netlist *deck = what->netlist;
    const DeckCut *found = (const DeckCut *)cut;
    const Wiring *wiring = &found->wiring;
    const size_t number = (size_t)(share - cut->shares);
    (void)error;
    fputs("a share of the user's deck\n", stream);
    write_directives(stream, found, deck, number);
    write_definitions(stream, &wiring->boxes, what);
    for (size_t e = 0; e < wiring->element_names.count; e++)
        if (share_is_among(found->element_shares[e], number))
            deck_line_write(stream, deck, wiring->boxes.lines[wiring->elements[e].line]);
    write_resistors(stream, found, number);
    cut_write_ports(stream, cut, share);
    user_text_write_analysis(stream, found->traits, deck->scales.seconds_per_unit, what->transient);
    return true;
}
