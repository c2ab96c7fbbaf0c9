/* The names that templates can use. docs/circuits.md lists them. */
#pragma once

#include "circuit/circuit.h"

/* What a column of the circuit's values is. */
Column vocabulary_column(const CellType *cell, size_t column);

/* Gives the netlist of a designed circuit its placeholders. */
bool vocabulary_define(Circuit *circuit, Error *error);

/* Once the templates are read: the array ends on the cell's {junction} if it has one, and else on its summing
 * node. */
void vocabulary_settle_junction(Circuit *circuit);

/* Sets the numbers that all neurons share, once the templates are read. */
void vocabulary_set_shared(Circuit *circuit);

/* The node of neuron i on which g(u) stands before any level shift. */
Name vocabulary_shaped_node(const Circuit *circuit, size_t i);
