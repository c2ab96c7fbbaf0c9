/* One trajectory as CSV. */
#pragma once

#include "model/trace.h"

typedef struct {
    const Trace *trace;
    const double *energies; /* [rows] */
} Trajectory;

/* A Writer of a Trajectory: t,v1,...,vN,energy. */
bool trajectory_write_csv(FILE *stream, const void *trajectory, Error *error);
