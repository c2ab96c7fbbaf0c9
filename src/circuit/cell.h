/* Template lines, filled in: {names} stand for what differs between neurons and circuits. A line that names
 * something absent is left out. */
#pragma once

#include "base/text.h"
#include "circuit/circuit.h"

enum { LONGEST_PATTERN = 200, MOST_NAMES = 20, LONGEST_CELL_LINE = LONGEST_PATTERN + 64 * MOST_NAMES };

typedef struct {
    char text[LONGEST_CELL_LINE];
    size_t place;  /* its number among the section's lines that are not comments */
    Span comment;  /* the comment lines just above it, not yet filled in */
    ValueId value; /* the first of the cell's values that it names, or VALUE_COUNT */
} CellLine;

typedef struct {
    const Circuit *circuit;
    size_t neuron;
    Span rest;
    size_t place;
} CellReader;

/* `neuron` matters only to SECTION_CELL. */
CellReader cell_reader(const Circuit *circuit, Section section, size_t neuron);
bool cell_next_line(CellReader *reader, CellLine *line);

/* Fills in one line. False if it names something absent. */
bool cell_fill(const Circuit *circuit, size_t neuron, Span pattern, CellLine *line);

/* Cuts the text before the next {name}, and that name, off the pattern. False when no name is left. */
bool cell_next_name(Span *pattern, Span *before, Span *name);

/* The line of the resistor for a non-zero entry of the array. */
void cell_weight_line(const Circuit *circuit, size_t i, size_t j, double siemens, CellLine *line);

/* sections.c: joins and checks the templates that the circuit needs. */
bool sections_load(Circuit *circuit, Error *error);
