/* The check of an experiment: each capture is held against the equations, and the worst gives the verdict. */
#pragma once

#include "captures/board_fit.h"
#include "diagnosis/faults.h"

/* A bench has such parts, unless the user says otherwise. */
static const PartTolerances BENCH_TOLERANCES = {0.05, 0.1, 0, 0};

typedef struct {
    Outcome outcome;
    Doubt doubt;
    double error;           /* the largest, in V */
    double release_seconds; /* that it was judged by, */
    double fitted_seconds;  /* and that fits best; NaN without a fit */
} CaptureResult;

/* It borrows from itself, so it must not be moved. A zeroed value is empty. */
typedef struct {
    Experiment experiment;
    CellId parts;
    PartTolerances tolerances;
    Scales scales;          /* that the captures were judged by */
    Scales fitted;          /* that fit best; zeroed without a fit */
    bool has_auto;          /* some of the scales, or the releases, were to be fitted */
    bool misfits;           /* those that were given fit far worse */
    CaptureResult *results; /* [captures] */
    size_t worst;
    Network network; /* with the worst capture's start; borrows */
    BoardFit fit;
} Measurement;

/* Reads the records. The caller frees the measurement, also on failure. */
bool measurement_read(const Network *network, const Options *options, const Monitor *monitor,
                      Measurement *measurement, Error *error);
void measurement_free(Measurement *measurement);

/* The plan and the verdict are those of the worst capture. With --diagnose this also finds the faults. The
 * caller frees all three, also on failure. */
bool measurement_check(const Network *network, const Options *options, const Monitor *monitor,
                       Measurement *measurement, Plan *plan, Verdict *verdict, Faults *faults, Error *error);

static inline const Capture *measurement_worst(const Measurement *measurement) {
    return &measurement->experiment.captures[measurement->worst];
}
