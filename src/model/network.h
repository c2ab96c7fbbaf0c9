/* Hopfield's graded network, in model units:  C_i du_i/dt = sum_j T_ij V_j - u_i/R_i + I_i,  V = g(u). */
#pragma once

#include "model/transfer.h"
#include "model/weights.h"

typedef struct {
    const char *name; /* one plain line; borrowed */
    size_t n;
    const Weights *weights; /* borrowed */
    Transfer transfer;
    double *resistance;  /* [n] */
    double *capacitance; /* [n] */
    double *bias;        /* [n] */
    double *start;       /* [n] u(0) */
} Network;

/* With R = C = 1, no bias, Hopfield's arctan and u(0) = 0. */
bool network_init(Network *network, const char *name, const Weights *weights, Error *error);
void network_free(Network *network);

/* du/dt for `count` states that follow one another, each at its own time. `outputs` receives their V. */
void network_rates(const Network *network, size_t count, const double *times, const double *u,
                   double *outputs, double *rates);

void network_outputs(const Network *network, double time, const double *u, double *outputs);

/* R_i (sum_j |T_ij| + |I_i|): the drive cannot push |u_i| past it. */
double network_drive(const Network *network, size_t i);

/* The largest |u_i| that the run can reach. */
double network_reach(const Network *network, size_t i);

/* The longest R_i C_i. */
double network_slowest_time(const Network *network);

/* A bound on the magnitude of the Jacobian's eigenvalues, per unit of time. */
double network_fastest_rate(const Network *network);
