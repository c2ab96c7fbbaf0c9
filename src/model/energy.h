/* E = -1/2 sum T_ij V_i V_j + sum (1/R_i) integral of g^-1 - sum I_i V_i   (Hopfield 1984, eq. 7) */
#pragma once

#include "model/network.h"

/* The integral is singular at the ends of the arctan's range, and a circuit can overshoot them. So past
 * the largest output that the equations can reach, the integral goes on along its tangent: E is exact on
 * every solution, and finite everywhere. */
typedef struct {
    const Network *network;
    double *reach; /* [n] the largest |u_i| */
    double *field; /* [n] T V of the last state */
} Energy;

bool energy_init(Energy *energy, const Network *network, Error *error);
void energy_free(Energy *energy);

/* Makes E exact for outputs of any size within the range, as plain Euler's overshoots need. */
void energy_lift_reach(Energy *energy);

double energy_at(Energy *energy, double time, const double *v);

/* E, and how far errors of up to `margin` in each output could lower or raise it. */
typedef struct {
    double value, low, high;
} EnergyBand;

/* `coupling` is the sum of all |T_ij|. */
EnergyBand energy_band(Energy *energy, double time, const double *v, double margin, double coupling);
