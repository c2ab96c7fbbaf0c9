/* The two-state network (Hopfield 1982): a neuron is on when sum_j T_ij V_j + I_i exceeds its threshold. */
#pragma once

#include "model/network.h"
#include "model/trace.h"
#include "reference/deadline.h"

typedef struct {
    const Network *network;   /* its range gives the states, and a neuron starts on if its u(0) > 0 */
    const double *thresholds; /* [n], or NULL for 0 */
    UpdateOrder order;
    uint64_t seed;
    size_t most_sweeps; /* a sweep is n updates, and one unit of time */
    Deadline deadline;
} TwoState;

/* One row for each sweep, until a fixed point, a cycle or the bound. `period` is 1, the cycle's length, or 0.
 */
bool two_state_run(const TwoState *model, Trace *trace, size_t *period, Error *error);

double two_state_energy(const TwoState *model, double time, const double *states);
bool two_state_is_fixed(const TwoState *model, double time, const double *states);
