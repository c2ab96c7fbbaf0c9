#include "spice/worker.h"

#include "base/files.h"
#include "base/memory.h"
#include "base/number.h"
#include "spice/child.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const char ACTIVITY[] = "simulating the circuit";

typedef struct {
    const SpiceJob *job;
    Sink sink;
    const Monitor *monitor;
    pid_t child;
    int pipe;
    char folder[4096];
    char *buffer;
    size_t filled, capacity;
    double *point;
    size_t points;
    double reached_seconds;
    bool done;
    char log[700]; /* ngspice's complaints */
} Worker;

static bool spawn(Worker *worker, Error *error) {
    const char *temporary = getenv("TMPDIR");
    int ends[2];
    snprintf(worker->folder, sizeof worker->folder, "%s/hopspice-XXXXXX",
             temporary && temporary[0] == '/' ? temporary : "/tmp");
    if (pipe2(ends, O_CLOEXEC) != 0)
        return FAIL_SIMULATOR(error, "cannot start ngspice: %s", strerror(errno));
    fcntl(ends[1], F_SETPIPE_SZ, 1 << 20);
    ChildSetup setup = {.pipe = ends[1], .parent = getpid(), .folder = worker->folder};
    signals_hold(&setup.signals);
    const bool has_folder = mkdtemp(worker->folder) != NULL;
    worker->child = has_folder ? fork() : -1;
    const int reason = errno;
    if (worker->child == 0) {
        close(ends[0]);
        child_main(worker->job, &setup);
    }
    if (has_folder && worker->child < 0)
        child_remove_folder(worker->folder);
    signals_release(&setup.signals);
    close(ends[1]);
    worker->pipe = ends[0];
    if (!has_folder)
        return FAIL_SIMULATOR(error, "%s: cannot make a folder for ngspice: %s; check TMPDIR", worker->folder,
                              strerror(reason));
    return worker->child > 0 || FAIL_SIMULATOR(error, "cannot start ngspice: %s", strerror(reason));
}

static bool take_point(Worker *worker, const char *data, Error *error) {
    const SpiceJob *job = worker->job;
    memcpy(worker->point, data, (job->probe_count + 1) * sizeof *worker->point);
    const double time = worker->point[0];
    for (size_t k = 0; k <= job->probe_count; k++)
        if (!isfinite(worker->point[k]))
            return FAIL_SIMULATOR(error, "ngspice: %s is not a finite number at t = %g s",
                                  k ? job->probes[k - 1].text : "the time", time);
    if (worker->points++ ? time < worker->reached_seconds : time > 1e-3 * job->stop_seconds)
        return FAIL_SIMULATOR(error, "ngspice: the time jumps from %g s to %g s", worker->reached_seconds,
                              time);
    worker->reached_seconds = time;
    return worker->sink.accept(worker->sink.context, time, worker->point + 1, error);
}

/* Notes and warnings often precede a run that goes well, and would crowd out the cause of one that does not.
 */
static void take_log(Worker *worker, Span line) {
    line = span_trim(line);
    if (!line.length || span_starts(line, "Note") || span_starts(line, "Trying") ||
        span_starts(line, "Supplies") ||
        (span_starts(line, "Warning") && strlen(worker->log) > sizeof worker->log / 3))
        return;
    const size_t used = strlen(worker->log);
    snprintf(worker->log + used, sizeof worker->log - used, "%s%.*s", used ? " " : "", (int)line.length,
             line.at);
}

