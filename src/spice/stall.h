/* Tells a simulation that is slow from one that gets nowhere, so that nobody waits for the time limit. */
#pragma once

#include "base/monitor.h"
#include "base/process.h"
#include "spice/job.h"

/* A probe's turns from rising to falling, and back. */
typedef struct {
    double extreme; /* since the last turn */
    bool rising;
    size_t turns;
} Swing;

typedef struct {
    const SpiceJob *job;
    size_t progress_times_passed;
    double seconds, work; /* of the latest point; the share of the work that is done */
    struct {
        double clock, seconds, work; /* at its start */
        size_t points;
    } period;
    double last_pace; /* of the period before; negative unless it was hopeless */
    Swing *swings;    /* [probes] counted only after a hopeless period */
    struct {
        double waited, busy_before; /* seconds of waiting; the worker's processor time as they began */
        double busy, stuck;         /* its latest processor time, and how long that has not changed */
    } silence;
} StallWatch;

/* The caller frees `swings`. */
bool stall_watch_init(StallWatch *watch, const SpiceJob *job, Error *error);

/* Each fails with the likely cause when the run has stalled. The second is for a wait that brought nothing.
 */
bool stall_watch_point(StallWatch *watch, double seconds, const double *values, Error *error);
bool stall_watch_silence(StallWatch *watch, const Process *worker, double waited, const Monitor *monitor,
                         Error *error);

/* Always fails: as a stall if the run was becoming one, and else as a run that needs more time. */
bool stall_watch_time_limit(const StallWatch *watch, Error *error);
