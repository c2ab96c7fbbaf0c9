#include "spice/deck.h"

#include "base/memory.h"
#include "base/number.h"
#include "circuit/cell.h"
#include "spice/analysis.h"
#include "spice/header.h"

#include <math.h>
#include <string.h>

enum { NAME_WIDTH = 9, NODE_WIDTH = 6 };

static void write_aligned(FILE *stream, const char *text) {
    if (text[0] == '.' || text[0] == '+') {
        fprintf(stream, "%s\n", text);
        return;
    }
    Span rest = span_of(text), word;
    for (int width = NAME_WIDTH; span_next_word(&rest, " \t", &word); width = NODE_WIDTH)
        fprintf(stream, "%-*.*s%c", rest.length && !memchr(text, '(', (size_t)(rest.at - text)) ? width : 0,
                (int)word.length, word.at, rest.length ? ' ' : '\n');
}

static void write_corners(FILE *stream, const Circuit *circuit, size_t i) {
    const Waveform *waveform = &circuit->inputs[i];
    const double volts = circuit->cells[i].values[VALUE_WAVEFORM];
    fprintf(stream, "+ (0 %.10g", volts * waveform_at(waveform, 0));
    for (size_t k = 0; k < waveform->count; k++)
        if (waveform->corners[k].time > 0)
            fprintf(stream, "%s%.15g %.10g", k % 4 == 3 ? "\n+ " : "  ",
                    waveform->corners[k].time * circuit->seconds_per_unit,
                    volts * waveform->corners[k].value);
    fputs(")\n", stream);
}

/* A source in series with the + input, which is the first pin. */
static void write_with_offset(FILE *stream, const char *text, double volts) {
    Span rest = span_of(text), name = rest, input = rest;
    span_next_word(&rest, " \t", &name);
    span_next_word(&rest, " \t", &input);
    fprintf(stream, "Vos%.*s os%.*s %.*s %.10g\n%.*s os%.*s %s\n", SPAN_SHOWN(name), SPAN_SHOWN(name),
            SPAN_SHOWN(input), volts, SPAN_SHOWN(name), SPAN_SHOWN(name), span_trim(rest).at);
}

/* Each comment of the template appears once, where its line first does. */
static void write_lines(FILE *stream, CellReader reader, const char *heading, bool *explained) {
    CellLine line, comment;
    size_t opamps = 0;
    for (; cell_next_line(&reader, &line); heading = "") {
        fputs(heading, stream);
        for (Span pattern; !(explained && explained[line.place]) && span_next_line(&line.comment, &pattern);)
            if (cell_fill(reader.circuit, reader.neuron, pattern, &comment))
                fprintf(stream, "%s\n", comment.text);
        if (explained)
            explained[line.place] = true;
        const bool is_opamp =
            explained && span_starts(span_of(line.text), "x") && strstr(line.text, " hs_opamp");
        const double offset =
            is_opamp ? reader.circuit->cells[reader.neuron].offsets[opamps++ % MOST_OPAMPS_IN_A_CELL] : 0;
        if (offset != 0)
            write_with_offset(stream, line.text, offset);
        else
            write_aligned(stream, line.text);
        if (line.value == VALUE_WAVEFORM)
            write_corners(stream, reader.circuit, reader.neuron);
    }
}

static void write_opamp(FILE *stream, const Circuit *circuit) {
    const OpAmp *opamp = &circuit->spec.opamp;
    if (!circuit->spec.real)
        return;
    fprintf(stream, "\n* ---- The op-amp: %s \"%s\"\n",
            opamp->model ? "under its vendor's terms, the model" : "a macromodel of the", opamp->name);
    if (opamp->model)
        opamp_write_vendor(stream, opamp);
    write_lines(stream, cell_reader(circuit, SECTION_OPAMP, 0), "", NULL);
}

static void write_array(FILE *stream, const Circuit *circuit) {
    if (circuit->array.nonzeros)
        fputs("\n* ---- Weights: Rw<i>_<j> carries neuron j into neuron i, from the inverted output vn<j> if "
              "negative\n",
              stream);
    for (size_t i = 0; i < circuit->n; i++) {
        const WeightRow row = weights_row(&circuit->array, i);
        for (size_t k = 0; k < row.count; k++) {
            CellLine line;
            if (row.values[k] == 0)
                continue;
            cell_weight_line(circuit, i, weight_column(row, k), row.values[k], &line);
            write_aligned(stream, line.text);
        }
    }
}

bool deck_write(FILE *stream, const void *deck, Error *error) {
    const Deck *what = deck;
    const Circuit *circuit = what->circuit;
    bool *explained;
    if (!ALLOCATE(explained, strlen(circuit->sections[SECTION_CELL]), error))
        return false;
    header_write(stream, circuit);
    write_lines(stream, cell_reader(circuit, SECTION_COMMON, 0), "\n* ---- Common to all neurons\n", NULL);
    write_opamp(stream, circuit);
    for (size_t i = what->first; i < (what->coupling ? what->last : circuit->n); i++) {
        fprintf(stream, "\n* ---- Neuron %zu: u = 1 is %.6g V at %s%zu\n", i + 1,
                circuit->cells[i].state_volts, circuit_state_node(circuit), i + 1);
        write_lines(stream, cell_reader(circuit, SECTION_CELL, i), "", explained);
    }
    if (what->coupling)
        coupling_write(stream, what->coupling, what->first, what->last);
    else
        write_array(stream, circuit);
    analysis_write(stream, deck);
    fputs(".end\n", stream);
    free(explained);
    return true;
}
