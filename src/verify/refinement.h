/* A design of real parts that would miss the tolerance gets more parts: two resistors for one, and more
 * diodes. */
#pragma once

#include "circuit/circuit.h"
#include "verify/plan.h"

/* Replaces the circuit by the plainest such design that is predicted to be well within the tolerance, or else
 * by the best. Then warns of its impractical values. */
bool refine_design(const Network *network, const Plan *plan, const Monitor *monitor, Circuit *circuit,
                   Error *error);
