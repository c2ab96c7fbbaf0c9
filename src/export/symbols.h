/* The circuit symbols: their shapes, and where their pins are. Lengths are in pixels, and y points down. */
#pragma once

#include "netlist/part.h"

typedef struct {
    double x, y;
} Point;

typedef enum { FACING_RIGHT, FACING_DOWN, FACING_LEFT, FACING_UP } Facing;

/* From a symbol's own coordinates, in which it faces right, to an offset on the sheet. Its upper side stays
 * up, or turns to the right; so its label always has room there. */
Point facing_turn(Facing facing, Point point);

/* In place of a pin's number: the node that a behavioural source reads. */
enum { SENSED_PIN = 99, MOST_SYMBOL_PINS = 16 };

typedef struct {
    size_t number;  /* in the netlist, from 0 */
    Point at, body; /* its lead runs from the one to the other */
} SymbolPin;

/* A pin of the part that the symbol lacks must be on ground. */
typedef struct {
    const char *name;
    const char *body;         /* SVG path data */
    const char *plus, *minus; /* the same for its signs, or NULL */
    SymbolPin pins[MOST_SYMBOL_PINS];
    size_t pin_count;
    Point low, high;     /* the corners of all that */
    Point label;         /* where a label begins by a wide symbol; (0, 0) for one beside a narrow symbol */
    size_t implied_pins; /* a bit for each pin of the part that is connected without being drawn */
} Symbol;

/* A table of them ends with a zeroed row. */
typedef struct {
    PartKind kind;
    Role role; /* ROLE_NONE fits any */
    size_t part_pins;
    Symbol symbol;
} SymbolRow;

// clang-format off
/* Pin 0 is at the origin, and pin 1 at (60, 0). The body lies between `from` and `to`. */
#define TWO_PINS(from, to) {0, {0, 0}, {from, 0}}, {1, {60, 0}, {to, 0}}
#define NARROW(half) .low = {0, -(half)}, .high = {60, half}
// clang-format on

extern const SymbolRow two_pin_symbols[];

/* The first that shows all of the part's connections, or NULL. */
const Symbol *symbol_among(const SymbolRow *rows, const Part *part);

/* For a part that has no symbol of its own: a box with numbered pins. The node that a behavioural source
 * reads comes last. */
Symbol symbol_of_box(const Statement *statement);

Name symbol_pin_net(const Part *part, const SymbolPin *pin);
