#include "spice/worker.h"

#include "base/cancel.h"
#include "base/files.h"
#include "base/memory.h"
#include "base/number.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

static const char ACTIVITY[] = "simulating the circuit";

enum { MOST_JOBS_OF_A_WORKER = 50 }; /* ngspice leaks a little with each */

static const double LONGEST_WAIT_SECONDS = 0.2; /* between two reports of progress */

/* Some of an aid's options would outlast the run. */
static Standby *standby_of(const SpiceJob *job) {
    return job && job->plain && !job->aid.options[0] ? job->standby : NULL;
}

void standby_free(Standby *standby) {
    while (standby->count)
        process_end(&standby->places[--standby->count].process);
}

static bool spawn(Worker *worker, Error *error) {
    sigset_t signals;
    signals_hold(&signals);
    const bool has_folder = mkdtemp(worker->folder) ||
                            FAIL_SIMULATOR(error, "%s: cannot make a folder for ngspice: %s; check TMPDIR",
                                           worker->folder, strerror(errno));
    const bool ok = has_folder && process_start("ngspice", worker->folder, &worker->process, error);
    if (has_folder && !ok)
        job_remove_folder(worker->folder);
    signals_release(&signals);
    return ok;
}

static size_t point_bytes(const Worker *worker) {
    return (worker->job->probe_count + 2) * sizeof(double);
}

static bool take_from_standby(Worker *worker) {
    Standby *standby = standby_of(worker->job);
    if (!standby || !standby->count)
        return false;
    worker->process = standby->places[--standby->count].process;
    worker->earlier_jobs = standby->places[standby->count].jobs;
    return true;
}

/* If the worker has died, the first call of worker_next says so. */
bool worker_start(Worker *worker, const SpiceJob *job, Error *error) {
    const char *temporary = getenv("TMPDIR");
    *worker = (Worker){.job = job, .deadline = monitor_clock() + job->timeout_seconds};
    worker->capacity = (1 << 16) + 2 * point_bytes(worker);
    worker->folder =
        text_format(error, "%s/hopspice-XXXXXX", temporary && temporary[0] == '/' ? temporary : "/tmp");
    const bool ok = worker->folder && stall_watch_init(&worker->watch, job, error) &&
                    ALLOCATE(worker->buffer, worker->capacity, error) &&
                    ALLOCATE(worker->point, job->probe_count + 2, error) &&
                    (take_from_standby(worker) || spawn(worker, error));
    const struct timeval limit = {(time_t)fmin(1e9, ceil(job->timeout_seconds)), 0};
    if (ok && setsockopt(worker->process.socket, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit) == 0)
        job_send(worker->process.socket, job);
    return ok;
}

static bool take_point(Worker *worker, const char *data, Error *error) {
    const SpiceJob *job = worker->job;
    memcpy(worker->point, data, point_bytes(worker));
    const double time = worker->point[0];
    for (size_t k = 0; k <= job->probe_count; k++)
        if (!isfinite(worker->point[k]))
            return FAIL_SIMULATOR(error, "ngspice: %s is not a finite number at t = %g s",
                                  k ? job->probes[k - 1].text : "the time", time);
    if (worker->points++ ? time < worker->seconds : time > 1e-3 * job->stop_seconds)
        return FAIL_SIMULATOR(error, "ngspice: the time jumps from %g s to %g s", worker->seconds, time);
    worker->seconds = time;
    worker->values = worker->point + 1;
    worker->proposed_step = worker->point[job->probe_count + 1];
    return stall_watch_point(&worker->watch, time, worker->values, error);
}

/* Notes and warnings often precede a run that goes well, and would crowd out the cause of one that does not.
 */
static void take_log(Worker *worker, Span line) {
    line = span_trim(line);
    if (!line.length || span_starts(line, "Note") || span_starts(line, "Trying") ||
        span_starts(line, "Supplies") || span_starts(line, "Using") ||
        (span_starts(line, "Warning") && strlen(worker->log) > sizeof worker->log / 3))
        return;
    const size_t used = strlen(worker->log);
    snprintf(worker->log + used, sizeof worker->log - used, "%s%.*s", used ? " " : "", (int)line.length,
             line.at);
}

static double fraction_done(const Worker *worker) {
    return worker->seconds / worker->job->stop_seconds;
}

/* Its wait status. */
static int reap(Worker *worker) {
    if (!worker->process.id)
        return 0;
    const int status = process_end(&worker->process);
    job_remove_folder(worker->folder);
    return status;
}

