/* A placed symbol in a KiCad schematic, with the fields that its simulator and its board need. */
#pragma once

#include "export/editors/kicad_library.h"

/* One file being written. The counts go on from one file to the next. */
typedef struct {
    FILE *stream;
    const Circuit *circuit;
    char sheet_path[100]; /* the UUIDs from the root to this sheet */
    size_t opamps, packages, grounds;
    Error *error;
} KicadWriting;

/* A Style's label. */
bool kicad_label(const Circuit *circuit, Item *item);

bool kicad_write_part(KicadWriting *writing, const Item *item);
void kicad_write_ground(KicadWriting *writing, Point at, Facing facing);

/* The subcircuit that the symbol of a package with two op-amps stands for, or "". */
const char *kicad_package_model(const Circuit *circuit);
