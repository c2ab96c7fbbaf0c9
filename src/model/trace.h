/* Outputs over time in model units, whatever produced them. */
#pragma once

#include "base/error.h"

/* Receives a trajectory point by point, in the order of time, so that nobody has to store every step. */
typedef struct {
    bool (*accept)(void *context, double time, const double *outputs, Error *error);
    void *context;
    bool (*restart)(void *context,
                    Error *error); /* forgets all points; needed only where a run may be redone */
} Sink;

/* A table with a row for each planned time. */
typedef struct {
    size_t n;
    size_t planned, rows; /* rows <= planned are filled */
    double *times;        /* [planned] */
    double *outputs;      /* [planned * n] */
} Trace;

/* Plans evenly spaced times from 0 to t_end. */
bool trace_init(Trace *trace, size_t n, size_t planned, double t_end, Error *error);
void trace_free(Trace *trace);

static inline double *trace_row(const Trace *trace, size_t row) {
    return trace->outputs + row * trace->n;
}

static inline double *trace_last(const Trace *trace) {
    return trace_row(trace, trace->rows - 1);
}

/* Fills the next row if `time` has reached the time planned for it, and skips the plans that it passed.
 * The row keeps the point's own time: nothing is interpolated. */
bool trace_offer(Trace *trace, double time, const double *outputs, size_t *next_plan);

/* When the outputs came within `band` of their last values for good. */
double trace_settling_time(const Trace *trace, double band);

/* The largest |a_i - b_i|. */
double largest_difference(size_t n, const double *a, const double *b);

/* Empties the trace, and keeps only the first point of a run in it. */
Sink trace_first_point_sink(Trace *trace);

/* The `restart` of a sink whose context is a trace. */
bool trace_forget(void *trace, Error *error);

/* Fills the planned rows from a run whose steps end on their times. */
Sink trace_sample_sink(Trace *trace);
