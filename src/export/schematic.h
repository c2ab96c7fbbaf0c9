/* The schematic: the resistor array, and one cell in full, with the deck's names and values. */
#pragma once

#include "circuit/circuit.h"
#include "export/symbols.h"

typedef struct {
    const Circuit *circuit;
    const char *marked; /* the name of a faulty part, or NULL */
    size_t neuron;      /* whose cell is drawn, from 1; 0 takes the most complete */
} Schematic;

/* A Writer of a Schematic. It knows the built-in cells only, and refuses a circuit from other templates. */
bool schematic_write(FILE *stream, const void *schematic, Error *error);

/* cell_drawing.c: draws below `top`, and returns the bottom. */
enum { CELL_DRAWING_WIDTH = 760 };
double cell_draw(const Sheet *sheet, const Circuit *circuit, size_t i, double top);
