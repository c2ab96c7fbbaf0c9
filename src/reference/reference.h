/* The solution of the equations to a stated accuracy. */
#pragma once

#include "base/monitor.h"
#include "model/network.h"
#include "model/trace.h"
#include "reference/stepper.h"

/* A Stepper with this step tolerance gives the solution again, at any times, without storing it. */
typedef struct {
    double step_tolerance;
    double error_estimate; /* in V, over the whole run */
    double accurate_until; /* when the estimate passed the target; infinite if never */
    size_t evaluations;    /* of the right-hand side, in all */
} Reference;

/* Tightens the steps until the estimate meets `target`, or until tightening no longer can. Fills the
 * planned rows of `samples` and the `track`, which may each be NULL. */
bool reference_solve(const Network *network, double t_end, double target, Deadline deadline,
                     const Monitor *monitor, Trace *samples, Track *track, Reference *reference,
                     Error *error);
