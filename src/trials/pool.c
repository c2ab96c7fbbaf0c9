#include "trials/pool.h"

#include "base/memory.h"
#include "spice/worker.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

static const char ACTIVITY[] = "running the trials";

/* It is sent a run's number, and answers with one line of JSON. */
typedef struct {
    pid_t process;
    FILE *answers;
    size_t slot; /* in the results */
    double deadline;
} Hand;

typedef struct {
    Bench *bench;
    Journal *journal;
    json_t *results;
    size_t next, left;
    Error *error;
} Pool;

size_t pool_count_cores(void) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (size_t)CPU_COUNT(&cores) : 1;
}

static size_t run_of(const Study *study, size_t slot) {
    return slot * study->shards + study->shard - 1;
}

static _Noreturn void serve(Bench *bench, int socket, pid_t parent) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (!bench->study->equations && !bench->spec.opamp.model && !bench->spec.templates)
        worker_allow_reuse();
    FILE *answers = getppid() == parent ? fdopen(socket, "w") : NULL;
    for (size_t run; answers && recv(socket, &run, sizeof run, MSG_WAITALL) == sizeof run;) {
        json_t *entry = trial_run(bench, run);
        if (!json_print_line(entry, answers) || fflush(answers) != 0)
            break;
        json_decref(entry);
    }
    _exit(0);
}

static bool hire(const Pool *pool, Hand *hand) {
    const pid_t parent = getpid();
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return FAIL_SIMULATOR(pool->error, "cannot start a trial: %s; lower --jobs", strerror(errno));
    hand->process = fork();
    if (hand->process == 0)
        serve(pool->bench, ends[1], parent);
    hand->answers = hand->process > 0 ? fdopen(ends[0], "r") : NULL;
    const int reason = errno;
    close(ends[1]);
    if (!hand->answers)
        close(ends[0]);
    return hand->answers ||
           FAIL_SIMULATOR(pool->error, "cannot start a trial: %s; lower --jobs", strerror(reason));
}

static void dismiss(Hand *hand) {
    if (hand->process > 0) {
        kill(hand->process, SIGKILL);
        while (waitpid(hand->process, NULL, 0) < 0 && errno == EINTR) {
        }
    }
    if (hand->answers)
        fclose(hand->answers);
    *hand = (Hand){0};
}

/* A hand that has died shows when its answer is awaited. */
static bool assign(Pool *pool, Hand *hand) {
    while (pool->next < json_array_size(pool->results) &&
           !json_is_null(json_array_get(pool->results, pool->next)))
        pool->next++;
    if (pool->next == json_array_size(pool->results)) {
        dismiss(hand);
        return true;
    }
    if (!hand->answers && !hire(pool, hand))
        return false;
    hand->slot = pool->next++;
    hand->deadline = pool->bench->study->equations /* ngspice's workers keep their own */
                         ? monitor_clock() + settings_number(&pool->bench->settings, OPT_TIMEOUT)
                         : INFINITY;
    const size_t run = run_of(pool->bench->study, hand->slot);
    send(fileno(hand->answers), &run, sizeof run, MSG_NOSIGNAL);
    return true;
}

static bool collect(Pool *pool, Hand *hand, bool answered) {
    const Study *study = pool->bench->study;
    const size_t slot = hand->slot;
    json_t *entry = answered ? json_read_line(hand->answers) : NULL;
    if (!entry) {
        dismiss(hand);
        entry = trial_not_simulated(study, run_of(study, slot),
                                    answered ? "the trial's process crashed or was killed"
                                             : "the time limit was reached; raise --timeout or --dt");
    }
    pool->left--;
    return (json_array_set_new(pool->results, slot, entry) == 0 || memory_exhausted(pool->error)) &&
           journal_add(pool->journal, slot, entry, pool->error);
}

bool pool_run(Bench *bench, size_t jobs, Journal *journal, json_t *results, const Monitor *monitor,
              Error *error) {
    Pool pool = {bench, journal, results, .error = error};
    Hand *hands = NULL;
    struct pollfd *waits = NULL;
    for (size_t slot = 0; slot < json_array_size(results); slot++)
        pool.left += json_is_null(json_array_get(results, slot));
    const size_t count = pool.left;
    bool ok = ALLOCATE(hands, jobs, error) && ALLOCATE(waits, jobs, error);
    for (size_t k = 0; ok && k < jobs; k++)
        ok = assign(&pool, &hands[k]);
    while (ok && pool.left) {
        monitor_progress(monitor, ACTIVITY, (double)(count - pool.left) / (double)count);
        for (size_t k = 0; k < jobs; k++)
            waits[k] = (struct pollfd){hands[k].answers ? fileno(hands[k].answers) : -1, POLLIN, 0};
        const double now = monitor_clock();
        poll(waits, jobs, 500);
        for (size_t k = 0; ok && k < jobs; k++)
            if (waits[k].revents || (hands[k].answers && now > hands[k].deadline))
                ok = collect(&pool, &hands[k], waits[k].revents) && assign(&pool, &hands[k]);
    }
    for (size_t k = 0; hands && k < jobs; k++)
        dismiss(&hands[k]);
    monitor_progress(monitor, ACTIVITY, 1);
    free(hands);
    free(waits);
    return ok;
}
