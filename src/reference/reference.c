#include "reference/reference.h"

#include "base/memory.h"

#include <math.h>

static const char ACTIVITY[] = "solving the equations";

/* Two solutions run side by side, one with steps of RATIO times the tolerance. The error follows the
 * tolerance, so the finer one's is about their difference over RATIO; the estimate claims only CREDIT. */
static const double RATIO = 16, CREDIT = 3;
static const double TIGHTEST = 1e-13; /* rounding takes over below it */

typedef struct {
    Stepper fine, coarse;
    double *outputs; /* [2 n] */
} Pair;

static bool run_pair(Pair *pair, double target, const Monitor *monitor, Trace *samples, Reference *reference,
                     Error *error) {
    const size_t n = pair->fine.network->n;
    const double t_end = pair->fine.t_end;
    const double credit =
        transfer_has_corners(&pair->fine.network->transfer) ? 1 : CREDIT; /* corners make errors erratic */
    for (double time = 0; time < t_end;) {
        const double before = time;
        if (!stepper_advance(&pair->fine, error))
            return false;
        time = stepper_time(&pair->fine);
        for (; samples && samples->rows < samples->planned && samples->times[samples->rows] <= time;
             samples->rows++)
            if (!stepper_outputs(&pair->fine, samples->times[samples->rows],
                                 trace_row(samples, samples->rows), error))
                return false;
        if (!stepper_outputs(&pair->fine, time, pair->outputs, error) ||
            !stepper_outputs(&pair->coarse, time, pair->outputs + n, error))
            return false;
        const double estimate = largest_difference(n, pair->outputs, pair->outputs + n) / credit;
        reference->error_estimate = fmax(reference->error_estimate, estimate);
        if (estimate > target)
            reference->accurate_until = fmin(reference->accurate_until, before);
        monitor_progress(monitor, ACTIVITY, 0.99 * time / t_end);
    }
    return true;
}

static bool solve_once(const Network *network, double t_end, double target, Deadline deadline,
                       const Monitor *monitor, Trace *samples, Track *track, Reference *reference,
                       Error *error) {
    Pair pair = {0};
    reference->error_estimate = 0;
    reference->accurate_until = INFINITY;
    if (samples)
        samples->rows = 0;
    if (track)
        track->count = 0;
    bool ok = stepper_init(&pair.fine, network, reference->step_tolerance, 0, t_end, error) &&
              stepper_init(&pair.coarse, network, RATIO * reference->step_tolerance, 0, t_end, error) &&
              ALLOCATE(pair.outputs, 2 * network->n, error);
    pair.fine.deadline = deadline;
    pair.fine.recording = track;
    ok = ok && run_pair(&pair, target, monitor, samples, reference, error);
    reference->evaluations += pair.fine.evaluations + pair.coarse.evaluations;
    stepper_free(&pair.fine);
    stepper_free(&pair.coarse);
    free(pair.outputs);
    return ok;
}

bool reference_solve(const Network *network, double t_end, double target, Deadline deadline,
                     const Monitor *monitor, Trace *samples, Track *track, Reference *reference,
                     Error *error) {
    *reference = (Reference){.step_tolerance = fmax(fmin(target, 1e-4) / 10, TIGHTEST)};
    bool ok;
    for (;;) {
        ok = solve_once(network, t_end, target, deadline, monitor, samples, track, reference, error);
        /* Chaos loses digits at a steady rate: if these last for a fraction of the run, no more will do. */
        const double digits_left = log(reference->step_tolerance / TIGHTEST);
        const bool hopeless = reference->step_tolerance < 1e-8 && reference->error_estimate > 0.05 &&
                              reference->accurate_until < t_end / 4;
        if (!ok || reference->error_estimate <= target || digits_left <= 0 || hopeless)
            break;
        const double shortfall = reference->error_estimate / target;
        reference->step_tolerance = fmax(reference->step_tolerance / fmin(4 * shortfall, 1e4), TIGHTEST);
    }
    monitor_progress(monitor, ACTIVITY, 1);
    return ok;
}
