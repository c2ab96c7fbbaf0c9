/* One simulation in a process of its own.
 *
 * libngspice keeps global state, hands back an earlier circuit's result after some errors, and can crash or
 * hang. A fresh worker for each run rules out the first two and contains the others.
 */
#pragma once

#include "base/monitor.h"
#include "base/process.h"
#include "model/trace.h"
#include "spice/stall.h"

/* In the message of a failure, ngspice's own words follow this. */
static const char NGSPICE_SAYS[] = "; it says: ";

enum { STANDBY_PLACES = 4 };

/* Workers whose last run ended well, and without a word of complaint, wait here for another plain job. That
 * saves starting a program. They belong to the thread that started them, and to one deck, whose options may
 * outlast its run. A zeroed value is empty. */
struct Standby {
    struct {
        Process process;
        size_t jobs; /* that it has run */
    } places[STANDBY_PLACES];
    size_t count;
};

void standby_free(Standby *standby);

/* attempts.c: streams the probes at every accepted time point to the sink. Succeeds only if finite values
 * arrived from the start up to the stop time and ngspice then ended in good order. */
bool worker_run(const SpiceJob *job, Sink sink, const Monitor *monitor, Error *error);

/* The next of those aids that add no capacitor, or NULL. The first comes after NULL. */
const Aid *aid_after(const Aid *aid);

/* Whether a failure's message says that ngspice could not even read the deck. */
bool ngspice_could_not_read(const char *message);

/* The same, point by point. A zeroed Worker may be stopped. */
typedef struct {
    bool done; /* the run has ended well; else these hold its latest point: */
    double seconds;
    double proposed_step; /* of a driven worker; 0 at its last point, which needs no answer */
    const double *values;
    char version[32]; /* "ngspice-39" */

    const SpiceJob *job;
    Process process;
    size_t earlier_jobs;
    char *folder;
    double deadline;
    StallWatch watch;
    char *buffer;
    size_t taken, filled, capacity;
    double *point;
    size_t points;
    char log[700]; /* ngspice's complaints */
    bool ended;    /* by itself, well or not */
} Worker;

bool worker_start(Worker *worker, const SpiceJob *job, Error *error);
bool worker_next(Worker *worker, const Monitor *monitor, Error *error);

/* Answers a driven worker's point. If the worker has died, the next call of worker_next says so. */
void worker_drive(Worker *worker, const Drive *drive);

void worker_stop(Worker *worker, const Monitor *monitor);

/* Asks the library that is really loaded. */
bool worker_version(char version[32], Error *error);
