/* Holds a trajectory against the equations and the energy theorem, at every one of its own time points.
 * The reference is stepped along beside it, so the trajectory is neither interpolated nor stored. */
#pragma once

#include "model/energy.h"
#include "model/trace.h"
#include "reference/stepper.h"

typedef struct {
    double max, rms, final;
    size_t worst_neuron; /* from 0 */
    double worst_time;
    double signal;       /* the reference's largest distance from the centre of the range */
    double trusted_max;  /* the largest while the reference can be trusted */
    size_t first_neuron; /* the first to leave the tolerance, */
    double first_time;   /* and when; infinite if none does */
} Deviation;

typedef struct {
    bool symmetric;
    bool applies; /* the weights are symmetric, and for some time the inputs and the gain are constant */
    bool lacks_neurons; /* not all were recorded */
    bool partly;        /* at other times they are not */
    bool monotone;      /* no rise that errors of a tenth of the tolerance in the outputs cannot explain */
    double largest_rise, rise_time;
    double initial, final;
} Descent;

/* What is kept of a comparison. The traces share their times: a fixed number of the trajectory's own
 * points, denser at the start, with the last point among them. */
typedef struct {
    Deviation deviation;
    Descent descent;
    Trace observed, expected;
    double *energies; /* of the observed rows */
} Findings;

typedef struct {
    double t_end;
    double tolerance;
    double step_tolerance; /* of the reference */
    double trusted_until;
    double margin;            /* the error in an output that the energy test allows for */
    const Track *track;       /* of the reference, or NULL; borrowed */
    const Network *descended; /* whose energy is judged */
} ComparisonRules;

typedef struct {
    ComparisonRules rules;
    Findings *findings;
    Stepper reference;
    Energy energy;
    double coupling; /* the sum of all |T_ij| */
    double *expected;
    size_t points, next_plan;
    double first_time, last_time, last_square, square_integral;
    double lowest_energy, lowest_bound;
} Comparison;

/* The caller frees the comparison and the findings, also on failure. */
bool comparison_init(Comparison *comparison, const Network *network, const ComparisonRules *rules,
                     Findings *findings, Error *error);
void comparison_free(Comparison *comparison);
void findings_free(Findings *findings);

Sink comparison_sink(Comparison *comparison);

/* False if the trajectory did not reach t_end. */
bool comparison_is_complete(const Comparison *comparison);
