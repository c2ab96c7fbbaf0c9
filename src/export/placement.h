/* The lines of a template that tell the schematic where things stand. docs/circuits.md describes them. */
#pragma once

#include "export/symbols.h"

typedef enum { PLACE_PART, PLACE_WIRE, PLACE_IN, PLACE_OUT, PLACE_BESIDE } PlacementKind;

typedef struct {
    PlacementKind kind;
    Name name; /* of the part or the net */
    Point at;
    Facing facing; /* of a wire: FACING_RIGHT for one that runs across, FACING_DOWN for an upright one */
} Placement;

bool is_placement(const Statement *statement);
bool placement_read(const Part *line, Placement *placement, Error *error);
