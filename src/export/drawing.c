#include "export/drawing.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* Of text of 12 pixels, with a little to spare. */
static const double LETTER_WIDTH = 7.2, LINE_HEIGHT = 14;
static const double GROUND_SIZE = 14;

void drawing_cut(Drawing *drawing, size_t first) {
    while (drawing->count > first)
        free(drawing->items[--drawing->count].symbol);
}

void drawing_free(Drawing *drawing) {
    drawing_cut(drawing, 0);
    free(drawing->items);
    *drawing = (Drawing){.style = drawing->style};
}

/* For all that belongs together, so that no symbol is left without its pins. */
static void make_room(Drawing *drawing, size_t count) {
    Error ignored;
    drawing->failed |= !RESERVE(drawing->items, drawing->capacity, drawing->count + count, &ignored);
}

static void add(Drawing *drawing, Item item, const char *name) {
    if (name)
        snprintf(item.name.text, sizeof item.name.text, "%s", name);
    make_room(drawing, 1);
    if (drawing->failed)
        free(item.symbol);
    else
        drawing->items[drawing->count++] = item;
}

void drawing_mark(Drawing *drawing, ItemKind kind, Point at, Facing facing, const char *name) {
    add(drawing, (Item){kind, at, at, .facing = facing}, name);
}

void drawing_wire(Drawing *drawing, Point from, Point to, const char *net) {
    const Point corner = {to.x, from.y};
    if (from.x != to.x)
        add(drawing, (Item){ITEM_WIRE, from, .to = corner}, net);
    if (from.y != to.y)
        add(drawing, (Item){ITEM_WIRE, corner, .to = to}, net);
}

static Facing facing_of(Point step) {
    return step.x > 0 ? FACING_RIGHT : step.x < 0 ? FACING_LEFT : step.y > 0 ? FACING_DOWN : FACING_UP;
}

void drawing_symbol(Drawing *drawing, Item item, const Symbol *symbol, const Name *nets) {
    item.kind = ITEM_SYMBOL, item.to = item.at;
    item.symbol = malloc(sizeof *symbol);
    drawing->failed |= !item.symbol;
    if (item.symbol)
        *item.symbol = *symbol;
    make_room(drawing, 1 + symbol->pin_count);
    add(drawing, item, NULL);
    for (size_t k = 0; k < symbol->pin_count; k++) {
        const SymbolPin *pin = &symbol->pins[k];
        const Point outward = {pin->at.x - pin->body.x, pin->at.y - pin->body.y};
        drawing_mark(drawing, ITEM_PIN, point_plus(item.at, facing_turn(item.facing, pin->at)),
                     facing_of(facing_turn(item.facing, outward)), nets[k].text);
    }
}

static void stretch(Box *box, Point point) {
    *box = (Box){{fmin(box->low.x, point.x), fmin(box->low.y, point.y)},
                 {fmax(box->high.x, point.x), fmax(box->high.y, point.y)}};
}

Box item_outline(const Item *item) {
    const Point corner = point_plus(item->at, facing_turn(item->facing, item->symbol->low));
    Box box = {corner, corner};
    stretch(&box, point_plus(item->at, facing_turn(item->facing, item->symbol->high)));
    return box;
}

static void add_line(Caption *caption, double x, double y, Anchor anchor, const char *first,
                     const char *second) {
    caption->lines[caption->count].at = (Point){x, y};
    caption->lines[caption->count].anchor = anchor;
    snprintf(caption->lines[caption->count].text, sizeof caption->lines[0].text, "%s%s%s", first,
             first[0] && second[0] ? " " : "", second);
    caption->count += first[0] || second[0];
}

static void caption_symbol(const Item *item, Caption *caption) {
    const Box box = item_outline(item);
    const Point middle = {(box.low.x + box.high.x) / 2, (box.low.y + box.high.y) / 2},
                label = item->symbol->label;
    const char *name = item->name.text;
    if (label.y != 0) {
        add_line(caption, box.low.x + label.x, box.high.y + label.y - item->symbol->high.y, ANCHOR_START,
                 name, item->value);
    } else if (item->facing == FACING_DOWN || item->facing == FACING_UP) {
        add_line(caption, box.high.x + 6, middle.y - 3, ANCHOR_START, name, "");
        add_line(caption, box.high.x + 6, middle.y - 3 + LINE_HEIGHT, ANCHOR_START, item->value, "");
    } else if (item->stacked) {
        add_line(caption, middle.x, box.low.y - 5 - LINE_HEIGHT, ANCHOR_MIDDLE, name, "");
        add_line(caption, middle.x, box.low.y - 5, ANCHOR_MIDDLE, item->value, "");
    } else {
        add_line(caption, middle.x, box.low.y - 6, ANCHOR_MIDDLE, name, item->value);
    }
}

