#include "verify/prediction.h"

#include "base/memory.h"
#include "circuit/equations.h"

#include <math.h>

static const struct {
    double step_share; /* the error of one step, as a share of the tolerance */
    double spacing;    /* of a curve's table, in V */
    double row_path;   /* how far the outputs may move between two rows, in V */
    double least_rows;
} precisions[] = {[PREDICT_ROUGHLY] = {2e-3, 0.08, 0.03, 20}, [PREDICT_FINELY] = {1e-5, 0.02, 0.01, 50}};

static double step_tolerance(const Baseline *baseline) {
    return precisions[baseline->precision].step_share * fmin(baseline->tolerance, 0.1);
}

static bool add_row(Baseline *baseline, Stepper *stepper, double time, Error *error) {
    Trace *trace = &baseline->expected;
    if (!RESERVE(trace->times, baseline->time_capacity, trace->rows + 1, error) ||
        !RESERVE(trace->outputs, baseline->output_capacity, (trace->rows + 1) * trace->n, error))
        return false;
    trace->times[trace->rows] = time;
    trace->planned = ++trace->rows;
    return stepper_outputs(stepper, time, trace_last(trace), error);
}

/* Offers the middle and the end of each step, and keeps those at which the outputs or the time have moved on.
 */
static bool follow(Baseline *baseline, Stepper *stepper, Error *error) {
    Trace *trace = &baseline->expected;
    const double longest = stepper->t_end / precisions[baseline->precision].least_rows;
    bool ok = true, has_moved = true;
    for (size_t half = 0; ok && (!trace->rows || trace->times[trace->rows - 1] < stepper->t_end); half++) {
        ok = half % 2 == 0 || stepper_advance(stepper, error);
        const double time =
            half % 2 ? (stepper->knots[1].time + stepper_time(stepper)) / 2 : stepper_time(stepper);
        trace->rows -= !has_moved;
        ok = ok && add_row(baseline, stepper, time, error);
        has_moved = !ok || trace->rows == 1 || time - trace->times[trace->rows - 2] >= longest ||
                    largest_difference(trace->n, trace_last(trace), trace_row(trace, trace->rows - 2)) >=
                        precisions[baseline->precision].row_path;
    }
    return ok;
}

bool baseline_make(const Network *network, const Plan *plan, double t_end, Precision precision,
                   Baseline *baseline, Error *error) {
    *baseline = (Baseline){network, precision, plan->tolerance, plan->transient.timeout_seconds,
                           .expected.n = network->n};
    Stepper stepper;
    bool ok = stepper_init(&stepper, network, step_tolerance(baseline), 0, t_end, error);
    stepper.deadline = deadline_start(baseline->timeout_seconds, 0);
    ok = ok && follow(baseline, &stepper, error);
    stepper_free(&stepper);
    for (size_t k = 0; ok && k < baseline_size(baseline); k++)
        baseline->signal =
            fmax(baseline->signal, fabs(baseline->expected.outputs[k] - transfer_centre(&network->transfer)));
    return ok;
}

void baseline_free(Baseline *baseline) {
    trace_free(&baseline->expected);
}

size_t baseline_size(const Baseline *baseline) {
    return baseline->expected.rows * baseline->expected.n;
}

size_t baseline_size_until(const Baseline *baseline, double time) {
    size_t rows = 1;
    while (rows < baseline->expected.rows && baseline->expected.times[rows - 1] < time)
        rows++;
    return rows * baseline->expected.n;
}

bool predict(const Baseline *baseline, const Circuit *circuit, double *outputs, size_t *evaluations,
             Error *error) {
    const Trace *expected = &baseline->expected;
    CircuitEquations equations;
    Stepper stepper = {0};
    bool ok = circuit_equations(baseline->network, circuit, precisions[baseline->precision].spacing,
                                &equations, error) &&
              stepper_init(&stepper, &equations.network, step_tolerance(baseline), 0,
                           expected->times[expected->rows - 1], error);
    stepper.deadline = deadline_start(baseline->timeout_seconds, 0);
    for (size_t row = 0; ok && row < expected->rows; row++)
        ok = stepper_outputs(&stepper, expected->times[row], outputs + row * expected->n, error);
    if (evaluations)
        *evaluations = stepper.evaluations;
    stepper_free(&stepper);
    circuit_equations_free(&equations);
    return ok;
}

/* The check's error changes more slowly than its outputs, so that is what is interpolated. */
void baseline_take_observed(const Baseline *baseline, const Verdict *verdict, double *outputs) {
    const Trace *observed = &verdict->findings.observed, *meant = &verdict->findings.expected,
                *own = &baseline->expected;
    for (size_t row = 0, after = 0; row < own->rows; row++) {
        while (after + 1 < observed->rows && observed->times[after] < own->times[row])
            after++;
        const size_t before = after ? after - 1 : 0;
        const double width = observed->times[after] - observed->times[before];
        const double share = width > 0 ? fmin(1, (own->times[row] - observed->times[before]) / width) : 0;
        for (size_t i = 0; i < own->n; i++)
            outputs[row * own->n + i] =
                trace_row(own, row)[i] +
                (1 - share) * (trace_row(observed, before)[i] - trace_row(meant, before)[i]) +
                share * (trace_row(observed, after)[i] - trace_row(meant, after)[i]);
    }
}
