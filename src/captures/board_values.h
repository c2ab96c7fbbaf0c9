/* The model's parameters in the terms of a diagnosis. */
#pragma once

#include "captures/board.h"
#include "diagnosis/faults.h"

/* The value that is wrong if the parameter is. Its kind is FAULT_UNEXPLAINED for one that is no part's. */
Suspect board_suspect(const Board *board, size_t parameter);

/* The fault of a board whose parameter has this value. */
Fault board_fault(const Board *board, size_t parameter, double value);

/* How far the parameter may go, if it is wrong. */
double board_free_spread(const Board *board, size_t parameter);

/* As in Reach, for a parameter that is a fault beyond this threshold. NaN if it is no value that Reach lists.
 */
double board_reach(const Board *board, size_t parameter, double threshold);

bool board_is_logarithm(const Board *board, size_t parameter);

/* What the parameter multiplies its conductance, its speed or its gain by; 1 for any other. And the reverse.
 */
double board_factor(const Board *board, size_t parameter);
double board_value_for_factor(const Board *board, size_t parameter, double factor);
