#include "model/trace.h"

#include "base/bounds.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>

bool trace_init(Trace *trace, size_t n, size_t planned, double t_end, Error *error) {
    *trace = (Trace){.n = n, .planned = planned};
    if (planned > MAX_TRACE_VALUES / n)
        return FAIL(error, "--samples: %zu samples of %zu neurons are more than the limit of %d values",
                    planned, n, MAX_TRACE_VALUES);
    if (!ALLOCATE(trace->times, planned, error) || !ALLOCATE(trace->outputs, planned * n, error))
        return false;
    for (size_t row = 1; row < planned; row++)
        trace->times[row] = row + 1 == planned ? t_end : t_end * (double)row / (double)(planned - 1);
    return true;
}

void trace_free(Trace *trace) {
    free(trace->times);
    free(trace->outputs);
    *trace = (Trace){0};
}

bool trace_offer(Trace *trace, double time, const double *outputs, size_t *next_plan) {
    const size_t first = *next_plan;
    while (*next_plan < trace->planned && trace->times[*next_plan] <= time * (1 + 1e-9))
        ++*next_plan;
    if (*next_plan == first)
        return false;
    trace->times[trace->rows] = time;
    memcpy(trace_row(trace, trace->rows++), outputs, trace->n * sizeof *outputs);
    return true;
}

double largest_difference(size_t n, const double *a, const double *b) {
    double largest = 0;
    for (size_t i = 0; i < n; i++) {
        const double difference = fabs(a[i] - b[i]);
        largest = difference > largest ? difference : largest;
    }
    return largest;
}

double trace_settling_time(const Trace *trace, double band) {
    const double *last = trace_last(trace);
    double later = 0;
    for (size_t row = trace->rows - 1; row-- > 0;) {
        const double distance = largest_difference(trace->n, trace_row(trace, row), last);
        if (distance > band)
            return trace->times[row] +
                   (trace->times[row + 1] - trace->times[row]) * (distance - band) / (distance - later);
        later = distance;
    }
    return 0;
}

static bool keep_first(void *context, double time, const double *outputs, Error *error) {
    Trace *trace = context;
    (void)time, (void)error;
    if (!trace->rows)
        memcpy(trace_row(trace, trace->rows++), outputs, trace->n * sizeof *outputs);
    return true;
}

bool trace_forget(void *trace, Error *error) {
    (void)error;
    ((Trace *)trace)->rows = 0;
    return true;
}

static bool keep_sample(void *context, double time, const double *outputs, Error *error) {
    Trace *trace = context;
    (void)error;
    while (trace->rows < trace->planned && trace->times[trace->rows] <= time * (1 + 1e-9))
        memcpy(trace_row(trace, trace->rows++), outputs, trace->n * sizeof *outputs);
    return true;
}

Sink trace_sample_sink(Trace *trace) {
    return (Sink){keep_sample, trace, trace_forget};
}

Sink trace_first_point_sink(Trace *trace) {
    trace->rows = 0;
    return (Sink){keep_first, trace, trace_forget};
}
