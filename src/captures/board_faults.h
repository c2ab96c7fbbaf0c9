/* Naming the wrong part of a board from its captures. */
#pragma once

#include "captures/board_fit.h"
#include "diagnosis/faults.h"

/* Frees one parameter of the fit after another, while one is beyond what a sound board may have. The fit ends
 * as that of the faulty board. */
bool board_find_faults(BoardFit *fit, const Monitor *monitor, Faults *faults, Error *error);

/* An output that is stuck or far too small or large; or two that move as one. */
typedef enum { SYMPTOM_STUCK, SYMPTOM_SHORT } Symptom;

/* board_symptoms.c. The board's parameters end as 0. */
bool board_find_symptoms(BoardFit *fit, Symptom symptom, Faults *faults, Error *error);

/* What may have gone wrong in taking the captures: the start of one, or the channels' gains and offsets. */
typedef enum { SLIP_START, SLIP_CHANNELS, SLIP_COUNT } Slip;

/* board_slips.c: fits the board anew with room for that slip, in this capture if it is of the start.
 * `happened` tells whether the fit is then good and makes much use of the room, and `fault` says how. */
bool board_try_slip(BoardFit *fit, Slip slip, size_t capture, bool *happened, Fault *fault, Error *error);

/* Whether the fit as it is has some start or channel far off. */
bool board_hints_at_slip(const BoardFit *fit);
