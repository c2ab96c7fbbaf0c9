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
    Point low, high; /* the corners of all that */
    Point label;     /* where a label begins below a wide symbol; (0, 0) for one beside a narrow symbol */
} Symbol;

/* Any part that has no symbol of its own gets a box with numbered pins. */
Symbol symbol_of(const Part *part);

/* A triangle with the summing node, the output and the inverted output, as pins 0, 1 and 2. */
Symbol symbol_of_neuron(bool inverted);

Name symbol_pin_net(const Part *part, const SymbolPin *pin);
