/* One part that feeds many neurons makes each of them look wrong. */
#pragma once

#include "diagnosis/fit.h"

/* Replaces the faults of weights by that of their inverter, and those of biases by that of their reference,
 * where all that it feeds are off alike. `ratios` is [n * (n + 1)], as from fit_find_faults. */
bool shared_causes_merge(const Network *network, const Allowance *allowance, const double *ratios,
                         Faults *faults, Error *error);
