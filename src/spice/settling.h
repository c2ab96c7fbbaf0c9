/* Without an operating point (uic), every op-amp starts from 0 V inside, and takes microseconds to find its
 * output. That is no part of the network's movement, so it is left out of the trajectory. */
#pragma once

#include "model/trace.h"
#include "spice/transient.h"

typedef struct {
    Sink next;
    size_t count; /* of values in a point */
    double until;
    double first_time; /* of the first point that is kept; 0 before it comes */
    double *first;     /* [2 count] its values, and then those of the start */
    bool is_over;
} Settling;

/* The caller frees `first`, also on failure. */
bool settling_init(Settling *settling, const Transient *transient, size_t count, Sink next, Error *error);

/* Passes on a start at t = 0 in place of the first instant. It lies on the line through the next points. */
Sink settling_sink(Settling *settling);
