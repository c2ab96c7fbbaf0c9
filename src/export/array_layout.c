/* As in Hopfield's figure: each neuron's input runs across, and its outputs come back round to run upwards.
 * The outer lanes belong to the first neurons, so that the returns do not cross. */
#include "export/layout.h"

#include <math.h>

/* All are whole steps of the editors' grid. */
enum { LEFT = 30, PAIR = 10, LANE = 10, FIRST_ROW = 110, ABOVE_ROW = 20, LEAD = 10, RESISTOR = 60 };

Array array_in(Drawing *drawing, const Circuit *circuit) {
    bool has_pairs = false;
    for (size_t i = 0; i < circuit->n; i++)
        for (Part part = parts_of(&circuit->netlist, BLOCK_ARRAY, i); part_next(&part);)
            has_pairs |= part_is_drawn_as_two(drawing->style, &part);
    return (Array){drawing, circuit, drawing->style->column_width + (has_pairs ? SECOND_RESISTOR_AT : 0)};
}

double array_column_x(const Array *array, size_t j, NeuronNode output) {
    return LEFT + array->column_width * (double)j + (output == NODE_INVERTED ? PAIR : 0);
}

/* Returns where it meets the row. Its first pin goes to the column of that pin's net. */
static double draw_weight(const Array *array, const Part *part, double y, const Name *summing) {
    Drawing *drawing = array->drawing;
    const Name from = part_pin(part, 0);
    const bool inverted = name_is(&from, netlist_node(part->netlist, NODE_INVERTED, part->source).text);
    const double margin =
        drawing_round_up(drawing, (drawing->style->column_width - PAIR - RESISTOR) / 2 - LEAD / 2.0);
    const Point left = {array_column_x(array, part->source, NODE_INVERTED) + margin, y - ABOVE_ROW},
                right = {left.x + RESISTOR +
                             (part_is_drawn_as_two(drawing->style, part) ? SECOND_RESISTOR_AT : 0),
                         left.y};
    part_draw(drawing, array->circuit, part, (Item){.at = left, .stacked = true});
    drawing_wire(drawing,
                 (Point){array_column_x(array, part->source, inverted ? NODE_INVERTED : NODE_OUTPUT), left.y},
                 left, from.text);
    drawing_wire(drawing, right, (Point){right.x + LEAD, y}, summing->text);
    return right.x + LEAD;
}

void array_draw_row(const Array *array, size_t i, Point end) {
    const Netlist *netlist = &array->circuit->netlist;
    const Name summing = netlist_node(netlist, NODE_SUMMING, i);
    double start = end.x;
    for (Part part = parts_of(netlist, BLOCK_ARRAY, i); part_next(&part);)
        start = fmin(start, draw_weight(array, &part, end.y, &summing));
    drawing_wire(array->drawing, (Point){start, end.y}, end, summing.text);
}

void array_draw_column(const Array *array, size_t j, NeuronNode output, double top, double bottom) {
    const bool inverted = output == NODE_INVERTED;
    const Point end = {array_column_x(array, j, output), top + (inverted ? 40 : 20)};
    const Name net = netlist_node(&array->circuit->netlist, output, j);
    drawing_wire(array->drawing, (Point){end.x, bottom}, end, net.text);
    drawing_mark(array->drawing, ITEM_TERMINAL, end, inverted ? FACING_RIGHT : FACING_UP, net.text);
}

static void draw_return(const Array *array, size_t j, NeuronNode output, Point pin, double top,
                        double bottom) {
    const double lane = LANE * (double)(2 * (array->circuit->n - j) - (output == NODE_INVERTED));
    const Point corner = {pin.x + lane, bottom + lane};
    const Name net = netlist_node(&array->circuit->netlist, output, j);
    drawing_wire(array->drawing, pin, corner, net.text);
    drawing_wire(array->drawing, corner, (Point){array_column_x(array, j, output), corner.y}, net.text);
    array_draw_column(array, j, output, top, corner.y);
}

static void draw_neuron(const Array *array, size_t i, double top, double bottom) {
    static const NeuronNode nodes[] = {NODE_SUMMING, NODE_OUTPUT, NODE_INVERTED};
    const Netlist *netlist = &array->circuit->netlist;
    const Symbol symbol =
        array->drawing->style->symbol_of_neuron(!isnan(netlist_row(netlist, i)[VALUE_INVERTED]));
    const Name nets[] = {netlist_node(netlist, nodes[0], i), netlist_node(netlist, nodes[1], i),
                         netlist_node(netlist, nodes[2], i)};
    const Point named = {array_column_x(array, netlist->n, NODE_OUTPUT) + LEAD,
                         top + FIRST_ROW + ARRAY_ROW_HEIGHT * (double)i};
    Item neuron = {.at = {named.x + 2 * LEAD, named.y}, .part = {.neuron = i}};
    array_draw_row(array, i, named);
    drawing_mark(array->drawing, ITEM_NET_NAME, named, FACING_UP, nets[0].text);
    drawing_wire(array->drawing, named, neuron.at, nets[0].text);
    snprintf(neuron.inside, sizeof neuron.inside, "%zu", i + 1);
    drawing_symbol(array->drawing, neuron, &symbol, nets);
    for (size_t k = 1; k < symbol.pin_count && k < sizeof nodes / sizeof *nodes; k++)
        draw_return(array, i, nodes[k], point_plus(neuron.at, symbol.pins[k].at), top, bottom);
}

void layout_array(Drawing *drawing, const Circuit *circuit, double *top) {
    const Array array = array_in(drawing, circuit);
    const double bottom = *top + FIRST_ROW + ARRAY_ROW_HEIGHT * (double)(circuit->n - 1) + 40;
    for (size_t i = 0; i < circuit->n; i++)
        draw_neuron(&array, i, *top, bottom);
    *top = bottom + LANE * 2 * (double)circuit->n + LEAD;
}
