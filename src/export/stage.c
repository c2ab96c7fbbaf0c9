#include "export/stage.h"

#include "base/memory.h"
#include "export/placement.h"

#include <math.h>

bool part_is_drawn_as_two(const Style *style, const Part *part) {
    return style->is_electrical && part_pair(part).second > 0;
}

static void draw_one(Drawing *drawing, const Circuit *circuit, Item item, const Name *nets) {
    const Symbol symbol = drawing->style->symbol_of(&item.part);
    item.name = (item.is_second ? part_second_name : part_name)(&item.part);
    drawing->failed |= !drawing->style->label(circuit, &item);
    drawing_symbol(drawing, item, &symbol, nets);
}

void part_draw(Drawing *drawing, const Circuit *circuit, const Part *part, Item place) {
    const Symbol symbol = drawing->style->symbol_of(part);
    Name nets[MOST_SYMBOL_PINS];
    for (size_t k = 0; k < symbol.pin_count; k++)
        nets[k] = symbol_pin_net(part, &symbol.pins[k]);
    place.part = *part;
    if (!part_is_drawn_as_two(drawing->style, part)) {
        draw_one(drawing, circuit, place, nets);
        return;
    }
    const Point between = point_plus(place.at, facing_turn(place.facing, symbol.pins[1].at));
    Name inner;
    snprintf(inner.text, sizeof inner.text, "%s", part_second_name(part).text + 1);
    draw_one(drawing, circuit, place, (Name[]){nets[0], inner});
    place.at = point_plus(place.at, facing_turn(place.facing, (Point){SECOND_RESISTOR_AT, 0}));
    place.is_second = true;
    drawing_wire(drawing, between, place.at, inner.text);
    draw_one(drawing, circuit, place, (Name[]){inner, nets[1]});
}

/* The pins between the two resistors of a pair have their wire already. */
static bool is_open_pin(const Drawing *drawing, size_t index) {
    const Item *item = &drawing->items[index];
    return item->kind == ITEM_PIN && !item[-1].is_second &&
           !(index + 2 < drawing->count && item[2].is_second);
}

static void name_pin(Drawing *drawing, size_t index) {
    const Item pin = drawing->items[index];
    const bool hangs = name_is_ground(&pin.name) && pin.facing != FACING_UP;
    drawing_mark(drawing, hangs ? ITEM_GROUND : ITEM_TERMINAL, pin.at, pin.facing, pin.name.text);
}

void stage_draw_alone(Drawing *drawing, const Circuit *circuit, const Part *part) {
    const size_t first = drawing->count;
    part_draw(drawing, circuit, part,
              (Item){.facing = drawing->style->symbol_of(part).label.y != 0 ? FACING_RIGHT : FACING_DOWN});
    for (size_t k = first + 1, end = drawing->count; k < end; k++)
        if (is_open_pin(drawing, k))
            name_pin(drawing, k);
}

static const Statement *statements_of(const Stage *stage) {
    return stage->circuit->netlist.blocks[stage->block].statements;
}

static bool stands_beside(const Block *block, size_t first) {
    for (size_t k = first; k < block->count && block->statements[k].file == block->statements[first].file;
         k++)
        if (is_placement(&block->statements[k]) &&
            span_is(spice_word(&block->statements[k].card, 1), "beside"))
            return true;
    return false;
}

void stage_find_end(Stage *stage) {
    const Block *block = &stage->circuit->netlist.blocks[stage->block];
    stage->last = stage->first + 1;
    while (stage->last < block->count &&
           (block->statements[stage->last].file == block->statements[stage->last - 1].file ||
            stands_beside(block, stage->last)))
        stage->last++;
}

static Part walk_of(const Stage *stage) {
    Part walk = parts_of(&stage->circuit->netlist, stage->block, stage->neuron);
    walk.next_statement = stage->first;
    return walk;
}

bool stage_next_part(const Stage *stage, Part *part) {
    if (!part->netlist)
        *part = walk_of(stage);
    return part_next(part) && part->statement < statements_of(stage) + stage->last;
}

typedef struct {
    Placement *items;
    size_t count, capacity;
} Placements;

/* Each template that stands beside the first is moved by one step more than the one before it. */
static bool read_placements(const Stage *stage, double grid, Placements *all, Error *error) {
    Point shift = {0, 0}, step = {0, 0};
    for (Part line = walk_of(stage);
         part_next_statement(&line) && line.statement < statements_of(stage) + stage->last;) {
        Placement placement;
        if (!is_placement(line.statement))
            continue;
        if (!placement_read(&line, &placement, error) ||
            !RESERVE(all->items, all->capacity, all->count + 1, error))
            return false;
        if (placement.kind == PLACE_BESIDE)
            shift = point_plus(shift, step), step = placement.at;
        placement.at = point_plus(placement.at, shift);
        /* Towards 0, where the signal's line is. */
        placement.at = (Point){grid * trunc(placement.at.x / grid), grid * trunc(placement.at.y / grid)};
        all->items[all->count++] = placement;
    }
    return true;
}

static const Placement *find(const Placements *all, PlacementKind kind, const Name *name) {
    for (size_t k = 0; k < all->count; k++)
        if (all->items[k].kind == kind && name_is(name, all->items[k].name.text))
            return &all->items[k];
    return NULL;
}

/* The two resistors of a pair need more room than the template gives. So the stage is cut across there, and
 * all beyond the cut moves on. Pairs that stand abreast share their cut. */
