/* The resistor array, evaluated outside ngspice.
 *
 * The array is linear, so each of its terminals has an exact Norton equivalent: the sum of its conductances
 * to ground, and the current that the other terminals would drive into it at 0 V. The conductances go into
 * the deck. The currents come from external sources, extrapolated from the accepted time points; that
 * extrapolation is the only error, and it controls the step. Everything is read from the Circuit's resistors.
 */
#pragma once

#include "spice/readings.h"

enum { COUPLING_HISTORY = 3 };

/* Vectors hold a bank of n after another, in the order of Bank. */
typedef struct {
    const Circuit *circuit;
    Bank first_fed;        /* the banks from here to BANK_SUMMING get a current; ideal outputs need none */
    double step_tolerance; /* for the error that one step leaves in a state, as in the reference */
    double error_estimate; /* in V */
    double *siemens;       /* [3 n] */
    double *volts;         /* [4 n] at the present point */
    size_t known;          /* how many points the prediction rests on */
    double times[2];       /* the latest first */
    double *differences[COUPLING_HISTORY]; /* [3 n] each: Newton's divided differences of the currents */
    double *currents;                      /* [3 n] */
    double *drift;                         /* [n] how far each u is off */
    double *last_states;                   /* [n] */
} Coupling;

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
