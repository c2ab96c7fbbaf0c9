#include "reference/euler.h"

#include "base/bounds.h"
#include "base/memory.h"
#include "reference/stepper.h"

#include <math.h>
#include <string.h>

static const char ACTIVITY[] = "taking Euler steps";

static const char REMEDY[] = "raise --dt, or shorten --t-end";

/* How near, in steps, a time must be to an iterate to count as on it. */
static const double ON_GRID = 1e-7;

typedef struct {
    const Network *network;
    double dt;
    size_t step;
    Random *random;                      /* if not NULL, a step is n updates of one random neuron each */
    double *u, *outputs, *rates, *spare; /* [n] each; outputs and rates belong to u */
} Euler;

static void evaluate(Euler *euler) {
    const double time = euler->dt * (double)euler->step;
    network_rates(euler->network, 1, &time, euler->u, euler->outputs, euler->rates);
}

static bool start(Euler *euler, const Network *network, double dt, Error *error) {
    const size_t n = network->n;
    *euler = (Euler){.network = network, .dt = dt};
    if (!ALLOCATE(euler->u, 4 * n, error))
        return false;
    euler->outputs = euler->u + n;
    euler->rates = euler->u + 2 * n;
    euler->spare = euler->u + 3 * n;
    memcpy(euler->u, network->start, n * sizeof *euler->u);
    evaluate(euler);
    return true;
}

static void update_one(Euler *euler, size_t i) {
    const Network *network = euler->network;
    const double time = euler->dt * (double)euler->step;
    const Transfer transfer = network_transfer_at(network, time);
    const double current =
        weights_row_times(network->weights, i, euler->outputs) + network_bias_at(network, i, time);
    euler->u[i] += euler->dt * (current - euler->u[i] / network->resistance[i]) / network->capacitance[i];
    euler->outputs[i] = transfer_output(&transfer, euler->u[i]);
}

/* False when the iterates have blown up. */
static bool advance(Euler *euler) {
    bool finite = true;
    for (size_t i = 0; i < euler->network->n; i++) {
        if (euler->random)
            update_one(euler, random_below(euler->random, euler->network->n));
        else
            euler->u[i] += euler->dt * euler->rates[i];
        finite &= fabs(euler->u[i]) < 1e200;
    }
    euler->step++;
    evaluate(euler);
    return finite;
}

bool euler_count_steps(double t_end, double dt, size_t *steps, Error *error) {
    const double count = fmax(1, ceil(t_end / dt - ON_GRID));
    if (count > MAX_EULER_STEPS)
        return FAIL(error, "--dt: %.3g steps are more than the limit of %d; raise --dt or shorten --t-end",
                    count, MAX_EULER_STEPS);
    *steps = (size_t)count;
    return true;
}

static bool fill_row(Euler *euler, Deadline deadline, const Monitor *monitor, Trace *trace, Error *error) {
    const double time = trace->times[trace->rows], position = time / euler->dt;
    while ((double)(euler->step + 1) <= position + ON_GRID) {
        if (!advance(euler))
            return FAIL(error, "--dt: Euler's iterates blow up by t = %.6g; lower --dt, or leave it out",
                        euler->dt * (double)euler->step);
        if (euler->step % 16)
            continue;
        const double now = euler->dt * (double)euler->step;
        monitor_progress(monitor, ACTIVITY, 0.99 * now / trace->times[trace->planned - 1]);
        if (!deadline_holds(deadline, now, REMEDY, error))
            return false;
    }
    const double past = position - (double)euler->step, rest = past > ON_GRID ? past * euler->dt : 0;
    for (size_t i = 0; i < trace->n; i++)
        euler->spare[i] = euler->u[i] + rest * euler->rates[i];
    network_outputs(euler->network, time, euler->spare, trace_row(trace, trace->rows++));
    return true;
}

bool euler_run(const Network *network, double dt, Random *random, Deadline deadline, const Monitor *monitor,
               Trace *trace, Error *error) {
    Euler euler = {0};
    size_t steps;
    bool ok = euler_count_steps(trace->times[trace->planned - 1], dt, &steps, error) &&
              start(&euler, network, dt, error);
    euler.random = random;
    while (ok && trace->rows < trace->planned)
        ok = fill_row(&euler, deadline, monitor, trace, error);
    monitor_progress(monitor, ACTIVITY, 1);
    free(euler.u);
    return ok;
}

bool euler_error(const Network *network, double dt, double t_end, double step_tolerance, Deadline deadline,
                 double *largest, Error *error) {
    Euler euler = {0};
    Stepper exact = {0};
    size_t steps = 0;
    bool ok = euler_count_steps(t_end, dt, &steps, error) && start(&euler, network, dt, error) &&
              stepper_init(&exact, network, step_tolerance, 0, dt * (double)steps, error);
    for (*largest = 0; ok && euler.step < steps;) {
        if (!advance(&euler)) {
            *largest = 2;
            break;
        }
        const double now = dt * (double)euler.step;
        ok = deadline_holds(deadline, now, REMEDY, error) && stepper_outputs(&exact, now, euler.spare, error);
        *largest = fmax(*largest, largest_difference(network->n, euler.outputs, euler.spare));
    }
    stepper_free(&exact);
    free(euler.u);
    return ok;
}
