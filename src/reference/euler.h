/* Plain Euler with a fixed step, as courses teach it. */
#pragma once

#include "base/monitor.h"
#include "base/random.h"
#include "model/network.h"
#include "model/trace.h"
#include "reference/deadline.h"

/* The steps that cover t_end; a last, partial one counts. */
bool euler_count_steps(double t_end, double dt, size_t *steps, Error *error);

/* Fills the planned rows. A row on a multiple of dt is that iterate exactly; one between two lies on
 * Euler's straight line in u. With `random`, a step is n updates of one randomly chosen neuron each. */
bool euler_run(const Network *network, double dt, Random *random, Deadline deadline, const Monitor *monitor,
               Trace *trace, Error *error);

/* The largest distance in V of the iterates from the solution at `step_tolerance`; 2 if they blow up. */
bool euler_error(const Network *network, double dt, double t_end, double step_tolerance, Deadline deadline,
                 double *largest, Error *error);
