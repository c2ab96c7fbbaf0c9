/* The symbols that a KiCad schematic carries with it. */
#pragma once

#include "export/editors/kicad_text.h"

Symbol kicad_symbol_of(const Part *part);

/* Those that stand for no part of the deck. */
extern const Symbol kicad_opamp, kicad_power_unit, kicad_electrolytic, kicad_power_flag, kicad_test_point;

/* The name in the library. */
Name kicad_library_name(const Symbol *symbol);

/* Of KiCad's standard library, or "" for a part that is only simulated. */
const char *kicad_footprint(const Symbol *symbol);

/* The number on the package of SPICE's pin `pin`. `unit` counts a package's op-amps from 0. */
size_t kicad_pin_number(const Symbol *symbol, size_t pin, size_t unit, size_t opamps_in_package);

/* Each symbol that the drawing uses, and the ground. */
void kicad_write_library(FILE *stream, const Drawing *drawing, size_t opamps_in_package);
