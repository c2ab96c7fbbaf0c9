#include "netlist/writer.h"

#include <math.h>
#include <string.h>

enum { NAME_WIDTH = 9, NODE_WIDTH = 6, CORNERS_PER_LINE = 4 };

typedef struct {
    FILE *stream;
    const Part *part;
    bool in_formula; /* a bracket has been written, so there are no more columns to align */
} Line;

/* Returns the length written. */
static size_t write_field(Line *line, Field field) {
    size_t length = 0;
    Span piece;
    for (Pieces pieces = {.part = line->part, .rest = field}; pieces_next(&pieces, &piece);) {
        line->in_formula |= memchr(piece.at, '(', piece.length) != NULL;
        length += fwrite_unlocked(piece.at, 1, piece.length, line->stream);
    }
    return length;
}

/* A number is multiplied out. ngspice does the sum for a parameter or an expression. */
static void write_deviated_value(Line *line) {
    const Part *part = line->part;
    Field value = part->statement->value;
    if (!isnan(part_value(part))) {
        fprintf(line->stream, "%.10g", part_value(part));
        return;
    }
    const Span text = statement_text(part->statement, value);
    const char first = text.at[0], last = text.at[text.length - 1];
    if (text.length > 1 && first == '\'' ? last == '\''
                                         : first == '{' && last == '}' && !part->statement->from_template)
        value = (Field){value.offset + 1, value.length - 2};
    fprintf(line->stream, "{%.10g*(", 1 + part_deviation(part));
    write_field(line, value);
    fputs(")}", line->stream);
}

static void write_columns(Line *line, Field field) {
    const Statement *statement = line->part->statement;
    Span rest = statement_text(statement, field), word;
    for (size_t width = NAME_WIDTH; span_next_word(&rest, " \t", &word); width = NODE_WIDTH) {
        size_t length = write_field(line, (Field){(size_t)(word.at - statement->card.text), word.length});
        if (!rest.length)
            break;
        do
            fputc_unlocked(' ', line->stream);
        while (++length <= width && !line->in_formula);
    }
}

/* The offset is a source in series with an input. Returns what is left to write. */
static Field write_offset(Line *line, Field whole) {
    const Name name = part_name(line->part);
    const size_t pin = line->part->statement->opamp.input;
    const Field input = statement_word(line->part->statement, 1 + pin);
    fprintf(line->stream, "Vos%s os%s %s %.10g\n", name.text, name.text, part_pin(line->part, pin).text,
            part_deviation(line->part));
    write_field(line, (Field){0, input.offset});
    fprintf(line->stream, "os%s", name.text);
    return (Field){input.offset + input.length, whole.length - input.offset - input.length};
}

/* Writes up to the end of the value, and returns what is left. */
static Field write_deviation(Line *line, Field whole) {
    const Statement *statement = line->part->statement;
    const size_t end = statement->value.offset + statement->value.length;
    const Field before = {0, statement->value.offset};
    if (statement->from_template && !memchr(statement->card.text, '\n', before.length))
        write_columns(line, before);
    else
        write_field(line, before);
    write_deviated_value(line);
    return (Field){end, whole.length - end};
}

static void write_corners(FILE *stream, const Netlist *netlist, size_t i, double volts) {
    const Waveform *waveform = &netlist->inputs[i];
    fprintf(stream, "+ (0 %.10g", volts * waveform_at(waveform, 0));
    for (size_t k = 0; k < waveform->count; k++)
        if (waveform->corners[k].time > 0)
            fprintf(stream, "%s%.15g %.10g", (k + 1) % CORNERS_PER_LINE ? "  " : "\n+ ",
                    waveform->corners[k].time * netlist->scales.seconds_per_unit,
                    volts * waveform->corners[k].value);
    fputs(")\n", stream);
}

static void write_waveforms(FILE *stream, const Part *part) {
    const Statement *statement = part->statement;
    for (size_t k = 0; k < statement->slot_count; k++) {
        const double volts = part_slot_number(part, &statement->slots[k]);
        if (part->netlist->vocabulary[statement->slots[k].placeholder].form == AS_WAVEFORM && !isnan(volts))
            write_corners(stream, part->netlist, part->neuron, volts);
    }
}

