#include "export/editors/cell_line.h"

#include "base/memory.h"

#include <math.h>

enum { GAP = 20 };

/* Where a stage's signal leaves: its terminal, and the free column to its right. */
typedef struct {
    size_t terminal;
    double free_x;
} Outlet;

typedef struct {
    Drawing *drawing;
    Name net;   /* that the next stage must take */
    Outlet end; /* of the last stage */
    Outlet outputs[2];
    CellEnds *ends;
} Chain;

/* Takes the wires from `first` on away again if they touch what they should not. */
static bool keep_if_clear(Drawing *drawing, size_t first) {
    const bool misleads = drawing_misleads(drawing, 0);
    if (misleads)
        drawing_cut(drawing, first);
    return !misleads && !drawing->failed;
}

static void write_name_on_wire(Item *terminal) {
    terminal->kind = ITEM_NET_NAME, terminal->facing = FACING_UP;
}

/* Where no wire can join them, their names do. */
static void append(Chain *chain, size_t first, Ports ports) {
    Drawing *drawing = chain->drawing;
    const bool is_first = chain->end.terminal == SIZE_MAX;
    const Point from = is_first ? (Point){0, 0} : drawing->items[chain->end.terminal].at;
    const double left = drawing_box(drawing, first).low.x;
    drawing_move(drawing, first,
                 (Point){drawing_round_up(drawing, chain->end.free_x + GAP / 2.0 - left),
                         from.y - drawing->items[ports.in].at.y});
    chain->end.free_x = drawing_round_up(drawing, drawing_box(drawing, first).high.x);
    const size_t wire = drawing->count;
    drawing_wire(drawing, from, drawing->items[ports.in].at, chain->net.text);
    if (keep_if_clear(drawing, wire)) {
        drawing->items[ports.in].kind = ITEM_NOTHING;
        chain->ends->has_input |= is_first;
        if (!is_first)
            write_name_on_wire(&drawing->items[chain->end.terminal]);
        else if (!name_is(&drawing->items[ports.out].name, chain->net.text))
            drawing_mark(drawing, ITEM_NET_NAME, (Point){GAP / 2.0, 0}, FACING_UP, chain->net.text);
    }
    chain->end.terminal = ports.out;
    chain->net = drawing->items[ports.out].name;
}

static bool chain_stages(Chain *chain, const Circuit *circuit, size_t neuron, bool *is_drawn, Error *error) {
    static const NeuronNode outputs[] = {NODE_OUTPUT, NODE_INVERTED};
    Drawing *drawing = chain->drawing;
    for (Stage stage = {circuit, BLOCK_CELL, neuron, 0, 0};
         stage.first < circuit->netlist.blocks[BLOCK_CELL].count; stage.first = stage.last) {
        const size_t first = drawing->count;
        Ports ports;
        Name obstacle;
        stage_find_end(&stage);
        if (!stage_draw(drawing, &stage, &ports, &obstacle, error))
            return false;
        is_drawn[stage.first] = drawing->count > first && ports.in != SIZE_MAX && ports.out != SIZE_MAX &&
                                name_is(&chain->net, drawing->items[ports.in].name.text);
        if (!is_drawn[stage.first]) {
            drawing_cut(drawing, first);
            continue;
        }
        append(chain, first, ports);
        for (size_t k = 0; k < COUNT_OF(outputs); k++)
            if (name_is(&chain->net, netlist_node(&circuit->netlist, outputs[k], neuron).text))
                chain->outputs[k] = chain->end;
    }
    return true;
}

static double lead_back(Drawing *drawing, Outlet outlet, double y) {
    if (outlet.terminal == SIZE_MAX)
        return NAN;
    const Item terminal = drawing->items[outlet.terminal];
    const size_t first = drawing->count;
    const Point corner = {outlet.free_x, y};
    drawing_wire(drawing, terminal.at, corner, terminal.name.text);
    drawing_wire(drawing, corner, (Point){0, y}, terminal.name.text);
    if (!keep_if_clear(drawing, first))
        return NAN;
    write_name_on_wire(&drawing->items[outlet.terminal]);
    return y;
}

bool cell_line_draw(Drawing *drawing, const Circuit *circuit, size_t neuron, const bool wanted[2],
                    CellEnds *ends, Error *error) {
    const Outlet none = {SIZE_MAX, GAP};
    Chain chain = {drawing, netlist_node(&circuit->netlist, NODE_SUMMING, neuron), none, {none, none}, ends};
    Drawing rest = {.style = drawing->style};
    double rest_height = 0;
    bool *is_drawn;
    *ends = (CellEnds){false, {NAN, NAN}};
    const bool ok = ALLOCATE(is_drawn, circuit->netlist.blocks[BLOCK_CELL].count, error) &&
                    layout_accepts(&circuit->netlist, BLOCK_CELL, error) &&
                    chain_stages(&chain, circuit, neuron, is_drawn, error) &&
                    layout_block(&rest, circuit, BLOCK_CELL, neuron, is_drawn, &rest_height, error);
    const Box box = drawing_box(drawing, 0);
    for (size_t k = 0; ok && k < COUNT_OF(ends->returns); k++)
        if (wanted[k])
            ends->returns[k] = lead_back(drawing, chain.outputs[k],
                                         drawing_round_up(drawing, box.high.y + GAP * (double)(k + 1)));
    drawing_take(drawing, &rest, (Point){chain.end.free_x + GAP, drawing_round_up(drawing, box.low.y)});
    free(is_drawn);
    return ok;
}
