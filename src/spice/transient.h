/* How long and how finely a circuit is simulated. Times are in model units. */
#pragma once

#include "model/network.h"
#include "spice/job.h"

typedef struct {
    Solver solver;
    double tolerance; /* of the check, in V */
    double t_end;
    double first_step, longest_step;
    double reltol;
    const double *output_times; /* ascending times on which a step must end; borrowed */
    size_t output_time_count;
    const double
        *progress_times; /* the same for times with about equal work between them, to measure progress by */
    size_t progress_time_count;
    const Network *network; /* for its inputs' corners; borrowed */
    double timeout_seconds;
    bool with_states; /* the sink gets the state nodes' volts after the outputs */
    Standby *standby; /* or NULL; borrowed */
} Transient;

/* Aims at an error of a tenth of `tolerance` in a network that magnifies errors by `amplification`. */
Transient transient_plan(const Network *network, double t_end, double tolerance, double amplification);

/* Aims at an error `factor` times smaller. False when ngspice can do no better. */
bool transient_refine(Transient *transient, double factor);

/* Gives up two digits of reltol. False when it is already so loose that it cannot be why a run fails. */
bool transient_coarsen(Transient *transient);

/* How soon after the corner at `from` a breakpoint must come, for the first step towards `to` to be accurate.
 */
double transient_after_corner(const Transient *transient, double from, double to);
