/* The schematic: the resistor array, one cell in full and the sources, with the deck's names and values. */
#pragma once

#include "circuit/circuit.h"
#include "diagnosis/faults.h"

typedef struct {
    const Circuit *circuit;
    const Fault
        *fault; /* whose part is marked, and whose neuron is drawn; NULL takes the most complete cell */
} Schematic;

/* False if a template has too many parts, or one with too many pins. */
bool schematic_can_show(const Circuit *circuit);

/* A Writer of a Schematic, as SVG. */
bool schematic_write(FILE *stream, const void *schematic, Error *error);
