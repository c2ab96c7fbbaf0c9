/* Measuring the user's amplifier in ngspice. */
#pragma once

#include "circuit/own_cell.h"

/* Loads --cell, and fills in its curve, its loads and its lag. The caller frees it, also on failure. */
bool cell_test_run(const Options *options, const Monitor *monitor, OwnCell *cell, Error *error);
