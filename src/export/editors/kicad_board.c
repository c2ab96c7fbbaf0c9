#include "export/editors/kicad_board.h"

#include "base/lexicon.h"
#include "base/memory.h"
#include "circuit/support.h"
#include "export/editors/spice_fields.h"
#include "netlist/pins.h"

enum { LEFT = 60, PITCH = 100, LENGTH = 60, LEAD = 20, ROW_HEIGHT = 180, ABREAST = 12 };

static const Name GROUND = {"0"};

size_t kicad_opamps_in_package(const Circuit *circuit) {
    return circuit->spec.opamp.ratings.per_package > 1 ? 2 : 1;
}

Standing kicad_standing(const Part *part) {
    const Role role = part->statement->role;
    return role == ROLE_DECOUPLING || role == ROLE_RESERVOIR ? IS_LEFT_OUT : STANDS_IN_PLACE;
}

/* Parts that stand upright in rows. Those of one group share their wires at the top and at the bottom. */
typedef struct {
    Drawing *drawing;
    const Circuit *circuit;
    Name rails[2]; /* the upper and the lower */
    double top;
    size_t place;
} Shelf;

static Point take_places(Shelf *shelf, size_t count) {
    if (shelf->place + count > ABREAST)
        shelf->place = 0, shelf->top += ROW_HEIGHT;
    shelf->place += count;
    return (Point){LEFT + PITCH * (double)(shelf->place - count), shelf->top + 2 * LEAD};
}

static void mark_net(Drawing *drawing, Point at, Facing facing, const Name *net) {
    drawing_mark(drawing, name_is_ground(net) ? ITEM_GROUND : ITEM_TERMINAL, at, facing, net->text);
}

static void draw_upright(Drawing *drawing, const Symbol *symbol, Item item, const Name nets[2]) {
    item.facing = FACING_DOWN;
    drawing_symbol(drawing, item, symbol, nets);
}

static Item labelled(Point at, const char *name, size_t number, const char *value) {
    Item item = {.at = at};
    snprintf(item.name.text, sizeof item.name.text, "%.100s%zu", name, number);
    snprintf(item.value, sizeof item.value, "%s", value);
    return item;
}

static bool is_on_lower_rail(const Shelf *shelf, const Part *part) {
    const Name rail = part_pin(part, 0);
    return name_is(&rail, shelf->rails[1].text);
}

/* Each capacitor goes from its rail's wire to ground, which lies between the rails. */
static void draw_package(Shelf *shelf, size_t number) {
    Drawing *drawing = shelf->drawing;
    const Point at = take_places(shelf, 3), upper = {at.x, at.y - LEAD}, lower = {at.x, at.y + LENGTH + LEAD};
    draw_upright(drawing, &kicad_power_unit, labelled(at, "Unit", number, shelf->circuit->spec.opamp.name),
                 shelf->rails);
    drawing_wire(drawing, at, upper, shelf->rails[0].text);
    drawing_wire(drawing, (Point){at.x, at.y + LENGTH}, lower, shelf->rails[1].text);
    mark_net(drawing, upper, FACING_LEFT, &shelf->rails[0]);
    mark_net(drawing, lower, FACING_LEFT, &shelf->rails[1]);
    for (Part part = parts_of(&shelf->circuit->netlist, BLOCK_COMMON, 0); part_next(&part);) {
        if (part.statement->role != ROLE_DECOUPLING)
            continue;
        const bool is_lower = is_on_lower_rail(shelf, &part);
        const Symbol symbol = kicad_symbol_of(&part);
        const Name nets[] = {part_pin(&part, 0), part_pin(&part, 1)};
        Item item = labelled((Point){at.x + PITCH * (1 + is_lower), at.y + (is_lower ? LENGTH : 0)},
                             part_name(&part).text, number,
                             spice_value_text(part_value(&part) / (double)shelf->circuit->packages).text);
        item.facing = is_lower ? FACING_UP : FACING_DOWN;
        drawing_symbol(drawing, item, &symbol, nets);
        drawing_wire(drawing, is_lower ? lower : upper, item.at, nets[0].text);
        mark_net(drawing, (Point){item.at.x, at.y + (is_lower ? 0 : LENGTH)},
                 is_lower ? FACING_UP : FACING_DOWN, &nets[1]);
    }
}

/* An electrolytic capacitor has its first pin on the higher volts. */
static void draw_reservoir(Shelf *shelf, const Part *part) {
    const bool is_lower = is_on_lower_rail(shelf, part);
    const Name nets[] = {part_pin(part, is_lower), part_pin(part, !is_lower)};
    const Point at = take_places(shelf, 1);
    Item item = {.at = at, .name = part_name(part), .part = *part};
    shelf->drawing->failed |= !shelf->drawing->style->label(shelf->circuit, &item);
    draw_upright(shelf->drawing, &kicad_electrolytic, item, nets);
    mark_net(shelf->drawing, at, FACING_UP, &nets[0]);
    mark_net(shelf->drawing, (Point){at.x, at.y + LENGTH}, FACING_DOWN, &nets[1]);
}

