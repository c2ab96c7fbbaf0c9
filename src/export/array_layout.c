/* As in Hopfield's figure: each neuron's input runs across, and its outputs come back round to run upwards.
 * The outer lanes belong to the first neurons, so that the returns do not cross. */
#include "export/layout.h"

#include <math.h>

enum { LEFT = 24, COLUMN = 108, ROW = 84, PAIR = 14, LANE = 9, FIRST_ROW = 110, ABOVE_ROW = 24, LEAD = 12 };

typedef struct {
    Drawing *drawing;
    const Circuit *circuit;
    double top, neurons_x, bottom;
} ArraySheet;

static double column_x(size_t j, NeuronNode output) {
    return LEFT + COLUMN * (double)j + (output == NODE_INVERTED ? PAIR : 0);
}

static double row_y(const ArraySheet *sheet, size_t i) {
    return sheet->top + FIRST_ROW + ROW * (double)i;
}

/* Returns where it meets the row. Its first pin goes to the column of that pin's net. */
static double draw_weight(const ArraySheet *sheet, const Part *part, const Name *summing) {
    const Name from = part_pin(part, 0);
    const bool inverted = name_is(&from, netlist_node(part->netlist, NODE_INVERTED, part->source).text);
    const double y = row_y(sheet, part->neuron);
    const Point left = {column_x(part->source, NODE_INVERTED) + LEAD, y - ABOVE_ROW},
                right = {left.x + symbol_of(part).high.x, left.y};
    part_draw(sheet->drawing, sheet->circuit, part, (Item){.at = left, .stacked = true});
    drawing_wire(sheet->drawing,
                 (Point){column_x(part->source, inverted ? NODE_INVERTED : NODE_OUTPUT), left.y}, left,
                 from.text);
    drawing_wire(sheet->drawing, right, (Point){right.x + LEAD / 2.0, y}, summing->text);
    return right.x + LEAD / 2.0;
}

static void draw_return(const ArraySheet *sheet, size_t j, NeuronNode output, Point pin) {
    const bool inverted = output == NODE_INVERTED;
    const double lane = LANE * (double)(2 * (sheet->circuit->n - j) - inverted);
    const Point corner = {pin.x + lane, sheet->bottom + lane},
                end = {column_x(j, output), sheet->top + (inverted ? 30 : 14)};
    const Name net = netlist_node(&sheet->circuit->netlist, output, j);
    drawing_wire(sheet->drawing, pin, corner, net.text);
    drawing_wire(sheet->drawing, corner, end, net.text);
    drawing_mark(sheet->drawing, ITEM_TERMINAL, end, inverted ? FACING_RIGHT : FACING_UP, net.text);
}

static void draw_neuron(const ArraySheet *sheet, size_t i) {
    static const NeuronNode nodes[] = {NODE_SUMMING, NODE_OUTPUT, NODE_INVERTED};
    const Netlist *netlist = &sheet->circuit->netlist;
    const Symbol symbol = symbol_of_neuron(!isnan(netlist_row(netlist, i)[VALUE_INVERTED]));
    const Name nets[] = {netlist_node(netlist, nodes[0], i), netlist_node(netlist, nodes[1], i),
                         netlist_node(netlist, nodes[2], i)};
    Item triangle = {.at = {sheet->neurons_x, row_y(sheet, i)}};
    double start = triangle.at.x - 3 * LEAD;
    for (Part part = parts_of(netlist, BLOCK_ARRAY, i); part_next(&part);)
        start = fmin(start, draw_weight(sheet, &part, &nets[0]));
    drawing_wire(sheet->drawing, (Point){start, triangle.at.y}, triangle.at, nets[0].text);
    drawing_mark(sheet->drawing, ITEM_NET_NAME, (Point){triangle.at.x - LEAD, triangle.at.y}, FACING_UP,
                 nets[0].text);
    snprintf(triangle.inside, sizeof triangle.inside, "%zu", i + 1);
    drawing_symbol(sheet->drawing, triangle, &symbol, nets);
    for (size_t k = 1; k < symbol.pin_count && k < sizeof nodes / sizeof *nodes; k++)
        draw_return(sheet, i, nodes[k], point_plus(triangle.at, symbol.pins[k].at));
}

void layout_array(Drawing *drawing, const Circuit *circuit, double *top) {
    ArraySheet sheet = {drawing, circuit, *top, column_x(circuit->n, NODE_OUTPUT) + 2 * LEAD, 0};
    sheet.bottom = row_y(&sheet, circuit->n - 1) + 30;
    for (size_t i = 0; i < circuit->n; i++)
        draw_neuron(&sheet, i);
    *top = sheet.bottom + LANE * 2 * (double)circuit->n + LEAD;
}
