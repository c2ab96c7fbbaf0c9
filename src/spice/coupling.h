/* The resistor array, evaluated outside ngspice.
 *
 * The array is linear, so each of its terminals has an exact Norton equivalent. If conductances G_ab join
 * terminal a to the terminals b, the current into a is
 *
 *     I_a - G_a v_a,    with  I_a = sum_b G_ab v_b  and  G_a = sum_b G_ab.
 *
 * G_a goes into the deck, as a resistor to ground. I_a comes from an external source. During a step it is
 * predicted by the parabola through the last three time points t0 > t1 > t2, in Newton's form:
 *
 *     I(t) = I[t0] + (t - t0) (I[t0, t1] + (t - t1) I[t0, t1, t2]).
 *
 * That prediction is the only error, and it controls the step. The conductances are those of the netlist.
 */
#pragma once

#include "circuit/circuit.h"
#include "spice/readings.h"

enum { COUPLING_HISTORY = 3 };

/* A vector of NODE_COUNT n holds the value for node k of neuron i at k n + i. */
typedef struct {
    const Circuit *circuit;
    NodeList fed;          /* the terminals that get a source; ideal outputs need none */
    double step_tolerance; /* for the error that one step leaves in a state, as in the reference */
    double error_estimate; /* in V */
    double *siemens;       /* [NODE_COUNT n] G_a */
    double *volts;         /* [NODE_COUNT n] at the present point */
    double *currents;      /* [NODE_COUNT n] I_a at the present point */
    size_t known;          /* how many points the prediction rests on */
    double times[2];       /* t0 and t1 */
    double *differences[COUPLING_HISTORY]; /* [NODE_COUNT n] each: I[t0], I[t0, t1] and I[t0, t1, t2] */
    double *leaks;                         /* [n] siemens */
    double *drift;                         /* [n] how far each u is off */
    double *last_states;                   /* [n] */
} Coupling;

/* The nodes whose voltages it needs. */
NodeList coupling_probed_nodes(void);

/* The caller frees the coupling, also on failure. */
bool coupling_init(Coupling *coupling, const Circuit *circuit, const Transient *transient, Error *error);
void coupling_free(Coupling *coupling);

/* For the neurons first to last - 1: how many sources they have, the lines that stand in for the array, and
 * the sources' currents from now on. */
size_t coupling_sources(const Coupling *coupling, size_t first, size_t last);
void coupling_write(FILE *stream, const Coupling *coupling, size_t first, size_t last);
void coupling_drive(const Coupling *coupling, size_t first, size_t last, Drive *drive);

/* Takes the voltages of some cells at the present point. */
void coupling_add(Coupling *coupling, const Probes *probes, const double *values);

/* Once all are in: renews the prediction, and returns the longest next step. */
double coupling_advance(Coupling *coupling, double seconds);
