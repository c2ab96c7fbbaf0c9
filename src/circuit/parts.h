/* The parts of a circuit, one by one, from the very lines that its deck is written from. */
#pragma once

#include "circuit/cell.h"

typedef struct {
    Span name;     /* its first letter is its kind */
    Span value;    /* all that follows its nodes */
    Span output;   /* its last node */
    double number; /* the value, or NaN where that is not a plain number */
} Part;

typedef bool PartVisitor(void *context, const Part *part, Error *error);

/* False for a line that is not an element. */
bool part_of_line(const char *line, Part *part);

bool parts_visit_section(const Circuit *circuit, Section section, size_t neuron, PartVisitor *visit,
                         void *context, Error *error);

/* The common parts, the cells', then the array's. */
bool parts_visit(const Circuit *circuit, PartVisitor *visit, void *context, Error *error);
