/* The real cell's own columns, for its design and for its equations. */
#pragma once

#include "circuit/values.h"

/* All in ohms. */
enum {
    VALUE_FEEDBACK = COMMON_VALUES,
    VALUE_INVERTER_INPUT,
    VALUE_INVERTER_FEEDBACK,
    VALUE_LEVEL_INPUT,
    VALUE_LEVEL_REFERENCE,
    VALUE_BRANCHES
};

/* Each branch has these four. A pair has only the first. */
enum { UPPER_FEED, UPPER_RAIL, LOWER_FEED, LOWER_RAIL, BRANCH_VALUES };
