/* The resistor network, evaluated outside ngspice.
 *
 * It is linear, so each of its terminals has an exact Norton equivalent. If conductances G_ab join
 * terminal a to the terminals b, the current into a is
 *
 *     I_a - G_a v_a,    with  I_a = sum_b G_ab v_b  and  G_a = sum_b G_ab.
 *
 * G_a goes into the deck, as a resistor to ground. I_a comes from an external source. During a step it is
 * predicted by the parabola through the last three time points t0 > t1 > t2, in Newton's form:
 *
 *     I(t) = I[t0] + (t - t0) (I[t0, t1] + (t - t1) I[t0, t1, t2]).
 *
 * That prediction is the only error, and it controls the step.
 */
#pragma once

#include "spice/cuts/cut.h"

enum { COUPLING_HISTORY = 3 };

typedef struct {
    const Cut *cut;
    size_t n;
    double step_tolerance; /* for the error that one step leaves in a state, as in the reference */
    double error_estimate; /* in V */
    double *volts;         /* [ports] at the present point; the caller fills them */
    double *currents;      /* [ports] I_a at the present point */
    size_t known;          /* how many points the prediction rests on */
    double times[2];       /* t0 and t1 */
    double *differences[COUPLING_HISTORY]; /* [ports] each: I[t0], I[t0, t1] and I[t0, t1, t2] */
    double *drift;                         /* [ports] how far each has put its neuron's u off */
    double *states, *last_states;          /* [n] */
} Coupling;

/* The caller frees the coupling, also on failure. */
bool coupling_init(Coupling *coupling, const Cut *cut, size_t n, double reltol, Error *error);
void coupling_free(Coupling *coupling);

/* The currents of a share's sources from now on. */
void coupling_drive(const Coupling *coupling, const Share *share, Drive *drive);

/* At an operating point: takes the currents that follow from its volts, for another. Returns how far they
 * were off, as the most volts that this makes across a port's conductance. */
double coupling_correct_start(Coupling *coupling);

/* At a time point: renews the prediction, and returns the longest next step. */
double coupling_advance(Coupling *coupling, double seconds, const double *outputs);
