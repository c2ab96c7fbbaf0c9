#include "trials/forecast.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/parallel.h"
#include "trials/specimen.h"
#include "trials/trial.h"

#include <math.h>

enum { FEWEST_TRIALS = 16, MOST_TRIALS = 100, TRIALS_FOR_EACH_CAUSE = 12 /* one in so many */ };

/* Another start may take longer to settle than the network's own. */
static const double ROOM_TO_SETTLE = 1.5;

/* What ngspice shows beyond the prediction. */
typedef struct {
    double *outputs; /* [baseline_size] the difference, or all 0 */
    double largest;  /* where it is no mere error of the prediction; else 0 */
    size_t evaluations;
} Residual;

static bool find_residual(const Prospect *prospect, Residual *residual, Error *error) {
    const size_t size = baseline_size(prospect->baseline);
    double *predicted = NULL;
    *residual = (Residual){0};
    const bool ok = ALLOCATE(residual->outputs, size, error) && ALLOCATE(predicted, size, error) &&
                    predict(prospect->baseline, prospect->design, predicted, &residual->evaluations, error);
    if (ok && prospect->verdict) {
        baseline_take_observed(prospect->baseline, prospect->verdict, residual->outputs);
        /* Unless the circuit has a cause for it, a large difference only shows that this start is sensitive.
         */
        if (prospect->design->is_lagging ||
            explain_unpredicted(prospect->design, prospect->verdict) != CAUSE_BANDWIDTH)
            residual->largest = largest_difference(size, residual->outputs, predicted);
        for (size_t k = 0; k < size; k++)
            residual->outputs[k] -= predicted[k];
    }
    free(predicted);
    return ok;
}

static bool predict_trial(const Options *options, const Circuit *design, const Baseline *baseline,
                          size_t number, double *outputs, Error *error) {
    Circuit specimen;
    const bool ok = circuit_specimen(design, &specimen, error) &&
                    specimen_draw_parts(options, number, baseline->network, &specimen, error) &&
                    predict(baseline, &specimen, outputs, NULL, error);
    circuit_free(&specimen);
    return ok;
}

typedef struct {
    bool follows, ends_alike;
    double departure;
} Outlook;

/* The residual belongs to the design's own start. From another, only its size can count. */
static bool judge_trial(const Prospect *prospect, const Baseline *baseline, const Residual *residual,
                        size_t number, Outlook *outlook, Error *error) {
    const Trace *expected = &baseline->expected;
    const size_t size = baseline_size(baseline), last = size - expected->n;
    const bool has_own_start = baseline != prospect->baseline;
    double *outputs, largest = 0;
    if (!ALLOCATE(outputs, size, error))
        return false;
    const bool ok = predict_trial(prospect->options, prospect->design, baseline, number, outputs, error);
    outlook->departure = INFINITY;
    for (size_t k = 0; ok && k < size; k++) {
        outputs[k] += has_own_start ? 0 : residual->outputs[k];
        const double distance = fabs(outputs[k] - expected->outputs[k]);
        largest = distance > largest ? distance : largest;
        if (distance > baseline->tolerance)
            outlook->departure = fmin(outlook->departure, expected->times[k / expected->n]);
    }
    largest = hypot(largest, has_own_start ? residual->largest : 0);
    outlook->follows =
        largest <= fmin(baseline->tolerance, fmax(baseline->signal / 2, baseline->tolerance / 5));
    outlook->ends_alike = trial_ends_alike(baseline->network, outputs + last, expected->outputs + last,
                                           baseline->tolerance, baseline->signal);
    free(outputs);
    return ok;
}

static bool judge_from_own_start(const Prospect *prospect, const Residual *residual, size_t number,
                                 Outlook *outlook, Error *error) {
    const Network *nominal = prospect->baseline->network;
    const Plan *plan = prospect->plan;
    double *start;
    if (!ALLOCATE(start, nominal->n, error))
        return false;
    const Network network = network_starting_at(nominal, start);
    const double t_end =
        plan->survey.t_end * (plan->duration_is_given || plan->survey.unsettled ? 1 : ROOM_TO_SETTLE);
    Baseline baseline = {0};
    const bool ok = specimen_draw_start(prospect->options, prospect->recipe, number, nominal, start, error) &&
                    baseline_make(&network, plan, t_end, PREDICT_ROUGHLY, &baseline, error) &&
                    judge_trial(prospect, &baseline, residual, number, outlook, error);
    baseline_free(&baseline);
    free(start);
    return ok;
}

