#include "export/schematic.h"

#include "base/number.h"
#include "svg/heat_map.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DRAWN = 12, MARGIN = 24, COLUMN = 108, ROW = 84, PAIR = 14, LANE = 9, HEADING = 62 };

/* As in Hopfield's figure: each neuron's input runs across, and its outputs come back round to run upwards.
 * The outer lanes belong to the first neurons, so that the returns do not cross. */
typedef struct {
    const Sheet *sheet;
    const Circuit *circuit;
    double amplifiers_x, bottom;
} Array;

static double column_x(size_t j, bool inverted) {
    return MARGIN + COLUMN * (double)j + (inverted ? PAIR : 0);
}

static double row_y(size_t i) {
    return HEADING + 98 + ROW * (double)i;
}

static void draw_row(const Array *array, size_t i) {
    const Circuit *circuit = array->circuit;
    const double y = row_y(i), resistor_y = y - 24;
    double start = array->amplifiers_x - 40;
    for (size_t j = circuit->n; j-- > 0;) {
        const double siemens = weights_at(&circuit->netlist.array, i, j), left = column_x(j, true) + 12,
                     right = left + SYMBOL_LENGTH + 6;
        if (siemens == 0)
            continue;
        Label label;
        snprintf(label.name, sizeof label.name, "Rw%zu_%zu", i + 1, j + 1);
        snprintf(label.value, sizeof label.value, "%s", number_with_unit(1 / fabs(siemens), "\u03A9").text);
        symbol_wire(array->sheet, column_x(j, siemens < 0), resistor_y, left, resistor_y);
        symbol_junction(array->sheet, column_x(j, siemens < 0), resistor_y);
        symbol_draw(array->sheet, SYMBOL_RESISTOR, left, resistor_y, LABEL_STACKED_ABOVE, label);
        symbol_wire(array->sheet, left + SYMBOL_LENGTH, resistor_y, right, y);
        if (start < array->amplifiers_x - 40)
            symbol_junction(array->sheet, start, y);
        start = right;
    }
    char number[24];
    snprintf(number, sizeof number, "%zu", i + 1);
    symbol_wire(array->sheet, start, y, array->amplifiers_x, y);
    svg_text(array->sheet->stream, array->amplifiers_x - 6, y - 6, ALIGN_RIGHT, "%s%s",
             circuit->spec.topology->summing_node, number);
    symbol_amplifier(array->sheet, array->amplifiers_x, y, number, (Label){"", ""});
}

static void draw_return(const Array *array, size_t j, bool inverted) {
    const double lane = LANE * (double)(2 * (array->circuit->n - j) - inverted);
    const double from_x = array->amplifiers_x + (inverted ? 33 : AMPLIFIER_LENGTH),
                 from_y = row_y(j) + (inverted ? 18 : 0);
    const double x = column_x(j, inverted), top = HEADING + (inverted ? 18 : 2);
    char name[24];
    snprintf(name, sizeof name, "%s%zu", inverted ? "vn" : "v", j + 1);
    symbol_wire(array->sheet, from_x, from_y, array->amplifiers_x + AMPLIFIER_LENGTH + lane,
                array->bottom + lane);
    symbol_wire(array->sheet, array->amplifiers_x + AMPLIFIER_LENGTH + lane, array->bottom + lane, x, top);
    symbol_terminal(array->sheet, x, top, inverted ? ALIGN_RIGHT : ALIGN_CENTRE, name);
    if (inverted) /* the bubble of an inverting output */
        fprintf(array->sheet->stream,
                "<circle cx=\"%g\" cy=\"%g\" r=\"4\" fill=\"#fff\" stroke=\"" INK "\"/>\n", from_x - 2,
                from_y);
}

