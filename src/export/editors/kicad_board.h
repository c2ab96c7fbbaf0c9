/* What a board needs beside the deck's parts: each package's power pins and decoupling, and test points. */
#pragma once

#include "export/editors/kicad_library.h"

size_t kicad_opamps_in_package(const Circuit *circuit);

/* The deck's capacitors across the rails are left out of the common parts, since they are drawn here. */
Standing kicad_standing(const Part *part);

/* Adds them below the main drawing. A package's spare op-amp is the last op-amp there. */
bool kicad_add_board_parts(Sheets *sheets, const Circuit *circuit, Error *error);
