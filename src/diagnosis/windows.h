/* Trajectories as equations for the parameters. Integrated over any window of time, neuron i's equation is
 *
 *     u_i(end) - u_i(start) = sum_j [T_ij/C_i] ∫V_j - [1/(R_i C_i)] ∫u_i
 *                             + [I_i/C_i] ∫1 + [1/C_i] ∫input_i
 *
 * which is linear in the bracketed parameters, and needs no derivative of the data. */
#pragma once

#include "model/network.h"
#include "model/trace.h"

/* What a window holds of each neuron; a sum is the integral over the window.
 * The state x is a state node's volts, or else u as read from the output. */
typedef enum {
    SUM_OUTPUT,
    SUM_STATE,
    SUM_INPUT, /* of the part of the bias that changes with time */
    FIRST_STATE,
    LAST_STATE,
    LAST_OUTPUT,
    PEAK_OUTPUT, /* the largest |g|, where g is the output on the scale from -1 to 1 */
    QUANTITIES
} Quantity;

/* One neuron at one time. */
typedef struct {
    double output, state, input;
} NeuronPoint;

typedef struct {
    const Network *network;
    bool has_states;
    double longest; /* a window ends after this time, or sooner once an output has moved far */
    double *data;   /* [count * (2 + QUANTITIES * n)]: start, end, then the quantities */
    size_t count, capacity;

    double *open;          /* the window being filled */
    double *first_outputs; /* [n], at its start */
    NeuronPoint *last;     /* [n], at its end so far */
    bool running;
} Windows;

/* The caller frees the windows, also on failure. */
bool windows_init(Windows *windows, const Network *network, bool has_states, double longest, Error *error);
void windows_free(Windows *windows);

/* Appends those of another run, and frees them. */
bool windows_take_over(Windows *windows, Windows *run, Error *error);

/* For one run. With state nodes, their volts follow the outputs. */
Sink windows_sink(Windows *windows);

double windows_start(const Windows *windows, size_t k);
double windows_end(const Windows *windows, size_t k);
double windows_value(const Windows *windows, size_t k, Quantity quantity, size_t i);

/* The terms of a regression are the n weights, then these, at n + TERM_LEAK and so on. */
enum { TERM_LEAK, TERM_BIAS, TERM_INPUT, EXTRA_TERMS };

/* Neuron i's equation in each usable window: matrix * parameters = side.
 * Each row is weighted so that its residual is an error in V, at least near the knee. */
typedef struct {
    size_t n, rows, terms; /* terms = n + EXTRA_TERMS */
    double *matrix;        /* [rows * terms] */
    double *side;          /* [rows] */
    double *times;         /* [rows], when each window starts */
    double *intended;      /* [terms], the parameters of the network */
    /* These are 0 without state nodes. */
    double state_volts; /* for u = 1 */
    double shift;       /* u as the output shows it, when the state node is at 0 */
    double curve_error; /* the farthest that an output is from g of its state, in V */
} Regression;

/* The caller frees `matrix`, which holds all four arrays. */
bool windows_regression(const Windows *windows, size_t i, Regression *regression, Error *error);

/* The side of one row, less what these parameters [terms] predict for it. */
double regression_residual(const Regression *regression, size_t row, const double *parameters);
