#include "base/parallel.h"

#include "base/cancel.h"
#include "base/linalg.h"
#include "base/locale_scope.h"
#include "base/memory.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <string.h>

typedef struct {
    const Parallel *parallel;
    pthread_mutex_t lock; /* guards the rest */
    pthread_cond_t news;
    size_t threads, started, finished;
    size_t *in_order;   /* of finishing */
    size_t failed_item; /* or the count */
    Error failure;
    const atomic_bool *cancel;
} Team;

size_t parallel_count_cores(void) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (size_t)CPU_COUNT(&cores) : 1;
}

static void hand_in(Team *team, size_t item, const Error *failure) {
    if (!failure) {
        team->in_order[team->finished++] = item;
    } else if (item < team->failed_item) {
        team->failed_item = item, team->failure = *failure;
        team->started = team->parallel->count;
    }
    pthread_cond_signal(&team->news);
}

static void *serve(void *context) {
    Team *team = context;
    const Parallel *parallel = team->parallel;
    locale_t previous = locale_enter();
    linalg_keep_to_one_core(true);
    cancel_obey(team->cancel);
    pthread_mutex_lock(&team->lock);
    const size_t thread = team->threads++;
    while (team->started < parallel->count) {
        const size_t item = team->started++;
        Error failure;
        pthread_mutex_unlock(&team->lock);
        const bool ok = parallel->work(parallel->context, thread, item, &failure) && cancel_allows(&failure);
        pthread_mutex_lock(&team->lock);
        hand_in(team, item, ok ? NULL : &failure);
    }
    pthread_mutex_unlock(&team->lock);
    if (parallel->leave)
        parallel->leave(parallel->context, thread);
    locale_leave(previous);
    return NULL;
}

/* The host's signals go to its own threads. */
static bool start_threads(Team *team, pthread_t *threads, size_t *started, Error *error) {
    const Parallel *parallel = team->parallel;
    sigset_t all, before;
    int reason = 0;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    while (*started < parallel->threads && *started < parallel->count &&
           (reason = pthread_create(&threads[*started], NULL, serve, team)) == 0)
        ++*started;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return !reason || FAIL_SIMULATOR(error, "cannot start a thread for %s: %s; use fewer cores",
                                     parallel->activity, strerror(reason));
}

/* False if an item has failed. */
static bool await(Team *team, size_t number, size_t *item) {
    pthread_mutex_lock(&team->lock);
    while (team->finished <= number && team->failed_item == team->parallel->count)
        pthread_cond_wait(&team->news, &team->lock);
    const bool ok = team->failed_item == team->parallel->count;
    *item = team->in_order[number];
    pthread_mutex_unlock(&team->lock);
    return ok;
}

bool parallel_run(const Parallel *parallel, const Monitor *monitor, Error *error) {
    Team team = {parallel, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER,
                 .failed_item = parallel->count, .cancel = cancel_flag()};
    pthread_t *threads = NULL;
    size_t thread_count = 0, item;
    bool ok = ALLOCATE(team.in_order, parallel->count, error) &&
              ALLOCATE(threads, parallel->threads, error) &&
              start_threads(&team, threads, &thread_count, error);
    for (size_t number = 0; ok && number < parallel->count; number++) {
        monitor_progress(monitor, parallel->activity, (double)number / (double)parallel->count);
        ok = await(&team, number, &item) &&
             (!parallel->collect || parallel->collect(parallel->context, item, error));
    }
    monitor_progress(monitor, parallel->activity, 1);
    pthread_mutex_lock(&team.lock);
    team.started = parallel->count;
    pthread_mutex_unlock(&team.lock);
    while (thread_count)
        pthread_join(threads[--thread_count], NULL);
    if (team.failed_item < parallel->count)
        *error = team.failure;
    free(threads);
    free(team.in_order);
    return ok;
}
