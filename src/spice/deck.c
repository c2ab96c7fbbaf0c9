#include "spice/deck.h"

#include "base/memory.h"
#include "base/number.h"
#include "circuit/cell.h"

#include <math.h>
#include <string.h>

enum { NAME_WIDTH = 9, NODE_WIDTH = 6, OUTPUTS_PER_LINE = 10 };

/* The title is fixed, and the user's name stands in quotes behind "* ": SPICE gives meaning to the start
 * of a title or a comment, and to backslashes at a line's end. */
static void write_header(FILE *stream, const Circuit *circuit) {
    fprintf(stream, "Hopfield circuit of %zu neuron%s, by hopspice\n", circuit->n, text_plural(circuit->n));
    fprintf(stream, "* network: \"%.200s\"\n", circuit->name);
    fprintf(stream, "* %s topology, ideal parts, %s %s transfer with gain %.10g\n",
            circuit_topology_name(circuit), circuit->transfer.unipolar ? "unipolar" : "bipolar",
            transfer_name(&circuit->transfer), circuit->transfer.gain);
    fputs("*\n* Neuron i's output is node v<i>. Divide by these scales for model units:\n", stream);
    fprintf(stream, "* seconds_per_unit = %.10g\n* volts_per_unit = %.10g\n", circuit->seconds_per_unit,
            circuit->volts_per_unit);
}

static void write_references(FILE *stream, const Circuit *circuit) {
    const bool positive = circuit_uses_reference(circuit, false),
               negative = circuit_uses_reference(circuit, true);
    if (positive || negative)
        fputs("\n* ---- References, at V = 1 and V = -1\n", stream);
    if (positive)
        fprintf(stream, "Vref      ref    0      %.10g\n", circuit->volts_per_unit);
    if (negative)
        fprintf(stream, "Vrefn     refn   0      %.10g\n", -circuit->volts_per_unit);
}

static void write_aligned(FILE *stream, const char *text) {
    if (text[0] == '.' || text[0] == '+') {
        fprintf(stream, "%s\n", text);
        return;
    }
    Span rest = span_of(text), word;
    for (int width = NAME_WIDTH; span_next_word(&rest, " \t", &word); width = NODE_WIDTH)
        fprintf(stream, "%-*.*s%c", rest.length ? width : 0, (int)word.length, word.at,
                rest.length ? ' ' : '\n');
}

/* Each comment of the template appears once, in the first cell that has its line. */
static void write_cell(FILE *stream, const Circuit *circuit, size_t i, bool *explained) {
    fprintf(stream, "\n* ---- Neuron %zu: u = 1 is %.6g V at %s%zu\n", i + 1, circuit->cells[i].state_volts,
            circuit_state_node(circuit), i + 1);
    CellLine line, comment;
    for (CellReader reader = cell_reader(circuit, i); cell_next_line(&reader, &line);) {
        for (Span pattern; !explained[line.place] && span_next_line(&line.comment, &pattern);)
            if (cell_fill(circuit, i, pattern, &comment))
                fprintf(stream, "%s\n", comment.text);
        explained[line.place] = true;
        write_aligned(stream, line.text);
    }
}

static void write_array(FILE *stream, const Circuit *circuit) {
    if (circuit->array.nonzeros)
        fputs("\n* ---- Weights: Rw<i>_<j> carries neuron j into neuron i, from the inverted output vn<j> if "
              "negative\n",
              stream);
    for (size_t i = 0; i < circuit->n; i++) {
        const WeightRow row = weights_row(&circuit->array, i);
        for (size_t k = 0; k < row.count; k++) {
            const size_t j = weight_column(row, k);
            char text[120];
            if (row.values[k] == 0)
                continue;
            snprintf(text, sizeof text, "Rw%zu_%zu %s%zu %s%zu %.10g", i + 1, j + 1,
                     row.values[k] < 0 ? "vn" : "v", j + 1, circuit_summing_node(circuit), i + 1,
                     1 / fabs(row.values[k]));
            write_aligned(stream, text);
        }
    }
}

/* ngspice's absolute tolerances are meant for chips. These make reltol relative to the knee of the transfer
 * function, or to a start that is smaller, so that a state that passes through 0 does not stall the steps. */
static void write_analysis(FILE *stream, const Circuit *circuit, const Transient *transient) {
    double volts = circuit->volts_per_unit, coulombs = INFINITY, start = 0.05;
    for (size_t i = 0; i < circuit->n; i++) {
        const double *values = circuit->cells[i].values;
        const double knee = fabs(circuit->cells[i].state_volts) / circuit->transfer.gain;
        volts = fmin(volts, knee);
        coulombs = fmin(coulombs, knee * values[VALUE_CAPACITOR]);
        start = fmin(1, fmax(start, fabs(values[VALUE_START]) / knee));
    }
    const double seconds = circuit->seconds_per_unit;
    fprintf(stream,
            "\n* ---- %.10g time units. ngspice's default tolerances would be too loose to judge by.\n",
            transient->t_end);
    fprintf(stream, ".options reltol=%g trtol=1 vntol=%.0e chgtol=%.0e\n", transient->reltol,
            fmax(volts * transient->reltol, 1e-14), coulombs * start / 4);
    fprintf(stream, ".tran %.2g %.12g 0 %.3g\n", transient->first_step * seconds, transient->t_end * seconds,
            transient->longest_step * seconds);
}

static void write_print(FILE *stream, const Circuit *circuit) {
    fputs(".print tran", stream);
    for (size_t i = 0; i < circuit->n; i++)
        fprintf(stream, "%s v(v%zu)", i && i % OUTPUTS_PER_LINE == 0 ? "\n+" : "", i + 1);
    fputc('\n', stream);
}

bool deck_write(FILE *stream, const void *deck, Error *error) {
    const Deck *what = deck;
    const Circuit *circuit = what->circuit;
    bool *explained;
    if (!ALLOCATE(explained, strlen(circuit->cell_template), error))
        return false;
    write_header(stream, circuit);
    write_references(stream, circuit);
    for (size_t i = 0; i < circuit->n; i++)
        write_cell(stream, circuit, i, explained);
    write_array(stream, circuit);
    write_analysis(stream, circuit, what->transient);
    if (what->use == DECK_FOR_FILE)
        write_print(stream, circuit);
    fputs(".end\n", stream);
    free(explained);
    return true;
}
