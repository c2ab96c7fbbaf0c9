/* Euler steps with Richardson extrapolation and error control (Hairer, Nørsett and Wanner, II.9).
 * Where the equations turn out to be stiff, the steps become linearly implicit (Hairer and Wanner, IV.9). */
#pragma once

#include "model/network.h"
#include "reference/deadline.h"
#include "reference/stiff.h"

enum { STEPPER_KNOTS = 3 };

typedef struct {
    double time;
    double *u, *rate; /* [copies * n] */
} Knot;

/* The knots of a whole run of one copy, after its start. A zeroed value is empty; the caller frees `data`. */
typedef struct {
    double *data; /* [count * (1 + 2 n)] */
    size_t count, capacity;
    bool is_too_long; /* to keep, so it is empty */
} Track;

/* Optionally carries nudged copies of the state (nudges.h) through the very same steps, so that their
 * distance from it is free of the steps' errors. */
typedef struct {
    const Network *network;
    size_t copies;
    double tolerance; /* of one step, in units of V */
    double nudge;     /* in units of V */
    double t_end, peak_gain;
    Deadline deadline;      /* none, unless the caller sets it */
    Track *recording;       /* the same; it gets each knot */
    const Track *replaying; /* the same; its knots spare the steps, if it has any */
    double first_step;
    double step; /* the next one to try */
    size_t steps, accepted, evaluations;
    size_t known;              /* how many knots are valid */
    Knot knots[STEPPER_KNOTS]; /* the latest first */
    Knot trial;
    double *slope; /* [copies * n] f(u) at the latest knot, whose own rate is smoother for a stiff neuron */
    double *trial_slope;
    bool is_implicit;
    Stiff stiff;
    double *states, *outputs, *rates; /* one block of [copies * n] for each Euler sequence */
    double *speeds, *change;          /* [copies * n] each */
    double *times;                    /* of the states that are evaluated together */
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
