/* Cell templates: the lines of one neuron, with {names} for what differs between neurons. A line that
 * names something that the neuron lacks is left out. docs/circuits.md lists the names. */
#pragma once

#include "base/text.h"
#include "circuit/circuit.h"

enum { LONGEST_CELL_LINE = 1000 };

typedef struct {
    char text[LONGEST_CELL_LINE];
    size_t place;  /* its number among the template's lines that are not comments */
    Span comment;  /* the template's comment lines just above it, not yet filled in */
    ValueId value; /* the first value that it names, or VALUE_COUNT */
} CellLine;

typedef struct {
    const Circuit *circuit;
    size_t neuron;
    Span rest;
    size_t place;
} CellReader;

/* Joins and checks the templates that this circuit needs. A file in `folder` replaces its namesake. */
bool cell_template_load(Circuit *circuit, const char *folder, Error *error);

CellReader cell_reader(const Circuit *circuit, size_t neuron);
bool cell_next_line(CellReader *reader, CellLine *line);

/* Fills in one line of the template. False if the neuron lacks something that it names. */
bool cell_fill(const Circuit *circuit, size_t neuron, Span pattern, CellLine *line);
