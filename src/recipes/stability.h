/* How well a memory holds its patterns. */
#pragma once

#include "base/monitor.h"
#include "model/network.h"
#include "model/recipe.h"
#include "reference/deadline.h"

/* From -1 to 1. */
double pattern_overlap(const Patterns *patterns, size_t first, size_t second);

typedef struct {
    size_t lost_pixels; /* wrong or undecided after the graded network has settled from the clean pattern */
    bool fades;         /* it went to 0: the gain is too low for any memory */
    bool two_state;     /* the pattern is a fixed point of the two-state network */
} Stability;

/* Fills stabilities [patterns->count].
 * The two-state test is not enough, because the arctan saturates slowly. */
bool memory_stability(const Network *network, const Patterns *patterns, Deadline deadline,
                      const Monitor *monitor, Stability *stabilities, Error *error);
