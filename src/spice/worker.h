/* One simulation in a process of its own.
 *
 * libngspice keeps global state, hands back an earlier circuit's result after some errors, and can crash or
 * hang. A fresh child for each run rules out the first two and contains the others.
 */
#pragma once

#include "base/monitor.h"
#include "model/trace.h"

typedef struct {
    char text[64]; /* a node, or "vname#branch" for a source's current */
} Probe;

/* Times are in seconds. */
typedef struct {
    const char *deck; /* with one .tran, and no command */
    const Probe *probes;
    size_t probe_count;
    double stop_seconds;
    const double *landmarks; /* times on which a step must end, in units of `landmark_seconds` */
    size_t landmark_count;
    double landmark_seconds;
    double timeout_seconds;
    bool pspice; /* read the deck in ngspice's PSpice mode */
} SpiceJob;

/* Streams the probes at every accepted time point to the sink. Succeeds only if finite values arrived from
 * the start up to the stop time and ngspice then ended in good order. */
bool worker_run(const SpiceJob *job, Sink sink, const Monitor *monitor, Error *error);
