/* Running a job again, in another way, where ngspice has failed on it. */
#include "base/memory.h"
#include "spice/worker.h"

#include <string.h>

enum { FIRST_WITH_KLU = 42, MILD_AIDS = 3 };

/* Each holds those before it. The resistors give a floating node a voltage; beside 10 MΩ they make an error
 * of 1e-5. The capacitors slow down what would jump at once; beside 100 pF they make the same error. */
#define LEAKS ".options rshunt=1e12"
#define LOOSER LEAKS " method=gear abstol=1e-9 vntol=1e-6 itl1=500 itl4=100"
#define DAMPED LOOSER " cshunt=1e-15 trtol=7"
static const Aid aids[] = {
    {"", false, NULL},
    {LEAKS, false, "1 T\u03A9 from each node to ground, since a node may have no path for direct current"},
    {LOOSER, false, "1 T\u03A9 from each node to ground, Gear's method and looser absolute tolerances"},
    {DAMPED, false, "1 T\u03A9 and 1 fF from each node to ground, Gear's method and looser tolerances"},
    {DAMPED, true,
     "1 T\u03A9 and 1 fF from each node to ground, looser tolerances, and a start that is only where "
     "a short transient ended"},
};

const Aid *aid_after(const Aid *aid) {
    const Aid *next = (aid ? aid : aids) + 1;
    return next < aids + MILD_AIDS ? next : NULL;
}

bool ngspice_could_not_read(const char *message) {
    static const char *const phrases[] = {"Error on line", "not parsed", "no circuit loaded",
                                          "aren't any circuits"};
    for (size_t k = 0; k < COUNT_OF(phrases); k++)
        if (strcasestr(message, phrases[k]))
            return true;
    return false;
}

/* Which other ways are worth trying after a failure. */
typedef struct {
    bool without_klu, with_aid;
} Remedies;

static bool run_once(const SpiceJob *job, Sink sink, const Monitor *monitor, Remedies *remedies,
                     Error *error) {
    Worker worker;
    bool ran = worker_start(&worker, job, error) && worker_next(&worker, monitor, error), accepted = true;
    while (ran && !worker.done &&
           (accepted = sink.accept(sink.context, worker.seconds, worker.values, error)))
        ran = worker_next(&worker, monitor, error);
    const long version = strtol(worker.version + strcspn(worker.version, "0123456789"), NULL, 10);
    const bool can_repeat = !ran && error->status == HS_SIMULATOR_FAILED &&
                            monitor_clock() < worker.deadline && (sink.restart || !worker.points);
    *remedies = (Remedies){can_repeat && job->klu && version >= FIRST_WITH_KLU,
                           can_repeat && job->aid_taken && worker.ended && version &&
                               !ngspice_could_not_read(worker.log)};
    worker_stop(&worker, monitor);
    return ran && accepted;
}

/* KLU is fast, but never chooses its pivots anew, and so fails on some circuits that the older solver takes.
 * If no aid helps, the failure without one is reported. */
bool worker_run(const SpiceJob *job, Sink sink, const Monitor *monitor, Error *error) {
    SpiceJob attempt = *job;
    Error unaided = {.status = HS_OK};
    for (size_t level = 0; level < COUNT_OF(aids);) {
        Remedies remedies;
        attempt.aid = aids[level];
        if (job->aid_taken)
            *job->aid_taken = level ? &aids[level] : NULL;
        if (run_once(&attempt, sink, monitor, &remedies, error))
            return true;
        unaided = level && error->status == HS_SIMULATOR_FAILED ? unaided : *error;
        if (!remedies.without_klu && !remedies.with_aid)
            break;
        if (sink.restart && !sink.restart(sink.context, error))
            return false;
        level += !remedies.without_klu;
        attempt.klu = false;
    }
    *error = unaided;
    return false;
}
