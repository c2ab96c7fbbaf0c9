#include "export/schematic.h"

#include "base/memory.h"
#include "export/drawing_svg.h"
#include "export/layout.h"
#include "svg/heat_map.h"
#include "svg/svg.h"

#include <math.h>

/* A larger array is a heat map, and so is a crossbar. */
enum { MOST_DRAWN = 12, ARRAY_TOP = 50, HEADING_HEIGHT = 22, NOTE_HEIGHT = 18 };

static bool draws_each_weight(const Circuit *circuit) {
    return circuit->n <= MOST_DRAWN && !circuit->netlist.crossbar.n;
}

static size_t most_complete(const Netlist *netlist) {
    static const ValueId extras[] = {VALUE_INVERTED, VALUE_BIAS, VALUE_SIGNAL};
    size_t best = 0, most = 0;
    for (size_t i = 0; i < netlist->n; i++) {
        size_t count = 0;
        for (size_t k = 0; k < COUNT_OF(extras); k++)
            count += isnan(netlist_row(netlist, i)[extras[k]]) ? 0 : 1;
        if (count > most)
            most = count, best = i;
    }
    return best;
}

static void write_line(Drawing *drawing, ItemKind kind, double *top, const char *text) {
    *top += kind == ITEM_HEADING ? HEADING_HEIGHT : NOTE_HEIGHT;
    drawing_mark(drawing, kind, (Point){10, *top - 2}, FACING_RIGHT, text);
}

static void draw_title(Drawing *drawing, const Circuit *circuit, double *top) {
    Name text;
    snprintf(text.text, sizeof text.text, "%.60s", circuit->name);
    write_line(drawing, ITEM_HEADING, top, text.text);
    snprintf(text.text, sizeof text.text, "%s topology, %s; V = 1 is %g V, and a time unit is %s",
             circuit->spec.topology->name, circuit_parts_text(circuit).text, circuit->volts_per_unit,
             number_with_unit(circuit->seconds_per_unit, "s").text);
    write_line(drawing, ITEM_NOTE, top, text.text);
}

static bool draw(Drawing *drawing, const Circuit *circuit, size_t neuron, double *top, Error *error) {
    Name heading;
    Part common = parts_of(&circuit->netlist, BLOCK_COMMON, 0);
    draw_title(drawing, circuit, top);
    *top = ARRAY_TOP;
    if (draws_each_weight(circuit))
        layout_array(drawing, circuit, top);
    else
        *top += HEAT_MAP_HEIGHT;
    snprintf(heading.text, sizeof heading.text, "The cell of neuron %zu%s", neuron + 1,
             draws_each_weight(circuit) ? ": each numbered triangle is one" : "");
    write_line(drawing, ITEM_HEADING, top, heading.text);
    write_line(drawing, ITEM_NOTE, top,
               circuit->spec.cell->real ? "Points with the same name are joined. At t = 0 the switches on "
                                          "hold open, and those on run close."
                                        : "Points with the same name are joined.");
    *top += NOTE_HEIGHT;
    if (!layout_block(drawing, circuit, BLOCK_CELL, neuron, NULL, top, error))
        return false;
    if (part_next(&common)) {
        write_line(drawing, ITEM_HEADING, top, "Common to all neurons");
        *top += NOTE_HEIGHT;
    }
    if (!layout_block(drawing, circuit, BLOCK_COMMON, 0, NULL, top, error))
        return false;
    drawing_add_junctions(drawing);
    return !drawing->failed || memory_exhausted(error);
}

static double width_of(const Drawing *drawing) {
    double width = SHEET_WIDTH;
    for (size_t k = 0; k < drawing->count; k++) {
        const Drawing one = {drawing->style, &drawing->items[k], 1, 1, false};
        if (one.items->kind != ITEM_NOTE)
            width = fmax(width, drawing_box(&one, 0).high.x + SHEET_MARGIN);
    }
    return width;
}

bool schematic_can_show(const Circuit *circuit) {
    Error ignored;
    return layout_accepts(&circuit->netlist, BLOCK_CELL, &ignored) &&
           layout_accepts(&circuit->netlist, BLOCK_COMMON, &ignored);
}

bool schematic_write(FILE *stream, const void *schematic, Error *error) {
    const Circuit *circuit = ((const Schematic *)schematic)->circuit;
    const Fault *fault = ((const Schematic *)schematic)->fault;
    const size_t neuron = fault && fault->neuron ? fault->neuron - 1 : most_complete(&circuit->netlist);
    Drawing drawing = {.style = &picture_style};
    double height = 0;
    bool ok = draw(&drawing, circuit, neuron, &height, error);
    if (ok) {
        svg_open(stream, width_of(&drawing), height, "Schematic", "class=\"schematic\"");
        drawing_write_svg(stream, &drawing, fault ? fault->parts[0].text : NULL);
        fputs("<g font-size=\"12\">", stream);
        ok = draws_each_weight(circuit) ||
             heat_map_draw(stream, ARRAY_TOP, &circuit->netlist.array, true, error);
        if (!draws_each_weight(circuit) && fault && fault->kind == FAULT_WEIGHT)
            heat_map_mark(stream, ARRAY_TOP, circuit->n, neuron, fault->source - 1);
        fputs("</g>\n", stream);
        svg_close(stream);
    }
    drawing_free(&drawing);
    return ok;
}