static bool widen_for_pairs(const Style *style, const Stage *stage, Placements *all, Error *error) {
    Placements cuts = {0};
    for (Part part = {0}; stage_next_part(stage, &part);) {
        const Name name = part_name(&part);
        const Placement *place = find(all, PLACE_PART, &name);
        if (!place || !part_is_drawn_as_two(style, &part))
            continue;
        const Point end =
            point_plus(place->at, facing_turn(place->facing, style->symbol_of(&part).pins[1].at));
        const Point cut = end.y == place->at.y ? (Point){fmax(end.x, place->at.x), INFINITY}
                                               : (Point){INFINITY, fmax(end.y, place->at.y)};
        size_t k = 0;
        while (k < cuts.count && !point_is(cuts.items[k].at, cut))
            k++;
        if (!RESERVE(cuts.items, cuts.capacity, cuts.count + 1, error)) {
            free(cuts.items);
            return false;
        }
        cuts.items[k].at = cut, cuts.count += k == cuts.count;
    }
    for (size_t p = 0; p < all->count; p++) {
        const Point before = all->items[p].at;
        for (size_t k = 0; k < cuts.count; k++)
            all->items[p].at = point_plus(all->items[p].at,
                                          (Point){before.x >= cuts.items[k].at.x ? SECOND_RESISTOR_AT : 0,
                                                  before.y >= cuts.items[k].at.y ? SECOND_RESISTOR_AT : 0});
    }
    free(cuts.items);
    return true;
}

static bool place_parts(Drawing *drawing, const Stage *stage, const Placements *all, Name *obstacle) {
    for (Part part = {0}; stage_next_part(stage, &part);) {
        const Name name = part_name(&part);
        const Placement *place = find(all, PLACE_PART, &name);
        if (style_standing(drawing->style, &part) != STANDS_IN_PLACE)
            continue;
        if (!place) {
            snprintf(obstacle->text, sizeof obstacle->text, "%.40s has no place", name.text);
            return false;
        }
        part_draw(drawing, stage->circuit, &part, (Item){.at = place->at, .facing = place->facing});
    }
    return true;
}

static bool has_pin_on(const Drawing *drawing, size_t first, const Name *net) {
    for (size_t k = first; k < drawing->count; k++)
        if (drawing->items[k].kind == ITEM_PIN && name_is(net, drawing->items[k].name.text))
            return true;
    return false;
}

static Ports place_ports(Drawing *drawing, size_t first, const Placements *all) {
    Ports ports = {SIZE_MAX, SIZE_MAX};
    for (size_t k = 0; k < all->count; k++) {
        const Placement *port = &all->items[k];
        if ((port->kind != PLACE_IN && port->kind != PLACE_OUT) || !find(all, PLACE_WIRE, &port->name) ||
            !has_pin_on(drawing, first, &port->name))
            continue;
        *(port->kind == PLACE_IN ? &ports.in : &ports.out) = drawing->count;
        drawing_mark(drawing, ITEM_TERMINAL, port->at, port->kind == PLACE_IN ? FACING_LEFT : FACING_RIGHT,
                     port->name.text);
    }
    return ports;
}

/* Joins the pins and ports among the items first to last - 1. A wire without a port gets its name written on
 * it. */
static void run_wire(Drawing *drawing, size_t first, size_t last, const Placement *wire) {
    const bool across = wire->facing == FACING_RIGHT;
    double low = INFINITY, high = -INFINITY;
    bool is_named = false;
    for (size_t k = first; k < last; k++) {
        const Item end = drawing->items[k];
        if ((end.kind != ITEM_PIN && end.kind != ITEM_TERMINAL) || !name_is(&end.name, wire->name.text))
            continue;
        drawing_wire(drawing, end.at, across ? (Point){end.at.x, wire->at.y} : (Point){wire->at.x, end.at.y},
                     end.name.text);
        low = fmin(low, across ? end.at.x : end.at.y), high = fmax(high, across ? end.at.x : end.at.y);
        is_named |= end.kind == ITEM_TERMINAL;
    }
    if (low > high)
        return;
    const double along = fmax(low, fmin(high, across ? wire->at.x : wire->at.y));
    const Point from = across ? (Point){low, wire->at.y} : (Point){wire->at.x, low},
                to = across ? (Point){high, wire->at.y} : (Point){wire->at.x, high},
                named = across ? (Point){along, wire->at.y} : (Point){wire->at.x, along};
    drawing_wire(drawing, from, to, wire->name.text);
    if (!is_named)
        drawing_mark(drawing, ITEM_NET_NAME, named, across ? FACING_UP : FACING_LEFT, wire->name.text);
}

static void connect_pins(Drawing *drawing, size_t first, const Placements *all) {
    const size_t last = drawing->count;
    for (size_t k = 0; k < all->count; k++)
        if (&all->items[k] == find(all, PLACE_WIRE, &all->items[k].name))
            run_wire(drawing, first, last, &all->items[k]);
    for (size_t k = first; k < last; k++)
        if (is_open_pin(drawing, k) && !find(all, PLACE_WIRE, &drawing->items[k].name))
            name_pin(drawing, k);
}

bool stage_draw(Drawing *drawing, const Stage *stage, Ports *ports, Name *obstacle, Error *error) {
    const size_t first = drawing->count;
    Placements all = {0};
    *obstacle = (Name){"Two nets or parts would touch"};
    const bool ok = read_placements(stage, drawing->style->grid, &all, error) &&
                    widen_for_pairs(drawing->style, stage, &all, error),
               placed = ok && place_parts(drawing, stage, &all, obstacle);
    if (placed) {
        *ports = place_ports(drawing, first, &all);
        connect_pins(drawing, first, &all);
    }
    if (!placed || drawing->failed || drawing_misleads(drawing, first))
        drawing_cut(drawing, first);
    if (!all.count || drawing->count > first)
        *obstacle = (Name){""};
    free(all.items);
    return ok;
}
