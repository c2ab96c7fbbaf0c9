/* The loops of one step of an ensemble. Each runs over the neurons, and within a neuron over the lanes. */
#pragma once

#include "reference/ensemble.h"

typedef float Lanes[LANES];

/* [n] each. */
typedef struct {
    Lanes *u, *s;
    Lanes *slope;                  /* du/dt, without the noise and the inputs */
    Lanes *noise_now, *noise_next; /* R_i times the samples on either side of the present time */
} LaneState;

/* What each lane does in the next step. */
typedef struct {
    Lanes step;
    Lanes noise_share;     /* how far the middle of the step is from one sample to the next */
    int32_t is_due[LANES]; /* the lane has come to noise_next, and draws another, */
    uint32_t key[LANES];   /* with this key */
    Lanes strength;        /* and this strength */
} LaneMove;

/* Sets s from u. */
void lanes_shape(const Ensemble *ensemble, const Lanes gain, const LaneState *state);

/* Renews the slopes. For each lane, `change` is the sum over the neurons of (change of the slope / (floor +
 * |u|))^2. */
void lanes_slopes(const Ensemble *ensemble, const Lanes floor, const LaneState *state, Lanes change);

void lanes_advance(const Ensemble *ensemble, const LaneMove *move, const LaneState *state);