/* A follower of the middle of the supply, which can neither swing nor oscillate. */
static void draw_spare(Shelf *shelf) {
    const Point at = point_plus(take_places(shelf, 2), (Point){0, LEAD}), corner = {at.x + 100, at.y - 30};
    Name nets[] = {{""}, {"spare"}, {"spare"}};
    snprintf(nets[0].text, sizeof nets[0].text, "%s", netlist_zero_node(&shelf->circuit->netlist));
    drawing_symbol(shelf->drawing, labelled(at, "Unit", 0, shelf->circuit->spec.opamp.name), &kicad_opamp,
                   nets);
    mark_net(shelf->drawing, point_plus(at, kicad_opamp.pins[0].at), FACING_LEFT, &nets[0]);
    drawing_wire(shelf->drawing, point_plus(at, kicad_opamp.pins[2].at), corner, nets[1].text);
    drawing_wire(shelf->drawing, corner, at, nets[1].text);
}

/* It tells KiCad's check of the rules that the net has a supply. */
static void draw_flag(Shelf *shelf, const Name *net, size_t number) {
    const Point at = take_places(shelf, 1), below = {at.x, at.y + LEAD};
    drawing_symbol(shelf->drawing, labelled(at, "#FLG", number, ""), &kicad_power_flag, net);
    drawing_wire(shelf->drawing, at, below, net->text);
    mark_net(shelf->drawing, below, FACING_DOWN, net);
}

static size_t count_opamps(Shelf *shelf, const Drawing *drawing) {
    size_t count = 0;
    for (const Item *item = drawing->items; item < drawing->items + drawing->count; item++) {
        if (!item->symbol || strcmp(item->symbol->name, kicad_opamp.name) != 0)
            continue;
        count++;
        shelf->rails[0] = part_pin(&item->part, PIN_POSITIVE_RAIL),
        shelf->rails[1] = part_pin(&item->part, PIN_NEGATIVE_RAIL);
    }
    return count;
}

/* The pins on each net, over all sheets. */
typedef struct {
    Lexicon names;
    size_t *counts, capacity;
} Nets;

static bool count_pins(Nets *nets, const Drawing *drawing, Error *error) {
    for (const Item *item = drawing->items; item < drawing->items + drawing->count; item++) {
        for (size_t k = 0;
             item->symbol && strcmp(item->symbol->name, "neuron") != 0 && k < item->symbol->pin_count; k++) {
            size_t number;
            const size_t known = nets->names.count;
            if (!RESERVE(nets->counts, nets->capacity, known + 1, error) ||
                !lexicon_add(&nets->names, span_of(item[1 + k].name.text), &number, error))
                return false;
            nets->counts[number] =
                (number < known ? nets->counts[number] : 0) + (item->symbol->pins[k].number != SENSED_PIN);
        }
    }
    return true;
}

/* A net with one pin is there to be measured, against ground. They are drawn apart, since the names borrow
 * from the drawing. */
static bool draw_test_points(Shelf *shelf, const Sheets *sheets, Error *error) {
    Drawing *main = shelf->drawing, points = {.style = main->style};
    Nets nets = {0};
    bool ok = count_pins(&nets, main, error);
    for (size_t i = 0; ok && i < sheets->cell_count; i++)
        ok = count_pins(&nets, &sheets->cells[i], error);
    for (size_t k = 0, count = 0; ok && k < nets.names.count; k++) {
        Name net;
        snprintf(net.text, sizeof net.text, "%s", nets.names.items[k].at);
        if (nets.counts[k] != 1 && !name_is_ground(&net))
            continue;
        const Point at = take_places(shelf, 1);
        drawing_symbol(&points, labelled(at, "TP", ++count, ""), &kicad_test_point, &net);
        mark_net(&points, at, name_is_ground(&net) ? FACING_DOWN : FACING_LEFT, &net);
    }
    lexicon_free(&nets.names);
    free(nets.counts);
    drawing_take(main, &points, (Point){0, 0});
    return ok;
}

bool kicad_add_board_parts(Sheets *sheets, const Circuit *circuit, Error *error) {
    const size_t each = kicad_opamps_in_package(circuit);
    Shelf shelf = {&sheets->main, circuit, .rails = {GROUND, GROUND}};
    size_t opamps = count_opamps(&shelf, &sheets->main);
    for (size_t i = 0; i < sheets->cell_count; i++)
        opamps += count_opamps(&shelf, &sheets->cells[i]);
    sheets_write_line(sheets, ITEM_HEADING, opamps ? "Packages, decoupling and test points" : "Ground");
    shelf.top = sheets->bottom + GRID;
    for (size_t number = 1; number <= (opamps + each - 1) / each; number++)
        draw_package(&shelf, number);
    if (opamps % each)
        draw_spare(&shelf);
    for (Part part = parts_of(&circuit->netlist, BLOCK_COMMON, 0); part_next(&part);)
        if (part.statement->role == ROLE_RESERVOIR)
            draw_reservoir(&shelf, &part);
    draw_flag(&shelf, &GROUND, 1);
    for (size_t k = 0; k < COUNT_OF(shelf.rails); k++)
        if (!name_is_ground(&shelf.rails[k]))
            draw_flag(&shelf, &shelf.rails[k], k + 2);
    const bool ok = draw_test_points(&shelf, sheets, error);
    sheets->bottom = drawing_box(&sheets->main, 0).high.y;
    return ok;
}
