/* From samples to the means that a board is fitted to. */
#pragma once

#include "captures/board.h"
#include "model/trace.h"

/* Makes the bins of a capture, whose channels, start and release the caller has set. `samples` holds seconds
 * and volts, with this much noise. The caller frees the bins, also on failure. */
bool bins_make(const Board *board, const Trace *samples, double noise_volts, Binned *binned, Error *error);
void bins_free(Binned *binned);

/* How many lie within this span, which counts in times of the first response. */
size_t bins_within(const Board *board, const Binned *binned, double span);
