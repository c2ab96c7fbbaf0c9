/* The choices behind a circuit, as JSON. */
#pragma once

#include "circuit/circuit.h"
#include "formats/json.h"

json_t *design_json(const Circuit *circuit);
