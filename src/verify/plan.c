#include "verify/plan.h"
#include "circuit/circuit.h"

#include <math.h>

/* The nudge is the least error that the circuit cannot be asked to avoid, in proportion to the tolerance:
 * with ideal parts what ngspice commits at its finest, with real ones an op-amp's offset. */
static double nudge_for(double tolerance, bool real) {
    return fmax(tolerance * (real ? 1e-2 : 1e-3), 1e-11);
}

double plan_tolerance(const Settings *settings) {
    return settings_number_or(settings, OPT_TOL, circuit_wants_real_parts(settings) ? 0.1 : 1e-3);
}

bool plan_make(const Network *network, const Settings *settings, const Monitor *monitor, Plan *plan,
               Error *error) {
    const bool real = circuit_wants_real_parts(settings);
    /* Real parts use up most of their tolerance, and ngspice's share of it is small. */
    *plan = (Plan){.tolerance = plan_tolerance(settings), .clear_share = real ? 0.9 : 0.5};
    Survey *survey = &plan->survey;
    if (!survey_network(network, settings_number(settings, OPT_T_END), plan->tolerance,
                        nudge_for(plan->tolerance, real), monitor, survey, error))
        return false;
    plan->transient = transient_plan(network, survey->t_end, plan->tolerance, survey->amplification);
    plan->transient.solver = (Solver)settings_choice(settings, OPT_SOLVER);
    plan->transient.landmarks = survey->landmarks;
    plan->transient.landmark_count = survey->landmark_count;
    plan->transient.timeout_seconds = settings_number(settings, OPT_TIMEOUT);
    return true;
}

void plan_free(Plan *plan) {
    survey_free(&plan->survey);
}
