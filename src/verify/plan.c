#include "verify/plan.h"
#include "base/memory.h"
#include "circuit/cell.h"

#include <math.h>
#include <string.h>

/* The nudge is the least error that the circuit cannot be asked to avoid, in proportion to the tolerance:
 * with ideal parts what ngspice commits at its finest, with real ones an op-amp's offset. */
static double nudge_for(double tolerance, bool real) {
    return fmax(tolerance * (real ? 1e-2 : 1e-3), 1e-11);
}

Criteria criteria_of(const Options *options, CellId parts, bool drawn) {
    const bool real = cell_types[parts]->real;
    drawn |= options->array == ARRAY_CROSSBAR && !options->deck &&
             (options->program_error > 0 || options->stuck > 0 || options->device != DEVICE_NONE);
    return (Criteria){option_number_or(options, OPT_tol, cell_types[drawn ? CELL_REAL : parts]->tolerance),
                      real};
}

PartTolerances tolerances_stated(const Options *options, PartTolerances known) {
    return (PartTolerances){
        option_is_given(options, OPT_resistor_tol) ? options->resistor_tol : known.resistor,
        option_is_given(options, OPT_capacitor_tol) ? options->capacitor_tol : known.capacitor, known.supply,
        known.offset_volts};
}

static bool survey_for(Plan *plan, const Network *network, double t_end, double nudge, const Monitor *monitor,
                       Error *error) {
    const Transient before = plan->transient;
    Survey *survey = &plan->survey;
    survey_free(survey);
    const double began = monitor_clock();
    if (!survey_network(network, t_end, plan->tolerance, nudge,
                        deadline_start(before.timeout_seconds, plan->survey_seconds), monitor, survey, error))
        return false;
    plan->survey_seconds += monitor_clock() - began;
    plan->transient = transient_plan(network, survey->t_end, plan->tolerance, survey->amplification);
    plan->transient.output_times = plan->transient.progress_times = survey->output_times;
    plan->transient.output_time_count = plan->transient.progress_time_count = survey->output_time_count;
    plan->transient.solver = before.solver;
    plan->transient.timeout_seconds = before.timeout_seconds;
    return true;
}

bool plan_make(const Network *network, const Options *options, Criteria criteria, const Monitor *monitor,
               Plan *plan, Error *error) {
    const bool real = criteria.real_parts;
    /* Real parts use up most of their tolerance, and ngspice's share of it is small. */
    *plan = (Plan){.tolerance = criteria.tolerance,
                   .clear_share = real ? 0.9 : 0.5,
                   .real_parts = real,
                   .duration_is_given = option_is_set(options, OPT_t_end),
                   .transient = {.solver = options->solver, .timeout_seconds = options->timeout}};
    return survey_for(plan, network, options->t_end, nudge_for(plan->tolerance, real), monitor, error);
}

bool plan_set_duration(Plan *plan, const Network *network, double t_end, Error *error) {
    return survey_for(plan, network, t_end, plan->survey.nudge, NULL, error);
}

/* Each step is a fiftieth of the time so far. So whatever the rate of growth, it is followed for about 50 of
 * its time constants. */
bool plan_resolve_fast_growth(Plan *plan, double seconds_per_unit, Error *error) {
    static const double FIRST_SECONDS = 1e-9, LAST_SECONDS = 1e-3, RATIO = 1.02;
    Survey *survey = &plan->survey;
    const double first = FIRST_SECONDS / seconds_per_unit;
    const double last = fmin(LAST_SECONDS / seconds_per_unit,
                             survey->output_time_count ? survey->output_times[0] : survey->t_end);
    const size_t count = (size_t)fmax(0, log(last / first) / log(RATIO));
    if (!RESERVE(survey->output_times, survey->output_time_capacity, survey->output_time_count + count + 1,
                 error))
        return false;
    memmove(survey->output_times + count, survey->output_times,
            survey->output_time_count * sizeof *survey->output_times);
    for (size_t k = 0; k < count; k++)
        survey->output_times[k] = first * pow(RATIO, (double)k);
    plan->transient.output_times = survey->output_times;
    plan->transient.progress_times = survey->output_times + count;
    plan->transient.output_time_count = survey->output_time_count += count;
    return true;
}

void plan_free(Plan *plan) {
    survey_free(&plan->survey);
}
