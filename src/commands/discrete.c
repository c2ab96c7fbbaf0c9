#include "commands/discrete.h"

#include "base/bounds.h"
#include "base/memory.h"
#include "formats/matrix/vector.h"
#include "reference/two_state.h"

#include <math.h>

enum { DEFAULT_SWEEPS = 200 };

/* The caller frees the thresholds, also on failure. */
static bool two_state_model(const Task *task, TwoState *model, double **thresholds) {
    const Options *options = task->options;
    const double sweeps =
        fmin(MAX_SAMPLES,
             ceil(options->t_end > 0 ? options->t_end : DEFAULT_SWEEPS + network_last_break(task->network)));
    const bool ok = ALLOCATE(*thresholds, task->network->n, task->error) &&
                    vector_resolve(options, OPT_threshold, task->network->n, *thresholds, task->error);
    *model = (TwoState){task->network, *thresholds,    options->update,
                        options->seed, (size_t)sweeps, task_deadline(task)};
    return ok;
}

/* Two-state neurons read their inputs once a sweep. */
static void warn_of_unseen_inputs(const Task *task) {
    const Network *network = task->network;
    for (size_t i = 0; network->inputs && i < network->n; i++) {
        for (size_t k = 0; k < network->inputs[i].count; k++) {
            const double time = network->inputs[i].corners[k].time, now = network_bias_at(network, i, time);
            if ((now - network_bias_at(network, i, floor(time))) *
                    (now - network_bias_at(network, i, ceil(time))) >
                0) {
                monitor_warn(task->monitor,
                             "neuron %zu's input peaks at t = %.3g, between two sweeps, where two-state "
                             "neurons do not see it; use whole times",
                             i + 1, time);
                return;
            }
        }
    }
}

bool run_discrete(Task *task, Trace *trace, json_t *json) {
    TwoState model;
    double *thresholds;
    size_t period = 0;
    const bool ok =
        two_state_model(task, &model, &thresholds) && two_state_run(&model, trace, &period, task->error);
    free(thresholds);
    if (ok)
        warn_of_unseen_inputs(task);
    if (ok && period > 1)
        monitor_warn(task->monitor, "the state has entered a cycle of %zu sweeps", period);
    if (ok && !period)
        monitor_warn(task->monitor, "the state has not settled after %zu sweeps; allow more with --t-end",
                     model.most_sweeps);
    return ok && (json_object_update_new(
                      json, json_pack("{s:b, s:o}", "settled", period == 1, "cycle",
                                      period > 1 ? json_integer((json_int_t)period) : json_null())) == 0 ||
                  memory_exhausted(task->error));
}

bool discrete_energies(Task *task, const Trace *trace, double *energies) {
    TwoState model;
    double *thresholds;
    const bool ok = two_state_model(task, &model, &thresholds);
    for (size_t row = 0; ok && row < trace->rows; row++)
        energies[row] = two_state_energy(&model, trace->times[row], trace_row(trace, row));
    free(thresholds);
    return ok;
}
