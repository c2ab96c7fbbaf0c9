/* The parts list, grouped by value. */
#pragma once

#include "circuit/circuit.h"

typedef struct {
    const char *kind;
    char value[72];  /* as in the deck */
    char label[128]; /* for people: "4.7 kΩ" */
    size_t quantity;
    const char *references; /* separated by spaces */
} PartsRow;

typedef void PartsRowVisitor(void *context, const PartsRow *row);

bool parts_list_visit(const Circuit *circuit, PartsRowVisitor *visit, void *context, Error *error);

/* A Writer of a Circuit: quantity,part,value,label,references. */
bool parts_list_write_csv(FILE *stream, const void *circuit, Error *error);