/* The trials from number `first` + 1 on. */
typedef struct {
    const Prospect *prospect;
    const Residual *residual;
    size_t first;
    Outlook *outlooks;
} Batch;

static bool judge_in_batch(void *context, size_t thread, size_t item, Error *error) {
    const Batch *batch = context;
    const Prospect *prospect = batch->prospect;
    const size_t number = batch->first + item + 1;
    (void)thread;
    return specimen_start_is_random(prospect->options)
               ? judge_from_own_start(prospect, batch->residual, number, &batch->outlooks[item], error)
               : judge_trial(prospect, prospect->baseline, batch->residual, number, &batch->outlooks[item],
                             error);
}

static bool on_all_cores(size_t count, bool (*work)(void *, size_t, size_t, Error *), void *context,
                         Error *error) {
    return parallel_run(
        &(Parallel){count, parallel_count_cores(), "predicting the builds", context, .work = work}, NULL,
        error);
}

/* The trials count in their order, so the result does not depend on the cores. */
static bool run_trials(const Prospect *prospect, const Residual *residual, size_t trials,
                       size_t most_failures, Forecast *forecast, Error *error) {
    enum { BATCH_SIZE = 32 };
    const Options *options = prospect->options;
    Outlook outlooks[BATCH_SIZE] = {0};
    size_t done = 0, passed = 0, alike = 0;
    double *departures;
    bool ok = ALLOCATE(departures, trials, error);
    for (; ok && done < trials && done - passed <= most_failures; done++) {
        ok = done % BATCH_SIZE ||
             on_all_cores(trials - done < BATCH_SIZE ? trials - done : BATCH_SIZE, judge_in_batch,
                          &(Batch){prospect, residual, done, outlooks}, error);
        const Outlook *outlook = &outlooks[done % BATCH_SIZE];
        passed += options->pass_if == PASS_IF_FINAL ? outlook->ends_alike : outlook->follows;
        alike += outlook->ends_alike;
        departures[done] = outlook->departure;
    }
    if (ok) {
        qsort(departures, done, sizeof *departures, number_compare);
        *forecast =
            (Forecast){done, (double)passed / (double)done, (double)alike / (double)done,
                       departures[done / 2], .tolerances = specimen_tolerances(options, prospect->design)};
    }
    free(departures);
    return ok;
}

bool forecast_yield(const Prospect *prospect, size_t trials, size_t most_failures, Forecast *forecast,
                    Error *error) {
    Residual residual;
    const bool ok = find_residual(prospect, &residual, error) &&
                    run_trials(prospect, &residual, trials, most_failures, forecast, error);
    free(residual.outputs);
    return ok;
}

/* Draws only the parts that have that cause; none for CAUSE_NONE. */
static bool predict_with(const Prospect *prospect, CauseId cause, size_t number, double *outputs,
                         Error *error) {
    Options alone = *prospect->options;
    Circuit design = *prospect->design; /* borrows */
    alone.resistor_tol *= cause == CAUSE_RESISTORS;
    alone.capacitor_tol *= cause == CAUSE_CAPACITORS;
    alone.supply_tol *= cause == CAUSE_SUPPLY;
    alone.temperature_tol *= cause == CAUSE_TEMPERATURE;
    alone.offset_tol *= cause == CAUSE_OFFSET;
    design.spec.opamp.figures[OPAMP_OFFSET] *= cause == CAUSE_OFFSET;
    return predict_trial(&alone, &design, prospect->baseline, number, outputs, error);
}

typedef struct {
    CauseId cause;
    double tolerance, effect;
} Group;

typedef struct {
    const Prospect *prospect;
    const double *exact;  /* the outputs with no part drawn */
    size_t count, trials; /* of the outputs that are compared, and for each group */
    Group *groups;
} Effects;

