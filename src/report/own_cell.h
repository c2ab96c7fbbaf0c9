/* What was measured of the user's amplifier. */
#pragma once

#include "circuit/circuit.h"
#include "formats/json.h"
#include "spice/readings.h"

void own_cell_write_lines(FILE *stream, const Circuit *circuit, const Simulation *simulation);
json_t *own_cell_json(const Circuit *circuit);
