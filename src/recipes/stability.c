#include "recipes/stability.h"

#include "base/memory.h"
#include "recipes/readout.h"
#include "reference/stepper.h"
#include "reference/two_state.h"

#include <math.h>

static const char ACTIVITY[] = "testing the patterns";
static const double SETTLING_TIME_CONSTANTS = 60;

double pattern_overlap(const Patterns *patterns, size_t first, size_t second) {
    const size_t n = patterns->rows * patterns->columns;
    long sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += patterns->items[first].bits[i] * patterns->items[second].bits[i];
    return (double)sum / (double)n;
}

/* `work` is [2 n]. The start is not quite the clean pattern, which could balance on a saddle. */
static bool test_pattern(const Network *network, const int8_t *bits, Deadline deadline, double *work,
                         Stability *stability, Error *error) {
    double *start = work, *outputs = work + network->n;
    const Network started = network_starting_at(network, start), *trial = &started;
    const double t_end = network_last_break(trial) + SETTLING_TIME_CONSTANTS * network_slowest_time(trial);
    for (size_t i = 0; i < trial->n; i++) {
        outputs[i] = bits[i] > 0 ? 1 : trial->transfer.unipolar ? 0 : -1;
        start[i] = bits[i] * (10 + sin((double)i)) / trial->transfer.gain;
    }
    *stability = (Stability){.fades = true,
                             .two_state = two_state_is_fixed(&(TwoState){.network = trial}, 0, outputs)};
    Stepper stepper;
    bool ok = stepper_init(&stepper, trial, 1e-4, 0, t_end, error);
    stepper.deadline = deadline;
    ok = ok && stepper_outputs(&stepper, t_end, outputs, error);
    for (size_t i = 0; ok && i < trial->n; i++) {
        stability->lost_pixels += readout_sign(trial, outputs[i]) != bits[i];
        stability->fades &= readout_sign(trial, outputs[i]) == 0;
    }
    stepper_free(&stepper);
    return ok;
}

bool memory_stability(const Network *network, const Patterns *patterns, Deadline deadline,
                      const Monitor *monitor, Stability *stabilities, Error *error) {
    double *work;
    bool ok = ALLOCATE(work, 2 * network->n, error);
    for (size_t k = 0; ok && k < patterns->count; k++) {
        monitor_progress(monitor, ACTIVITY, (double)k / (double)patterns->count);
        ok = test_pattern(network, patterns->items[k].bits, deadline, work, &stabilities[k], error);
    }
    monitor_progress(monitor, ACTIVITY, 1);
    free(work);
    return ok;
}
