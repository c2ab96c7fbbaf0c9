/* Trajectories as equations for the parameters. Over any window of time,
 *
 *     u_i(end) - u_i(start) = sum_j (T_ij/C_i) ∫V_j  -  (1/(R_i C_i)) ∫u_i  +  (I_i/C_i) ∫1  +  (1/C_i)
 * ∫input_i
 *
 * which is linear in the bracketed parameters, and needs no derivative of the data.
 */
#pragma once

#include "model/network.h"
#include "model/trace.h"

/* What a window holds of each neuron. The state x is a state node's volts, or else u as read from the output.
 */
typedef enum {
    SUM_OUTPUT,
    SUM_STATE,
    SUM_INPUT, /* integrals */
    FIRST_STATE,
    LAST_STATE,
    LAST_OUTPUT,
    PEAK_OUTPUT, /* the largest |g| */
    QUANTITIES
} Quantity;

/* After the n weights. */
enum { TERM_LEAK, TERM_BIAS, TERM_INPUT, EXTRA_TERMS };

typedef struct {
    const Network *network;
    bool has_states;
    double longest; /* a window ends after this time, or sooner once an output has moved far */
    double *data;   /* [count * (2 + QUANTITIES * n)]: start, end, then the quantities */
    size_t count, capacity;
    double *open,
        *last; /* the window being filled; the last point's outputs, states, inputs and its first outputs */
    bool running;
} Windows;

/* The caller frees the windows, also on failure. */
bool windows_init(Windows *windows, const Network *network, bool has_states, double longest, Error *error);
void windows_free(Windows *windows);

/* For one run. With state nodes, their volts follow the outputs. */
Sink windows_sink(Windows *windows);

double windows_start(const Windows *windows, size_t k);
double windows_end(const Windows *windows, size_t k);
double windows_value(const Windows *windows, size_t k, Quantity quantity, size_t i);

/* Neuron i's equations: matrix [rows * (n + EXTRA_TERMS)] times the parameters is side [rows]. Each row is
 * weighted so that its residual is an error in V, at least near the knee. */
typedef struct {
    size_t rows, terms;
    double *matrix, *side, *times;
    double *intended;   /* [terms] */
    double state_volts; /* for u = 1; 0 without state nodes */
} Regression;

/* The caller frees `matrix`, which holds all four arrays. */
bool windows_regression(const Windows *windows, size_t i, Regression *regression, Error *error);

double regression_residual(const Regression *regression, size_t row, const double *parameters);