static bool find_effect(void *context, size_t thread, size_t item, Error *error) {
    const Effects *effects = context;
    Group *group = &effects->groups[item];
    double *outputs, squares = 0;
    bool ok = ALLOCATE(outputs, baseline_size(effects->prospect->baseline), error);
    (void)thread;
    for (size_t number = 1; ok && group->tolerance > 0 && number <= effects->trials; number++) {
        ok = predict_with(effects->prospect, group->cause, number, outputs, error);
        squares += pow(largest_difference(effects->count, effects->exact, outputs), 2);
    }
    group->effect = sqrt(squares / (double)effects->trials);
    free(outputs);
    return ok;
}

/* Once a trial has gone to another state, every cause looks alike. So only the time until then counts. */
bool forecast_cause(const Prospect *prospect, Forecast *forecast, Error *error) {
    const Tolerances *drawn = &forecast->tolerances;
    Group groups[] = {{CAUSE_RESISTORS, .tolerance = drawn->resistors},
                      {CAUSE_CAPACITORS, .tolerance = drawn->capacitors},
                      {CAUSE_OFFSET, .tolerance = drawn->offset_volts},
                      {CAUSE_SUPPLY, .tolerance = drawn->supply},
                      {CAUSE_TEMPERATURE, .tolerance = drawn->degrees}};
    const size_t count = baseline_size_until(prospect->baseline, forecast->departure);
    const size_t trials =
        (size_t)fmax(2, fmin(MOST_TRIALS, (double)forecast->trials) / TRIALS_FOR_EACH_CAUSE);
    Explanation best = {0};
    double *exact;
    bool ok = ALLOCATE(exact, baseline_size(prospect->baseline), error) &&
              predict_with(prospect, CAUSE_NONE, 1, exact, error) &&
              on_all_cores(COUNT_OF(groups), find_effect, &(Effects){prospect, exact, count, trials, groups},
                           error);
    for (size_t k = 0; ok && k < COUNT_OF(groups); k++)
        explanation_consider(&best, groups[k].cause, groups[k].effect);
    if (ok && prospect->verdict)
        baseline_take_observed(prospect->baseline, prospect->verdict, exact);
    if (ok && largest_difference(count, exact, prospect->baseline->expected.outputs) > best.effect)
        ok = explain_departure(prospect->baseline, prospect->design, prospect->verdict, forecast->departure,
                               &best, error);
    forecast->cause = best.cause;
    free(exact);
    return ok;
}

/* The count follows the work and not the clock, so that the result is the same on every machine. The times
 * are in microseconds, as measured on one. */
static size_t affordable_trials(const Prospect *prospect, size_t evaluations) {
    static const double TO_START = 20000, NGSPICE_NEURON = 35, SPLIT_NEURON = 5, TO_DRAW = 40, CURVE = 5,
                        RATE_NEURON = 0.03, RATE_WEIGHT = 0.0004, TO_DRAW_WEIGHT = 0.02;
    const Circuit *design = prospect->design;
    const double n = (double)design->n, weights = (double)design->netlist.array.nonzeros;
    const double solution = (double)evaluations * (n * RATE_NEURON + weights * RATE_WEIGHT);
    const double trial = TO_DRAW + n * CURVE * (double)(1 + design->shaper.branch_count) +
                         weights * TO_DRAW_WEIGHT +
                         solution * (specimen_start_is_random(prospect->options) ? 2.5 : 1);
    const Simulation *simulation = &prospect->verdict->simulation;
    const double neuron = span_is(span_of(simulation->solver), "split") ? SPLIT_NEURON : NGSPICE_NEURON;
    const double check = TO_START + (double)simulation->points * n * neuron + 10 * solution;
    return (size_t)fmax(FEWEST_TRIALS, fmin(MOST_TRIALS, 0.7 * check / trial));
}

bool forecast_beside_check(const Prospect *prospect, Forecast *forecast, Error *error) {
    Residual residual;
    const bool ok = find_residual(prospect, &residual, error) &&
                    run_trials(prospect, &residual, affordable_trials(prospect, residual.evaluations),
                               SIZE_MAX, forecast, error) &&
                    forecast_cause(prospect, forecast, error);
    free(residual.outputs);
    return ok;
}
