/* Hopfield's graded network, in model units:  C_i du_i/dt = sum_j T_ij V_j - u_i/R_i + I_i,  V = g(u). */
#pragma once

#include "model/curves.h"
#include "model/noise.h"
#include "model/transfer.h"
#include "model/waveform.h"
#include "model/weights.h"

/* The gain goes geometrically from the transfer's to `final_gain`, and then stays. Zeroed for none. */
typedef struct {
    double final_gain, duration;
} Ramp;

/* Once made, it never changes. A variant is a copy that borrows all but what differs. */
typedef struct {
    const char *name; /* one plain line; borrowed */
    size_t n;
    const Weights *weights; /* borrowed */
    Transfer transfer;
    const double *resistance;  /* [n] */
    const double *capacitance; /* [n] */
    const double *bias;        /* [n] */
    const double *start;       /* [n] u(0) */
    Ramp ramp;
    const Waveform *inputs; /* [n] added to the bias; NULL if nothing changes */
    const double *breaks;   /* ascending times after 0 at which an input or the gain has a corner */
    size_t break_count;
    Noise noise;
    const Curves *curves; /* NULL, or what stands for g at the highest gain; borrowed */
    const double
        *lateral; /* NULL, or [n * n] conductances by which each u adds to the others' currents; borrowed */
} Network;

/* Frees the arrays, so it is not for a copy that borrows them. */
void network_free(Network *network);

/* Frees what a variant does not share with its original. */
void network_free_variant(Network *variant, const Network *original);

Network network_starting_at(const Network *network, const double *start);

/* The first break after `time`, or infinity; the last of all, or 0. */
double network_next_break(const Network *network, double time);
double network_last_break(const Network *network);

/* True if there is no noise, and the inputs and the gain are the same at two times with no break between. */
bool network_is_steady(const Network *network, double from, double to);

Transfer network_transfer_at(const Network *network, double time);
double network_bias_at(const Network *network, size_t i, double time);
double network_peak_gain(const Network *network);

/* du/dt for `count` states that follow one another, each at its own time. `outputs` receives their V. */
void network_rates(const Network *network, size_t count, const double *times, const double *u,
                   double *outputs, double *rates);

void network_outputs(const Network *network, double time, const double *u, double *outputs);

/* R_i (sum_j |T_ij| + |I_i| + the input's peak): the drive cannot push |u_i| past it. */
double network_drive(const Network *network, size_t i);

/* The largest |u_i| that the run can reach. */
double network_reach(const Network *network, size_t i);

/* The longest R_i C_i, and the shortest. */
double network_slowest_time(const Network *network);
double network_shortest_time(const Network *network);

/* Whether some R_i C_i is below a thousandth of the longest. */
bool network_has_fast_neurons(const Network *network);

/* A bound on the magnitude of the Jacobian's eigenvalues, per unit of time. */
double network_fastest_rate(const Network *network);

/* Tells starts apart, to six digits. */
uint64_t network_start_checksum(const Network *network);
