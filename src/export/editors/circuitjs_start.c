#include "export/editors/circuitjs_start.h"

#include "base/memory.h"
#include "export/editors/spice_fields.h"
#include "spice/start_volts.h"

#include <stdlib.h>

/* An analog switch closes above 2.5 V. */
#define LOGIC_VOLTS "5"

static const Name GROUND = {"0"}, HOLD = {"hold"};

static bool is_capacitor(const Item *item) {
    return item->symbol && item->part.statement && item->part.statement->kind == PART_CAPACITOR;
}

double *circuitjs_find_charges(const Drawing *drawing, const EditorExport *export, Error *error) {
    Name *nodes = NULL;
    double *volts = NULL, *charges = NULL;
    size_t count = 0;
    for (size_t k = 0; k < drawing->count; k++)
        count += is_capacitor(&drawing->items[k]) ? 2 : 0;
    bool ok = ALLOCATE(nodes, count, error) && ALLOCATE(volts, count, error);
    for (size_t k = 0, node = 0; ok && k < drawing->count; k++)
        for (size_t pin = 0; is_capacitor(&drawing->items[k]) && pin < 2; pin++)
            nodes[node++] = drawing->items[k + 1 + pin].name;
    ok = ok && start_volts_find(export->circuit, export->transient, count, nodes, volts, error) &&
         ALLOCATE(charges, drawing->count, error);
    for (size_t k = 0, node = 0; ok && k < drawing->count; k++)
        if (is_capacitor(&drawing->items[k]))
            charges[k] = number_round_digits(volts[node] - volts[node + 1], 6), node += 2;
    free(nodes);
    free(volts);
    return charges;
}

void circuitjs_write_chip(Elements *elements, Point at, const char *formula) {
    element_write_with_text(elements, "212", at, point_plus(at, (Point){20, 0}), "0 1", formula);
}

/* A source that is high before the start follows the button, and any other does the opposite. */
static void write_release(Elements *elements, const Part *source, Point at) {
    const Name net = part_pin(source, 0), text = part_field(source, statement_tail(source->statement));
    if (name_is(&net, HOLD.text))
        return;
    element_write_net(elements, at, FACING_LEFT, &HOLD);
    circuitjs_write_chip(elements, at, span_starts(span_of(text.text), "PWL(0 0") ? LOGIC_VOLTS "-a" : "a");
    element_write_net(elements, point_plus(at, CHIP_PLUS), FACING_RIGHT, &net);
    element_write_net(elements, point_plus(at, CHIP_MINUS), FACING_DOWN, &GROUND);
}

/* The switch's 1 Ω lets the capacitor follow at once. */
static void write_holder(Elements *elements, const Item *capacitor, double volts, Point at) {
    const Point between = {at.x + 60, at.y}, end = {at.x + 120, at.y};
    element_write_net(elements, at, FACING_LEFT, &capacitor[1].name);
    element_write(elements, "159", at, between, "0 1 1e15");
    element_write_net(elements, (Point){at.x + 30, at.y + 10}, FACING_DOWN, &HOLD);
    element_write(elements, "v", end, between, "0 0 40 %s 0 0 0.5", circuitjs_number(volts).text);
    element_write_net(elements, end, FACING_RIGHT, &capacitor[2].name);
}

void circuitjs_write_button(Elements *elements, const Drawing *drawing, const Circuit *circuit,
                            const double *charges, double top) {
    enum { PITCH = 220, ROW_HEIGHT = 70, ABREAST = 4 };
    const Point supply = {60, top + 20}, held = {120, supply.y}, low = {held.x, held.y + 40};
    bool has_switches = false;
    element_write(elements, "R", supply, (Point){30, supply.y}, "0 0 40 " LOGIC_VOLTS " 0 0 0.5");
    element_write(elements, "s", supply, held, "0 1 true");
    element_write(elements, "r", held, low, "0 10000");
    element_write_net(elements, low, FACING_DOWN, &GROUND);
    element_write_net(elements, held, FACING_RIGHT, &HOLD);
    Point at = {PITCH + 20, supply.y};
    for (Part part = parts_of(&circuit->netlist, BLOCK_COMMON, 0); part_next(&part);) {
        if (part.statement->role == ROLE_RELEASE) {
            write_release(elements, &part, at);
            has_switches = true, at.x += PITCH;
        }
    }
    for (size_t k = 0; !has_switches && k < drawing->count; k++) {
        const Item *item = &drawing->items[k];
        const size_t row = item->part.neuron / ABREAST;
        if (is_capacitor(item) && item->part.statement->role == ROLE_CAPACITOR)
            write_holder(elements, item, charges[k],
                         point_plus(at, (Point){PITCH * (double)(item->part.neuron % ABREAST),
                                                ROW_HEIGHT * (double)row}));
    }
}
