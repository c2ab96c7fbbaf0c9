#include "reference/two_state.h"

#include "base/memory.h"
#include "base/random.h"

#include <string.h>

static double net_bias(const TwoState *model, size_t i, double time) {
    return network_bias_at(model->network, i, time) - (model->thresholds ? model->thresholds[i] : 0);
}

static double state_of(const TwoState *model, bool on) {
    return on ? 1 : model->network->transfer.unipolar ? 0 : -1;
}

static double next_state(const TwoState *model, size_t i, double time, const double *states) {
    return state_of(model,
                    weights_row_times(model->network->weights, i, states) + net_bias(model, i, time) > 0);
}

double two_state_energy(const TwoState *model, double time, const double *states) {
    double energy = 0;
    for (size_t i = 0; i < model->network->n; i++)
        energy -= states[i] *
                  (weights_row_times(model->network->weights, i, states) / 2 + net_bias(model, i, time));
    return energy;
}

bool two_state_is_fixed(const TwoState *model, double time, const double *states) {
    for (size_t i = 0; i < model->network->n; i++)
        if (next_state(model, i, time, states) != states[i])
            return false;
    return true;
}

static void sweep(const TwoState *model, double time, Random *random, size_t *order, const double *before,
                  double *after) {
    const size_t n = model->network->n;
    memcpy(after, before, n * sizeof *after);
    if (model->order == UPDATE_PERMUTATION)
        random_shuffle(random, order, n);
    for (size_t k = 0; k < n; k++) {
        const size_t i = model->order == UPDATE_RANDOM ? random_below(random, n) : order[k];
        after[i] = next_state(model, i, time, model->order == UPDATE_SYNCHRONOUS ? before : after);
    }
}

/* Only the synchronous order is deterministic, so only there does a state seen before mean a cycle. */
static size_t find_period(const TwoState *model, const Trace *trace) {
    const size_t last = trace->rows - 1;
    const double steady_from = network_last_break(model->network);
    if ((double)last >= steady_from && two_state_is_fixed(model, (double)last, trace_row(trace, last)))
        return 1;
    for (size_t row = last; model->order == UPDATE_SYNCHRONOUS && row-- > 0 && (double)row >= steady_from;)
        if (memcmp(trace_row(trace, row), trace_row(trace, last), trace->n * sizeof(double)) == 0)
            return last - row;
    return 0;
}

bool two_state_run(const TwoState *model, Trace *trace, size_t *period, Error *error) {
    const size_t n = model->network->n;
    Random random = random_stream(model->seed, STREAM_UPDATES, 0);
    size_t *order;
    if (!trace_init(trace, n, model->most_sweeps + 1, (double)model->most_sweeps, error) ||
        !ALLOCATE(order, n, error))
        return false;
    for (size_t i = 0; i < n; i++) {
        order[i] = i;
        trace->outputs[i] = state_of(model, model->network->start[i] > 0);
    }
    bool ok = true;
    for (trace->rows = 1; ok && !(*period = find_period(model, trace)) && trace->rows < trace->planned;
         trace->rows++) {
        sweep(model, (double)(trace->rows - 1), &random, order, trace_last(trace),
              trace_row(trace, trace->rows));
        ok = deadline_holds(model->deadline, (double)trace->rows, "or shorten --t-end", error);
    }
    free(order);
    return ok;
}
