/* Naming the wrong part of a board from its captures. */
#pragma once

#include "captures/board_fit.h"
#include "diagnosis/faults.h"

/* Frees one parameter of the fit after another, while one is beyond what a sound board may have. The fit ends
 * as that of the faulty board. */
bool board_find_faults(BoardFit *fit, const Monitor *monitor, Faults *faults, Error *error);

/* board_symptoms.c: outputs that are stuck, or that move as one. The board's parameters end as 0. */
bool board_find_symptoms(BoardFit *fit, Faults *faults, Error *error);
