/* How a design would fare as built: the first trials of montecarlo, predicted in place of simulated. */
#pragma once

#include "model/recipe.h"
#include "trials/tolerances.h"
#include "verify/explanation.h"

typedef struct {
    const Options *options;
    const Recipe *recipe;
    const Baseline *baseline;
    const Plan *plan;
    const Circuit *design;  /* literals_prepare has seen it, unless it has a user's templates */
    const Verdict *verdict; /* of the design, or NULL */
} Prospect;

typedef struct {
    size_t trials;
    double yield;      /* by --pass-if */
    double same_state; /* the share that end in the equations' state */
    double departure;  /* the time by which half of the trials have left the tolerance; infinite if they never
                          have */
    CauseId cause;     /* what limits the yield most */
    Tolerances tolerances;
} Forecast;

/* Stops early once more than `most_failures` have failed. Leaves the cause open. */
bool forecast_yield(const Prospect *prospect, size_t trials, size_t most_failures, Forecast *forecast,
                    Error *error);

bool forecast_cause(const Prospect *prospect, Forecast *forecast, Error *error);

/* Both, with as many trials as take no longer than the verdict did. */
bool forecast_beside_check(const Prospect *prospect, Forecast *forecast, Error *error);
