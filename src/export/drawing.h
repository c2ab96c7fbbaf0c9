/* A placed drawing: symbols, wires and marks on a sheet. It knows no file format. */
#pragma once

#include "circuit/circuit.h"
#include "export/symbols.h"

typedef enum {
    ITEM_NOTHING, /* in place of one that was taken out */
    ITEM_SYMBOL,
    ITEM_PIN, /* of the symbol before it */
    ITEM_WIRE,
    ITEM_JUNCTION,
    ITEM_GROUND,
    ITEM_TERMINAL, /* an open end that joins its namesakes */
    ITEM_NET_NAME, /* the same, written on a wire */
    ITEM_HEADING,
    ITEM_NOTE,
} ItemKind;

typedef struct {
    ItemKind kind;
    Point at, to;  /* `to` is a wire's other end, and otherwise `at` again */
    Facing facing; /* of a symbol; where a pin points; on which side a name stands */
    Name name;     /* of a part or a net; or the text */
    char value[96], inside[16];
    Symbol *symbol; /* owned */
    bool stacked;   /* a narrow symbol's label takes two lines, to save width */
    Part part;      /* that a symbol stands for; zeroed for one that the deck lacks */
    bool is_second; /* of two resistors that make up the part */
} Item;

typedef enum { STANDS_IN_PLACE, STANDS_APART, IS_LEFT_OUT } Standing;

/* What differs between the drawings for the file formats. */
typedef struct {
    Symbol (*symbol_of)(const Part *part);
    /* With the summing node, the output and the inverted output as pins 0, 1 and 2. */
    Symbol (*symbol_of_neuron)(bool inverted);
    bool (*label)(const Circuit *circuit, Item *item); /* gives it its value; false if memory ran out */
    Standing (*standing)(const Part *part);            /* NULL: every part stands in its place */
    double grid;                                       /* pins and wires lie on it */
    double column_width;                               /* in the array */
    bool is_electrical;                                /* a program will take the circuit from the drawing */
} Style;

extern const Style picture_style;

static inline Standing style_standing(const Style *style, const Part *part) {
    return style->standing ? style->standing(part) : STANDS_IN_PLACE;
}

/* It is empty with only its style set. Adding never fails at once: the caller looks at `failed` in the end.
 */
typedef struct {
    const Style *style;
    Item *items;
    size_t count, capacity;
    bool failed; /* memory ran out */
} Drawing;

typedef struct {
    Point low, high;
} Box;

/* Removes the items from `first` on. */
void drawing_cut(Drawing *drawing, size_t first);
void drawing_free(Drawing *drawing);

void drawing_mark(Drawing *drawing, ItemKind kind, Point at, Facing facing, const char *name);

/* Horizontally to to.x, then vertically to to.y. */
void drawing_wire(Drawing *drawing, Point from, Point to, const char *net);

/* Adds `item` with a copy of the symbol, and then its pins. `nets` has a name for each of those. */
void drawing_symbol(Drawing *drawing, Item item, const Symbol *symbol, const Name *nets);

/* These act on the items from `first` on. The box includes their text. */
Box drawing_box(const Drawing *drawing, size_t first);
void drawing_move(Drawing *drawing, size_t first, Point by);

/* Whether a reader would take two different nets for one, or find two parts on one spot. */
bool drawing_misleads(const Drawing *drawing, size_t first);

/* Takes over the other drawing's items, moved by that much, and leaves it empty. */
void drawing_take(Drawing *drawing, Drawing *other, Point by);

/* The next length that is a whole number of the grid's steps. */
double drawing_round_up(const Drawing *drawing, double length);

/* junctions.c: makes the wires run from each point where something is joined to the next, without overlap,
 * and puts a dot wherever three or more wires and pins meet. */
void drawing_add_junctions(Drawing *drawing);

static inline bool item_conducts(const Item *item) {
    return item->kind == ITEM_PIN || item->kind == ITEM_WIRE || item->kind == ITEM_TERMINAL ||
           item->kind == ITEM_NET_NAME || item->kind == ITEM_GROUND;
}

/* Where an item's lines of text stand. */
typedef enum { ANCHOR_START, ANCHOR_MIDDLE, ANCHOR_END } Anchor;
typedef struct {
    struct {
        Point at; /* on the base line */
        Anchor anchor;
        char text[180];
    } lines[2];
    size_t count;
} Caption;

Caption item_caption(const Item *item);

double text_width(const char *text);

/* Of a symbol, without its text. */
Box item_outline(const Item *item);

static inline Point point_plus(Point a, Point b) {
    return (Point){a.x + b.x, a.y + b.y};
}

static inline bool point_is(Point a, Point b) {
    return a.x == b.x && a.y == b.y;
}