static bool take_messages(Worker *worker, Error *error) {
    size_t at = 0;
    MessageHeader header;
    while (worker->filled - at >= sizeof header) {
        memcpy(&header, worker->buffer + at, sizeof header);
        const Span body = {worker->buffer + at + sizeof header, header.length};
        if (header.kind == MESSAGE_POINT ? body.length != (worker->job->probe_count + 1) * sizeof(double)
                                         : body.length > LONGEST_LOG_LINE)
            return FAIL_SIMULATOR(error, "ngspice sent damaged data");
        if (worker->filled - at - sizeof header < body.length)
            break;
        if (header.kind == MESSAGE_POINT && !take_point(worker, body.at, error))
            return false;
        if (header.kind == MESSAGE_REFUSAL)
            return FAIL(error, "%.*s", (int)body.length, body.at);
        if (header.kind == MESSAGE_LOG)
            take_log(worker, body);
        worker->done = header.kind == MESSAGE_DONE;
        at += sizeof header + body.length;
    }
    memmove(worker->buffer, worker->buffer + at, worker->filled -= at);
    return true;
}

static double fraction_done(const Worker *worker) {
    return worker->reached_seconds / worker->job->stop_seconds;
}

static bool listen_to_child(Worker *worker, Error *error) {
    const double deadline = monitor_clock() + worker->job->timeout_seconds;
    while (!worker->done) {
        const double left = deadline - monitor_clock();
        if (left <= 0)
            return FAIL_SIMULATOR(error,
                                  "ngspice was stopped at the time limit of %g s, %.0f%% through the run; "
                                  "raise --timeout or shorten --t-end",
                                  worker->job->timeout_seconds, floor(100 * fraction_done(worker)));
        monitor_progress(worker->monitor, ACTIVITY, 0.99 * fmin(1, fraction_done(worker)));
        if (poll(&(struct pollfd){worker->pipe, POLLIN, 0}, 1, (int)fmin(200, 1000 * left + 1)) <= 0)
            continue;
        const ssize_t count =
            read(worker->pipe, worker->buffer + worker->filled, worker->capacity - worker->filled);
        if (count == 0 || (count < 0 && errno != EINTR))
            break;
        worker->filled += count > 0 ? (size_t)count : 0;
        if (!take_messages(worker, error))
            return false;
    }
    return true;
}

/* The child's wait status. A child that has closed the pipe is already dead, and keeps its own status. */
static int reap(Worker *worker) {
    int status = 0;
    kill(worker->child, SIGKILL);
    while (waitpid(worker->child, &status, 0) < 0 && errno == EINTR) {
    }
    child_remove_folder(worker->folder);
    return status;
}

static bool judge_ending(const Worker *worker, int status, Error *error) {
    const char *colon = worker->log[0] ? ": " : "";
    if (!worker->done && WIFSIGNALED(status))
        return FAIL_SIMULATOR(error, "ngspice crashed (%s), %.0f%% through the run%s%s",
                              strsignal(WTERMSIG(status)), floor(100 * fraction_done(worker)), colon,
                              worker->log);
    if (!worker->points)
        return FAIL_SIMULATOR(error, "ngspice could not run the circuit%s%s", colon, worker->log);
    if (!worker->done || fraction_done(worker) < 1 - 1e-6)
        return FAIL_SIMULATOR(error, "ngspice stopped early, at %s of %s%s%s",
                              number_with_unit(worker->reached_seconds, "s").text,
                              number_with_unit(worker->job->stop_seconds, "s").text, colon, worker->log);
    return true;
}

bool worker_run(const SpiceJob *job, Sink sink, const Monitor *monitor, Error *error) {
    Worker worker = {.job = job, .sink = sink, .monitor = monitor, .pipe = -1};
    worker.capacity = (1 << 16) + 2 * (job->probe_count + 1) * sizeof(double);
    bool ok = ALLOCATE(worker.buffer, worker.capacity, error) &&
              ALLOCATE(worker.point, job->probe_count + 1, error) && spawn(&worker, error);
    if (ok) {
        ok = listen_to_child(&worker, error);
        const int status = reap(&worker);
        ok = ok && judge_ending(&worker, status, error);
    }
    monitor_progress(monitor, ACTIVITY, 1);
    if (worker.pipe >= 0)
        close(worker.pipe);
    free(worker.buffer);
    free(worker.point);
    return ok;
}
