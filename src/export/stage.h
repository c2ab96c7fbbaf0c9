/* Drawing one stage of a cell: the parts of one template, and of those that stand beside it.
 *
 * The template says where the parts stand, and along which line each net's wire runs. The wires themselves
 * follow from the netlist: every pin on that net is joined to the line at a right angle. Any other pin gets
 * its net's name. So a template cannot draw a connection that the deck lacks. */
#pragma once

#include "circuit/circuit.h"
#include "export/drawing.h"

/* The statements first to last - 1 of a block, in one copy. */
typedef struct {
    const Circuit *circuit;
    BlockId block;
    size_t neuron, first, last;
} Stage;

/* The stage that begins at `stage->first`: sets its end. */
void stage_find_end(Stage *stage);

bool stage_next_part(const Stage *stage, Part *part);

/* The items that are the terminals by which the signal enters and leaves, or SIZE_MAX. */
typedef struct {
    size_t in, out;
} Ports;

/* Draws the parts that stand in place, as the template says. Draws nothing if a part has no place there, or
 * if the picture would mislead. `obstacle` then says which, unless the template gives no places at all. */
bool stage_draw(Drawing *drawing, const Stage *stage, Ports *ports, Name *obstacle, Error *error);

/* A part alone, with its net's name at each pin. */
void stage_draw_alone(Drawing *drawing, const Circuit *circuit, const Part *part);

/* A resistor that is made of two is one symbol in a picture, but two in an editor. The second begins this far
 * on. */
enum { SECOND_RESISTOR_AT = 80 };
bool part_is_drawn_as_two(const Style *style, const Part *part);

/* Its symbol, label and pins. */
void part_draw(Drawing *drawing, const Circuit *circuit, const Part *part, Item place);