Caption item_caption(const Item *item) {
    static const struct {
        Point offset;
        Anchor anchor;
    } sides[] = {[FACING_RIGHT] = {{7, 4}, ANCHOR_START},
                 [FACING_DOWN] = {{0, 16}, ANCHOR_MIDDLE},
                 [FACING_LEFT] = {{-7, 4}, ANCHOR_END},
                 [FACING_UP] = {{0, -7}, ANCHOR_MIDDLE}};
    Caption caption = {.count = 0};
    const Point at = point_plus(item->at, sides[item->facing].offset);
    if (item->symbol)
        caption_symbol(item, &caption);
    else if (item->kind == ITEM_TERMINAL || item->kind == ITEM_NET_NAME)
        add_line(&caption, at.x, at.y, sides[item->facing].anchor, item->name.text, "");
    else if (item->kind == ITEM_HEADING || item->kind == ITEM_NOTE)
        add_line(&caption, item->at.x, item->at.y, ANCHOR_START, item->name.text, "");
    return caption;
}

double text_width(const char *text) {
    return LETTER_WIDTH * (double)strlen(text);
}

static void stretch_for_item(Box *box, const Item *item) {
    static const double shares_before[] = {[ANCHOR_START] = 0, [ANCHOR_MIDDLE] = 0.5, [ANCHOR_END] = 1};
    const Box outline = item->symbol ? item_outline(item) : (Box){item->at, item->to};
    const double margin = item->kind == ITEM_GROUND ? GROUND_SIZE : 0;
    stretch(box, point_plus(outline.low, (Point){-margin, 0}));
    stretch(box, point_plus(outline.high, (Point){margin, margin}));
    const Caption caption = item_caption(item);
    for (size_t k = 0; k < caption.count; k++) {
        const double width = text_width(caption.lines[k].text),
                     left = caption.lines[k].at.x - width * shares_before[caption.lines[k].anchor];
        stretch(box, (Point){left, caption.lines[k].at.y - LINE_HEIGHT + 2});
        stretch(box, (Point){left + width, caption.lines[k].at.y + 3});
    }
}

/* An editor may turn a net's name to run away from its wire, and put a frame round it. */
static void stretch_for_label(Box *box, const Item *item) {
    if (item->kind == ITEM_TERMINAL || item->kind == ITEM_NET_NAME)
        stretch(box,
                point_plus(item->at,
                           facing_turn(item->facing, (Point){text_width(item->name.text) + LINE_HEIGHT, 0})));
}

Box drawing_box(const Drawing *drawing, size_t first) {
    Box box = {{0, 0}, {0, 0}};
    if (first < drawing->count)
        box.low = box.high = drawing->items[first].at;
    for (size_t k = first; k < drawing->count; k++)
        stretch_for_item(&box, &drawing->items[k]);
    for (size_t k = first; drawing->style->is_electrical && k < drawing->count; k++)
        stretch_for_label(&box, &drawing->items[k]);
    return (Box){{floor(box.low.x), floor(box.low.y)}, {ceil(box.high.x), ceil(box.high.y)}};
}

void drawing_move(Drawing *drawing, size_t first, Point by) {
    for (size_t k = first; k < drawing->count; k++) {
        Item *item = &drawing->items[k];
        item->at = point_plus(item->at, by), item->to = point_plus(item->to, by);
    }
}

void drawing_take(Drawing *drawing, Drawing *other, Point by) {
    drawing_move(other, 0, by);
    make_room(drawing, other->count);
    for (size_t k = 0; k < other->count; k++)
        add(drawing, other->items[k], NULL);
    drawing->failed |= other->failed;
    other->count = 0;
    drawing_free(other);
}

double drawing_round_up(const Drawing *drawing, double length) {
    return drawing->style->grid * ceil(length / drawing->style->grid);
}

static bool covers(const Item *item, Point point, double near) {
    return point.x >= fmin(item->at.x, item->to.x) - near && point.x <= fmax(item->at.x, item->to.x) + near &&
           point.y >= fmin(item->at.y, item->to.y) - near && point.y <= fmax(item->at.y, item->to.y) + near;
}

/* Whether the item, or all of a symbol, reaches into the symbol's outline. */
static bool runs_into(const Item *item, const Item *symbol) {
    Box a = {item->at, item->at};
    const Box b = item_outline(symbol);
    stretch(&a, item->to);
    a = item->symbol ? item_outline(item) : a;
    return a.low.x < b.high.x && b.low.x < a.high.x && a.low.y < b.high.y && b.low.y < a.high.y;
}

bool drawing_misleads(const Drawing *drawing, size_t first) {
    const double near = 4; /* nearer than this, two lines look joined */
    for (const Item *a = drawing->items + first; a < drawing->items + drawing->count; a++) {
        for (const Item *b = drawing->items + first; b < drawing->items + drawing->count; b++) {
            if (item_conducts(a) && item_conducts(b) && (covers(b, a->at, near) || covers(b, a->to, near)) &&
                !name_is(&a->name, b->name.text))
                return true;
            if (a != b && b->symbol && (a->symbol || a->kind == ITEM_WIRE) && runs_into(a, b))
                return true;
        }
    }
    return false;
}
