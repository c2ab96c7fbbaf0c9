/* LTspice's symbols: the standard ones, and those of .asy files. */
#pragma once

#include "base/text.h"
#include "netlist/schematics/geometry.h"

/* After the prefix, those up to ATTRIBUTE_LINE_2 follow a part's nodes in this order. */
typedef enum {
    ATTRIBUTE_PREFIX,
    ATTRIBUTE_MODEL,
    ATTRIBUTE_VALUE,
    ATTRIBUTE_VALUE_2,
    ATTRIBUTE_LINE,
    ATTRIBUTE_LINE_2,
    ATTRIBUTE_FILE,
    ATTRIBUTE_NAME,
    ATTRIBUTE_COUNT
} AttributeId;

enum { MOST_LTSPICE_PINS = 256 };

/* It borrows its text. */
typedef struct {
    Span attributes[ATTRIBUTE_COUNT];
    struct {
        Spot at;
        Span name;
    } pins[MOST_LTSPICE_PINS]; /* in the netlist's order */
    size_t pin_count;
    bool is_block; /* it stands for a schematic of the same name */
} LtspiceSymbol;

/* By its name without the folder. False if there is none. */
bool ltspice_symbol_standard(Span name, LtspiceSymbol *symbol);

/* `text` is that of the .asy file at `path`. */
bool ltspice_symbol_parse(Span text, const char *path, LtspiceSymbol *symbol, Error *error);

/* Takes what follows SYMATTR. An attribute that does not reach the netlist is passed over. */
void ltspice_take_attribute(Span line, Span attributes[ATTRIBUTE_COUNT]);

/* Cuts two coordinates off the line. */
bool ltspice_take_spot(Span *line, Spot *spot);

/* Orientation number k is the k-th word. The M ones are turned like the R ones, and then mirrored. */
#define LTSPICE_ORIENTATIONS "R0|R90|R180|R270|M0|M90|M180|M270"

static inline Turn ltspice_turn(unsigned orientation) {
    return turn_of(orientation, orientation >= 4, false);
}