static bool judge_ending(Worker *worker, Error *error) {
    const char *colon = worker->log[0] ? NGSPICE_SAYS : "";
    worker->ended = true;
    const int status = worker->done ? 0 : reap(worker);
    if (WIFSIGNALED(status))
        return FAIL_SIMULATOR(error, "ngspice crashed (%s), %.0f%% through the run%s%s",
                              strsignal(WTERMSIG(status)), floor(100 * fraction_done(worker)), colon,
                              worker->log);
    if (!worker->version[0] && !worker->log[0])
        return FAIL_SIMULATOR(error, "ngspice did not start; install libngspice, or hopspice again");
    if (!worker->points)
        return FAIL_SIMULATOR(error, "ngspice could not run the circuit%s%s", colon, worker->log);
    if (!worker->done || fraction_done(worker) < 1 - 1e-6)
        return GIVE_UP(error, "ngspice stopped early, at %s of %s%s%s",
                       number_with_unit(worker->seconds, "s").text,
                       number_with_unit(worker->job->stop_seconds, "s").text, colon, worker->log);
    return true;
}

/* Waits until the buffer holds `bytes` that are not yet taken. */
static bool receive(Worker *worker, size_t bytes, const Monitor *monitor, Error *error) {
    while (worker->filled - worker->taken < bytes) {
        memmove(worker->buffer, worker->buffer + worker->taken, worker->filled -= worker->taken);
        worker->taken = 0;
        const double left = worker->deadline - monitor_clock();
        if (!cancel_allows(error))
            return false;
        if (left <= 0)
            return stall_watch_time_limit(&worker->watch, error);
        monitor_progress(monitor, ACTIVITY, 0.99 * worker->watch.work);
        const double wait = fmin(LONGEST_WAIT_SECONDS, left), began = monitor_clock();
        if (poll(&(struct pollfd){worker->process.socket, POLLIN, 0}, 1, (int)(1000 * wait) + 1) <= 0) {
            /* A signal cuts the wait short, and time in which we were suspended does not count. */
            const double waited = fmin(wait, monitor_clock() - began);
            if (!stall_watch_silence(&worker->watch, &worker->process, waited, monitor, error))
                return false;
            continue;
        }
        const ssize_t count =
            read(worker->process.socket, worker->buffer + worker->filled, worker->capacity - worker->filled);
        if (count == 0 || (count < 0 && errno != EINTR))
            return judge_ending(worker, error);
        worker->filled += count > 0 ? (size_t)count : 0;
    }
    return true;
}

bool worker_next(Worker *worker, const Monitor *monitor, Error *error) {
    for (MessageHeader header; receive(worker, sizeof header, monitor, error);) {
        memcpy(&header, worker->buffer + worker->taken, sizeof header);
        worker->taken += sizeof header;
        if (header.kind == MESSAGE_POINT ? header.length != point_bytes(worker)
                                         : header.length > LONGEST_LOG_LINE)
            return FAIL_SIMULATOR(error, "ngspice sent damaged data");
        if (!receive(worker, header.length, monitor, error))
            return false;
        const Span body = {worker->buffer + worker->taken, header.length};
        worker->taken += body.length;
        if (header.kind == MESSAGE_POINT)
            return take_point(worker, body.at, error);
        if (header.kind == MESSAGE_REFUSAL)
            return FAIL(error, "%.*s", (int)body.length, body.at);
        worker->done = header.kind == MESSAGE_DONE;
        if (worker->done)
            return judge_ending(worker, error);
        if (header.kind == MESSAGE_VERSION)
            snprintf(worker->version, sizeof worker->version, "%.*s", SPAN_SHOWN(body));
        else
            take_log(worker, body);
    }
    return false;
}

void worker_drive(Worker *worker, const Drive *drive) {
    worker->points = drive->until == START_AGAIN ? 0 : worker->points;
    socket_send(worker->process.socket, drive, drive_bytes(worker->job->source_count));
}

void worker_stop(Worker *worker, const Monitor *monitor) {
    Standby *standby = standby_of(worker->job);
    if (standby && standby->count < STANDBY_PLACES && worker->done && fraction_done(worker) >= 1 - 1e-6 &&
        !worker->log[0] && worker->earlier_jobs + 1 < MOST_JOBS_OF_A_WORKER) {
        standby->places[standby->count].process = worker->process;
        standby->places[standby->count++].jobs = worker->earlier_jobs + 1;
        worker->process = (Process){0};
    }
    reap(worker);
    free(worker->folder);
    free(worker->buffer);
    free(worker->point);
    free(worker->watch.swings);
    *worker = (Worker){0};
    monitor_progress(monitor, ACTIVITY, 1);
}

bool worker_version(char version[32], Error *error) {
    const SpiceJob job = {.deck = "version\nV1 a 0 1\n.tran 1 2\n.end\n",
                          .stop_seconds = 1,
                          .timeout_seconds = 10,
                          .plain = true};
    Worker worker;
    const bool ok = worker_start(&worker, &job, error) && worker_next(&worker, NULL, error);
    memcpy(version, worker.version, sizeof worker.version);
    worker_stop(&worker, NULL);
    return ok;
}
