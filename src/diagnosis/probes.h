/* Running a circuit from many starts, on all cores. */
#pragma once

#include "diagnosis/diagnosis.h"

size_t probes_needed(const Network *network);

/* The windows of all runs, in an order that does not depend on the cores. The caller frees them, also on
 * failure. */
bool probes_run(const Network *network, const Probed *probed, const Plan *plan, const Monitor *monitor,
                Windows *windows, Error *error);
