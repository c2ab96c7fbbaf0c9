/* Many starts of one network, side by side in vector registers, by Euler's method in single precision.
 *
 * It is made to find where starts end, and is far coarser than the reference. Each lane has its own time,
 * step and noise. So a start's result does not depend on which others run beside it. */
#pragma once

#include "model/network.h"
#include "reference/deadline.h"

enum { LANES = 16 };

/* The equations as  du/dt = rate (sum_j weight_ij s_j + bias - u),  where s = shape(gain u) goes from -1
 * to 1. It does not change once it is made, so threads can share it. A zeroed value is empty. */
typedef struct {
    const Network *network; /* borrowed; its inputs must not hold the noise */
    double t_end;
    double first_step, longest_step;   /* equal for fixed steps */
    float *weights;                    /* in the order of the network's */
    float *bias, *rate, *noise_factor; /* [n] each */
} Ensemble;

/* That it ever takes by itself. */
double ensemble_longest_step(const Network *network);

/* `dt` is 0 for steps that follow the error. The caller frees it, also on failure. */
bool ensemble_init(Ensemble *ensemble, const Network *network, double t_end, double dt, Error *error);
void ensemble_free(Ensemble *ensemble);

typedef struct {
    double *u;     /* [n] the start, and afterwards the last state */
    uint64_t seed; /* of its noise */
    size_t steps;  /* that it took */
} Member;

/* For at most LANES members. */
bool ensemble_run(const Ensemble *ensemble, size_t count, Member *members, Deadline deadline, Error *error);
