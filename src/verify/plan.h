/* What is settled before a circuit is simulated: the duration, the accuracy, the sensitivity. */
#pragma once

#include "options/settings.h"
#include "reference/survey.h"
#include "spice/transient.h"

typedef struct {
    double tolerance;
    double clear_share; /* an error within this share of the tolerance passes without a finer run */
    bool duration_is_given;
    Survey survey;
    double survey_seconds; /* of the clock; they count towards the reference's time limit */
    Transient transient;   /* borrows the survey's landmarks */
} Plan;

double plan_tolerance(const Settings *settings);

/* The caller frees the plan, also on failure. */
bool plan_make(const Network *network, const Settings *settings, const Monitor *monitor, Plan *plan,
               Error *error);
void plan_free(Plan *plan);

/* Surveys again, for another duration. */
bool plan_set_duration(Plan *plan, const Network *network, double t_end, Error *error);
