#include "export/editors/spice_fields.h"

#include "netlist/writer.h"
#include "spice/analysis.h"
#include "spice/header.h"

#include <math.h>
#include <stdlib.h>

NumberText spice_value_text(double value) {
    static const char *const letters[] = {"p", "n", "u", "m", "", "k", "Meg", "G"};
    enum { WITHOUT_LETTER = 4, LAST = 7 };
    const double thousands = value == 0 ? 0 : floor(log10(fabs(value)) / 3 + 1e-11);
    NumberText text;
    if (thousands < -WITHOUT_LETTER || thousands > LAST - WITHOUT_LETTER ||
        (thousands == -1 && fabs(value) >= 0.1))
        snprintf(text.text, sizeof text.text, "%.10g", value);
    else
        snprintf(text.text, sizeof text.text, "%.10g%s", value / pow(1000, thousands),
                 letters[(int)thousands + WITHOUT_LETTER]);
    return text;
}

double item_number(const Item *item) {
    const Statement *statement = item->part.statement;
    const ValuePair pair = part_pair(&item->part);
    const Field tail = statement_tail(statement);
    if (pair.second > 0)
        return item->is_second ? pair.second : pair.first;
    return tail.offset == statement->value.offset && tail.length == statement->value.length
               ? part_value(&item->part)
               : NAN;
}

static bool write_part(FILE *stream, const void *part, Error *error) {
    (void)error;
    part_write(stream, part);
    return true;
}

/* In place: one line, with single blanks. */
static void join_lines(char *text, const char *from) {
    size_t length = 0;
    for (Span rest = span_of(from), word; span_next_word(&rest, " \t\n", &word);) {
        word = span_after(word, word.at > from && word.at[-1] == '\n' && word.at[0] == '+');
        if (length && word.length && word.at[0] != '(')
            text[length++] = ' ';
        memmove(text + length, word.at, word.length);
        length += word.length;
    }
    text[length] = '\0';
}

char *item_spice_text(const Item *item, Error *error) {
    const Statement *statement = item->part.statement;
    if (!isnan(item_number(item)))
        return text_copy(spice_value_text(item_number(item)).text, error);
    if (statement->kind == PART_OPAMP) /* whose drawn offset would be a line of its own */
        return text_copy(part_field(&item->part, statement_tail(statement)).text, error);
    char *text = text_written(write_part, &item->part, error);
    Span rest = span_of(text ? text : ""), word;
    for (size_t words = 0; words <= statement->pin_count && span_next_word(&rest, " \t\n", &word);)
        words += !span_is(word, "+");
    if (text)
        join_lines(text, rest.at);
    return text;
}

/* A source that changes with time stands among other parts, and so has little room. */
bool item_label_as_spice(const Circuit *circuit, Item *item) {
    enum { LONGEST_BESIDE_OTHERS = 24 };
    Error error;
    char *text = item_spice_text(item, &error);
    const size_t longest =
        item->part.statement->kind == PART_BEHAVIOURAL ? sizeof item->value - 1 : LONGEST_BESIDE_OTHERS;
    const bool is_waveform = item->part.block == BLOCK_CELL && text && span_starts(span_of(text), "PWL");
    (void)circuit;
    if (text && strlen(text) <= longest && !is_waveform)
        snprintf(item->value, sizeof item->value, "%s", text);
    free(text);
    return text != NULL;
}

static bool write_directives_of(FILE *stream, Part part) {
    bool has_offsets = false;
    while (part_next_statement(&part)) {
        const Statement *statement = part.statement;
        has_offsets |= statement->kind == PART_OPAMP && part_deviation(&part) != 0;
        if ((statement->kind == PART_NONE || statement->card.depth) && !statement_is_comment(statement))
            part_write(stream, &part);
    }
    return has_offsets;
}

static bool write_directives(FILE *stream, const void *subject, Error *error) {
    const EditorExport *export = subject;
    const Circuit *circuit = export->circuit;
    const DeckHeader header = header_of(circuit);
    (void)error;
    header_write_facts(stream, &header);
    bool has_offsets = write_directives_of(stream, parts_of(&circuit->netlist, BLOCK_COMMON, 0));
    if (circuit->spec.cell->real && circuit->spec.opamp.model)
        opamp_write_vendor(stream, &circuit->spec.opamp);
    if (circuit->spec.cell->real)
        write_directives_of(stream, parts_of(&circuit->netlist, BLOCK_MODELS, 0));
    if (circuit->spec.cell->write_definitions)
        circuit->spec.cell->write_definitions(stream, circuit);
    for (size_t i = 0; i < circuit->n; i++)
        has_offsets |= write_directives_of(stream, parts_of(&circuit->netlist, BLOCK_CELL, i));
    analysis_write(stream, &(Deck){circuit, export->transient, .use = DECK_FOR_FILE});
    if (has_offsets)
        monitor_warn(
            export->monitor,
            "the schematic has this trial's values, but not its op-amps' offsets; the deck has both");
    return true;
}

char *spice_directives(const EditorExport *export, Dialect dialect, Error *error) {
    Circuit circuit = *export->circuit; /* borrows */
    circuit.spec.dialect = dialect;
    return text_written(write_directives,
                        &(EditorExport){&circuit, export->transient, .monitor = export->monitor}, error);
}
