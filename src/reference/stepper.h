/* Euler steps with Richardson extrapolation and error control (Hairer, Nørsett and Wanner, II.9). */
#pragma once

#include "model/network.h"
#include "reference/deadline.h"

enum { STEPPER_KNOTS = 3 };

typedef struct {
    double time;
    double *u, *rate; /* [copies * n] */
} Knot;

/* Optionally carries a second, nudged copy of the state through the very same steps, so that the difference
 * of the two is free of the steps' errors. The nudge moves the start, and changes each neuron's speed by up
 * to a fifth of it: a network that forgets its start can still magnify what happens later. */
typedef struct {
    const Network *network;
    size_t copies;
    double tolerance; /* of one step, in units of V */
    double nudge;     /* in units of V */
    double t_end, peak_gain;
    Deadline deadline; /* none, unless the caller sets it */
    double step;       /* the next one to try */
    size_t steps, evaluations;
    size_t known;              /* how many knots are valid */
    Knot knots[STEPPER_KNOTS]; /* the latest first */
    Knot trial;
    double *states, *outputs, *rates; /* one block of [copies * n] for each Euler sequence */
    double *nudges;                   /* [n] */
    double *storage;
} Stepper;

/* A nudge of 0 means one copy. The caller frees the stepper, also on failure. */
bool stepper_init(Stepper *stepper, const Network *network, double tolerance, double nudge, double t_end,
                  Error *error);
void stepper_free(Stepper *stepper);

static inline double stepper_time(const Stepper *stepper) {
    return stepper->knots[0].time;
}

bool stepper_advance(Stepper *stepper, Error *error);

/* u [copies * n] at a time within the last step. */
void stepper_interpolate(const Stepper *stepper, double time, double *u);

/* V [n] at `time`, stepping on as far as needed. Times must not decrease from call to call. */
bool stepper_outputs(Stepper *stepper, double time, double *outputs, Error *error);
