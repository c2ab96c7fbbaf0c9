/* What is settled before a circuit is simulated: the duration, the accuracy, the sensitivity. */
#pragma once

#include "circuit/circuit.h"
#include "options/options.h"
#include "reference/survey.h"
#include "spice/transient.h"

typedef struct {
    double tolerance;
    double clear_share; /* an error within this share of the tolerance passes without a finer run */
    bool duration_is_given, real_parts;
    Survey survey;
    double survey_seconds; /* of the clock; they count towards the reference's time limit */
    Transient transient;   /* borrows the survey's output times */
} Plan;

/* What a circuit is held to. */
typedef struct {
    double tolerance; /* in V */
    bool real_parts;
} Criteria;

/* --tol, or else the default for such parts. `drawn` parts have values within their tolerances. */
Criteria criteria_of(const Options *options, CellId parts, bool drawn);

/* Those that the caller states, and else the `known` ones. A network file's tolerances are for its trials. */
PartTolerances tolerances_stated(const Options *options, PartTolerances known);

/* The caller frees the plan, also on failure. */
bool plan_make(const Network *network, const Options *options, Criteria criteria, const Monitor *monitor,
               Plan *plan, Error *error);
void plan_free(Plan *plan);

/* Begins with steps that grow slowly from a nanosecond. Long steps would let ngspice rest on a balance that
 * an op-amp with positive feedback leaves within microseconds. */
bool plan_resolve_fast_growth(Plan *plan, double seconds_per_unit, Error *error);

/* Surveys again, for another duration. */
bool plan_set_duration(Plan *plan, const Network *network, double t_end, Error *error);
