/* Circuit symbols. A two-terminal symbol fills SYMBOL_LENGTH, to the right of its point or below it. */
#pragma once

#include "svg/svg.h"

enum { SYMBOL_LENGTH = 60, AMPLIFIER_LENGTH = 60, INPUT_OFFSET = 14 };

typedef struct {
    FILE *stream;
    const char *marked; /* the name of a part to ring, or NULL */
} Sheet;

typedef enum {
    SYMBOL_RESISTOR,
    SYMBOL_CAPACITOR,
    SYMBOL_DIODE, /* conducts to the right */
    SYMBOL_DIODE_REVERSED,
    SYMBOL_SWITCH,
    SYMBOL_SOURCE, /* its + at the right, or at the top */
} Symbol;

typedef struct {
    char name[32], value[64];
} Label;

typedef enum { LABEL_ABOVE, LABEL_BELOW, LABEL_STACKED_ABOVE, LABEL_BESIDE } Placing;

/* LABEL_BESIDE stands the symbol upright. */
void symbol_draw(const Sheet *sheet, Symbol symbol, double x, double y, Placing placing, Label label);

/* A triangle that points right, with its output at (x + AMPLIFIER_LENGTH, y). An op-amp's inputs lie
 * INPUT_OFFSET above and below y; `inside` names any other amplifier. The label goes below. */
void symbol_opamp(const Sheet *sheet, double x, double y, bool minus_on_top, Label label);
void symbol_amplifier(const Sheet *sheet, double x, double y, const char *inside, Label label);

/* Horizontally to x2, then vertically to y2. */
void symbol_wire(const Sheet *sheet, double x1, double y1, double x2, double y2);
void symbol_junction(const Sheet *sheet, double x, double y);
void symbol_ground(const Sheet *sheet, double x, double y);

/* An open end that joins its namesakes. The name goes to the left, above or to the right. */
void symbol_terminal(const Sheet *sheet, double x, double y, Align side, const char *name);
