/* What a circuit will do, from the equations of its part values. That takes a few thousandths of ngspice's
 * time, so it can try many circuits. No verdict rests on it. */
#pragma once

#include "circuit/circuit.h"
#include "verify/check.h"

typedef enum {
    PREDICT_ROUGHLY, /* to a few hundredths of the tolerance */
    PREDICT_FINELY,  /* well enough for the difference that one part makes */
} Precision;

/* The intended trajectory, at times that are close where it moves. A zeroed value is empty. */
typedef struct {
    const Network *network; /* borrowed */
    Precision precision;
    double tolerance;
    double timeout_seconds; /* of each solution */
    Trace expected;
    size_t time_capacity, output_capacity;
    double signal; /* its largest distance from the centre of the range */
} Baseline;

/* The caller frees the baseline, also on failure. */
bool baseline_make(const Network *network, const Plan *plan, double t_end, Precision precision,
                   Baseline *baseline, Error *error);
void baseline_free(Baseline *baseline);

/* The count of its outputs at all its times. */
size_t baseline_size(const Baseline *baseline);

/* The count of its outputs up to the first row after `time`. */
size_t baseline_size_until(const Baseline *baseline, double time);

/* Fills outputs [baseline_size]. `evaluations` may be NULL, and else gets the count of the rates that were
 * computed. */
bool predict(const Baseline *baseline, const Circuit *circuit, double *outputs, size_t *evaluations,
             Error *error);

/* Fills outputs [baseline_size] with those that the check simulated. */
void baseline_take_observed(const Baseline *baseline, const Verdict *verdict, double *outputs);