/* Returns the bottom. */
static double draw_array(const Sheet *sheet, const Circuit *circuit) {
    const Array array = {sheet, circuit, column_x(circuit->n, false) + 36, row_y(circuit->n - 1) + 30};
    for (size_t i = 0; i < circuit->n; i++) {
        draw_row(&array, i);
        draw_return(&array, i, false);
        if (!isnan(netlist_row(&circuit->netlist, i)[VALUE_INVERTED]))
            draw_return(&array, i, true);
    }
    return array.bottom + LANE * 2 * (double)circuit->n;
}

static size_t most_complete(const Circuit *circuit) {
    size_t best = 0, most = 0;
    for (size_t i = 0; i < circuit->n; i++) {
        const double *values = netlist_row(&circuit->netlist, i);
        const size_t extras = (size_t)!isnan(values[VALUE_INVERTED]) + (size_t)!isnan(values[VALUE_BIAS]) +
                              (size_t)!isnan(values[VALUE_SIGNAL]);
        if (extras > most)
            most = extras, best = i;
    }
    return best;
}

typedef struct {
    const Schematic *schematic;
    double *height;
} Body;

static bool write_body(FILE *stream, const void *subject, Error *error) {
    const Body *body = subject;
    const Circuit *circuit = body->schematic->circuit;
    const Sheet sheet = {stream, body->schematic->marked};
    const size_t i = body->schematic->neuron ? body->schematic->neuron - 1 : most_complete(circuit);
    double y = HEADING + HEAT_MAP_HEIGHT - 10;
    fputs("<g font-size=\"12\"><g font-size=\"15\" font-weight=\"bold\">", stream);
    svg_text(stream, 10, 20, ALIGN_LEFT, "%.60s", circuit->name);
    fputs("</g>\n", stream);
    svg_text(stream, 10, 38, ALIGN_LEFT, "%s topology, %s; V = 1 is %g V, and a time unit is %s",
             circuit->spec.topology->name, circuit_parts_text(circuit).text, circuit->volts_per_unit,
             number_with_unit(circuit->seconds_per_unit, "s").text);
    if (circuit->n <= MOST_DRAWN)
        y = draw_array(&sheet, circuit);
    else if (!heat_map_draw(stream, HEADING - 12, &circuit->netlist.array, true, error))
        return false;
    if (circuit->n > MOST_DRAWN && sheet.marked && span_starts(span_of(sheet.marked), "Rw"))
        heat_map_mark(stream, HEADING - 12, circuit->n, i,
                      strtoul(strchr(sheet.marked, '_') + 1, NULL, 10) - 1);
    fputs("<g font-size=\"15\" font-weight=\"bold\">", stream);
    svg_text(stream, 10, y + 34, ALIGN_LEFT, "The cell of neuron %zu%s", i + 1,
             circuit->n <= MOST_DRAWN ? ": each numbered triangle is one" : "");
    fputs("</g>\n", stream);
    if (circuit->spec.cell->real)
        svg_text(stream, 10, y + 52, ALIGN_LEFT,
                 "The op-amps run on vcc = +%g V and vee = \u2212%g V. The switch opens at t = 0.",
                 circuit->spec.supply, circuit->spec.supply);
    *body->height = cell_draw(&sheet, circuit, i, y + (circuit->spec.cell->real ? 66 : 48));
    fputs("</g>\n", stream);
    return true;
}

bool schematic_write(FILE *stream, const void *schematic, Error *error) {
    const Circuit *circuit = ((const Schematic *)schematic)->circuit;
    if (circuit->spec.templates)
        return FAIL(error, "--schematic: only the built-in cells can be drawn; leave out --templates");
    double height = 0;
    char *body = text_written(write_body, &(Body){schematic, &height}, error);
    if (!body)
        return false;
    const double array_width =
        circuit->n <= MOST_DRAWN ? column_x(circuit->n, false) + 110 + 2 * LANE * (double)circuit->n : 0;
    svg_open(stream, fmax(CELL_DRAWING_WIDTH, array_width), height + 10, "Schematic", "class=\"schematic\"");
    fputs(body, stream);
    svg_close(stream);
    free(body);
    return true;
}
