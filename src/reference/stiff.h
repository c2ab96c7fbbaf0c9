/* Linearly implicit Euler steps for the neurons that are too fast for explicit ones.
 *
 * Such a step h changes the state by d, where (I - h A) d = h f(u) + h^2 b. It can be extrapolated for any A
 * and b. For the stiff neurons, A has the Jacobian's rows and b the derivative of f by time. The rest have
 * zeros, and so stay explicit.
 */
#pragma once

#include "model/network.h"

/* A zeroed value is empty. */
typedef struct {
    const Network *network;
    size_t count;
    size_t *members; /* [count] the stiff neurons */
    double *slopes;  /* [n] dV/du */
    double *drift;   /* [n] that derivative */
    double *scratch; /* [2 n] */
    double *factors; /* of I - h A among the members, for each crossing; only its diagonal if they are many */
    int *pivots;
    size_t factor_capacity, pivot_capacity;
} Stiff;

/* Takes the Jacobian at a state, and chooses the neurons that are faster than `rate`. The caller frees
 * `stiff`, also on failure. */
bool stiff_choose(Stiff *stiff, const Network *network, double time, const double *u, double rate,
                  Error *error);
void stiff_free(Stiff *stiff);

/* What a step with these members costs, in explicit steps. */
double stiff_cost(const Stiff *stiff);

/* Takes the derivative by time over a `span` without a corner. `slope` is f(u) at its start. */
void stiff_follow_time(Stiff *stiff, double time, double span, const double *u, const double *slope);

/* Prepares crossings of `step` in 1, 2, ... `crossings` substeps. */
bool stiff_factor(Stiff *stiff, double step, size_t crossings, Error *error);

/* Turns h f(u) [n] into d, for a substep h of that crossing, from 0. */
void stiff_correct(const Stiff *stiff, size_t crossing, double substep, double *change);