/* A formula goes straight on beyond its last corner, so it gets a level piece there. */
static bool write_input_as_formula(FILE *stream, const Part *part) {
    const Netlist *netlist = part->netlist;
    const Statement *statement = part->statement;
    const Slot *last = statement->slot_count ? &statement->slots[statement->slot_count - 1] : NULL;
    if (!netlist->inputs_as_formulas || !last || netlist->vocabulary[last->placeholder].form != AS_WAVEFORM)
        return false;
    const Waveform *waveform = &netlist->inputs[part->neuron];
    const Corner end = waveform->corners[waveform->count - 1];
    const double volts = part_slot_number(part, last), seconds = netlist->scales.seconds_per_unit;
    fprintf(stream, "B%s %s %s V=pwl(time,0,%.10g", part_name(part).text, part_pin(part, 0).text,
            part_pin(part, 1).text, volts * waveform_at(waveform, 0));
    for (const Corner *corner = waveform->corners; corner < waveform->corners + waveform->count; corner++)
        if (corner->time > 0)
            fprintf(stream, ",%.15g,%.10g", corner->time * seconds, volts * corner->value);
    fprintf(stream, ",%.15g,%.10g)\n", 2 * end.time * seconds, volts * end.value);
    return true;
}

/* The node between the two is named like the second, without the R. */
static void write_pair(FILE *stream, const Part *part, ValuePair pair) {
    const Name second = part_second_name(part);
    fprintf(stream, "%-*s %-*s %-*s %.10g\n", NAME_WIDTH, part_name(part).text, NODE_WIDTH,
            part_pin(part, 0).text, NODE_WIDTH, second.text + 1, pair.first);
    fprintf(stream, "%-*s %-*s %-*s %.10g\n", NAME_WIDTH, second.text, NODE_WIDTH, second.text + 1,
            NODE_WIDTH, part_pin(part, 1).text, pair.second);
}

void part_write(FILE *stream, const Part *part) {
    const Statement *statement = part->statement;
    const ValuePair pair = part_pair(part);
    if (pair.second > 0) {
        write_pair(stream, part, pair);
        return;
    }
    if (write_input_as_formula(stream, part))
        return;
    Line line = {stream, part, false};
    Field rest = {0, strlen(statement->card.text)};
    if (part_deviation(part) != 0)
        rest = (statement->kind == PART_OPAMP ? write_offset : write_deviation)(&line, rest);
    do { /* a line at a time: a continuation that names something absent is left out alone */
        const Field first = {rest.offset, strcspn(statement->card.text + rest.offset, "\n")};
        if (first.offset == 0 && statement->from_template && statement->kind != PART_NONE)
            write_columns(&line, first);
        else if (part_has(part, first))
            write_field(&line, first);
        if (part_has(part, first))
            fputc_unlocked('\n', stream);
        const size_t used = first.length + (first.length < rest.length);
        rest = (Field){rest.offset + used, rest.length - used};
    } while (rest.length);
    if (!statement_is_comment(statement))
        write_waveforms(stream, part);
}

static void write_comments_above(FILE *stream, Part part) {
    const Statement *below = part.statement, *top = part.netlist->blocks[part.block].statements;
    while (part.statement > top && statement_is_comment(part.statement - 1))
        part.statement--;
    for (; part.statement < below; part.statement++)
        if (!line_is_placement(span_of(part.statement->card.text)))
            part_write(stream, &part);
}

void parts_write(FILE *stream, Part walk, const char *heading, bool *explained) {
    while (part_next_statement(&walk)) {
        const size_t k = (size_t)(walk.statement - walk.netlist->blocks[walk.block].statements);
        if (statement_is_comment(walk.statement))
            continue;
        fputs(heading, stream);
        heading = "";
        if (!explained || !explained[k])
            write_comments_above(stream, walk);
        if (explained)
            explained[k] = true;
        part_write(stream, &walk);
    }
}
