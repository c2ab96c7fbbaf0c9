/* A statement as it stands in one copy of its block, with its slots filled. */
#pragma once

#include "base/number.h"
#include "netlist/netlist.h"

/* A light handle, which is also the cursor of a walk:
 *
 *     for (Part part = parts_of(netlist, BLOCK_CELL, i); part_next(&part);)
 */
typedef struct {
    const Netlist *netlist;
    BlockId block;
    const Statement *statement;
    size_t neuron;
    size_t source;  /* in the array: the neuron that the weight comes from, */
    double siemens; /* and its entry */
    size_t next_statement, next_entry;
} Part;

/* A walk over a block. In the cell it is that of one neuron, and in the array that of the weights into it. */
Part parts_of(const Netlist *netlist, BlockId block, size_t neuron);

/* To the next statement of any kind that is present. */
bool part_next_statement(Part *part);

/* To the next part that is present and not inside a subcircuit. */
bool part_next(Part *part);

/* Whether one of the parts that remain in this walk has a pin on the node. */
bool parts_touch_node(Part walk, const char *node);

/* Every such part: the common ones, the cells', and then the array's. */
typedef bool PartVisitor(void *context, const Part *part, Error *error);
bool parts_visit(const Netlist *netlist, PartVisitor *visit, void *context, Error *error);

/* The first statement of neuron i with that role, even if it is absent there. A weight needs its source j. */
bool part_with_role(const Netlist *netlist, Role role, size_t i, size_t j, Part *part);

Name part_name(const Part *part);
Name part_reference(const Part *part); /* as its schematic has it, where it came from one */
Name part_pin(const Part *part, size_t pin);
Name part_field(const Part *part, Field field);

/* In SI units, with its deviation; NaN where the value is no plain number. */
double part_value(const Part *part);

/* The resistors that it is built of. `second` is 0 where it is one. */
ValuePair part_pair(const Part *part);

/* The name of that second resistor. */
Name part_second_name(const Part *part);

/* See Block. The part must be one of `netlist`, outside the array. */
double part_deviation(const Part *part);
bool part_deviate(Netlist *netlist, const Part *part, double amount, Error *error);

/* Whether it is an instance of the op-amp that --opamp names. */
bool part_is_chosen_opamp(const Part *part);

/* The number behind one of its slots, or NaN. */
double part_slot_number(const Part *part, const Slot *slot);

/* Whether nothing is absent that the field names. */
bool part_has(const Part *part, Field field);

/* A field's text, piece by piece. */
typedef struct {
    const Part *part;
    Field rest;
    size_t next_slot;
    char filling[96];
} Pieces;

bool pieces_next(Pieces *pieces, Span *piece);
