#include "verify/plan.h"

#include <math.h>

/* The nudge is the least error that the circuit cannot be asked to avoid: what ngspice still commits at
 * its finest. It grows with the tolerance, so that "sensitive" always means a gain of 10,000 or more. */
static double nudge_for(double tolerance) {
    return fmax(tolerance * 1e-4, 1e-11);
}

double plan_tolerance(const Settings *settings) {
    return settings_number_or(settings, OPT_TOL, 1e-3);
}

bool plan_make(const Network *network, const Settings *settings, const Monitor *monitor, Plan *plan,
               Error *error) {
    *plan = (Plan){.tolerance = plan_tolerance(settings)};
    Survey *survey = &plan->survey;
    if (!survey_network(network, settings_number(settings, OPT_T_END), plan->tolerance,
                        nudge_for(plan->tolerance), monitor, survey, error))
        return false;
    plan->transient = transient_plan(network, survey->t_end, plan->tolerance, survey->amplification);
    plan->transient.landmarks = survey->landmarks;
    plan->transient.landmark_count = survey->landmark_count;
    plan->transient.timeout_seconds = settings_number(settings, OPT_TIMEOUT);
    return true;
}

void plan_free(Plan *plan) {
    survey_free(&plan->survey);
}
