#include "trials/pool.h"

#include "base/linalg.h"
#include "base/locale_scope.h"
#include "base/memory.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <string.h>

static const char ACTIVITY[] = "running the trials";

/* A run of the shard that is still to do. */
typedef struct {
    size_t slot;   /* in the results */
    json_t *entry; /* NULL until it has run, and if memory ran out */
} PoolRun;

typedef struct {
    const Study *study;
    PoolRun *runs;
    size_t count;
    pthread_mutex_t lock; /* guards the rest */
    pthread_cond_t news;
    size_t started, finished;
    PoolRun **in_order; /* of finishing */
} Pool;

size_t pool_count_cores(void) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (size_t)CPU_COUNT(&cores) : 1;
}

/* Hands in a finished run, if there is one, and takes the next; NULL when none is left. */
static PoolRun *exchange(Pool *pool, PoolRun *finished) {
    pthread_mutex_lock(&pool->lock);
    if (finished) {
        pool->in_order[pool->finished++] = finished;
        pthread_cond_signal(&pool->news);
    }
    PoolRun *next = pool->started < pool->count ? &pool->runs[pool->started++] : NULL;
    pthread_mutex_unlock(&pool->lock);
    return next;
}

static void *serve(void *context) {
    Pool *pool = context;
    const Study *study = pool->study;
    Standby standby = {0};
    Bench bench = {.study = study, .standby = &standby};
    locale_t previous = locale_enter();
    linalg_keep_to_one_core(true);
    for (PoolRun *run = NULL; (run = exchange(pool, run));)
        run->entry = trial_run(&bench, study_run_of_slot(study, run->slot));
    standby_free(&standby);
    bench_free(&bench);
    locale_leave(previous);
    return NULL;
}

/* The host's signals go to its own threads. */
static bool start_threads(Pool *pool, pthread_t *threads, size_t wanted, size_t *started, Error *error) {
    sigset_t all, before;
    int reason = 0;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    while (*started < wanted && (reason = pthread_create(&threads[*started], NULL, serve, pool)) == 0)
        ++*started;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return !reason || FAIL_SIMULATOR(error, "cannot start a trial: %s; lower --jobs", strerror(reason));
}

static const PoolRun *await(Pool *pool, size_t number) {
    pthread_mutex_lock(&pool->lock);
    while (pool->finished <= number)
        pthread_cond_wait(&pool->news, &pool->lock);
    const PoolRun *run = pool->in_order[number];
    pthread_mutex_unlock(&pool->lock);
    return run;
}

static bool collect(Pool *pool, Journal *journal, json_t *results, const Monitor *monitor, Error *error) {
    bool ok = true;
    for (size_t number = 0; ok && number < pool->count; number++) {
        monitor_progress(monitor, ACTIVITY, (double)number / (double)pool->count);
        const PoolRun *run = await(pool, number);
        ok = (json_array_set(results, run->slot, run->entry) == 0 || memory_exhausted(error)) &&
             journal_add(journal, run->slot, run->entry, error);
    }
    monitor_progress(monitor, ACTIVITY, 1);
    return ok;
}

bool pool_run(const Study *study, size_t jobs, Journal *journal, json_t *results, const Monitor *monitor,
              Error *error) {
    Pool pool = {study, .lock = PTHREAD_MUTEX_INITIALIZER, .news = PTHREAD_COND_INITIALIZER};
    pthread_t *threads = NULL;
    size_t thread_count = 0;
    const size_t slots = json_array_size(results);
    bool ok = ALLOCATE(pool.runs, slots, error) && ALLOCATE(pool.in_order, slots, error) &&
              ALLOCATE(threads, jobs, error);
    for (size_t slot = 0; ok && slot < slots; slot++)
        if (json_is_null(json_array_get(results, slot)))
            pool.runs[pool.count++].slot = slot;
    ok = ok && start_threads(&pool, threads, jobs < pool.count ? jobs : pool.count, &thread_count, error) &&
         collect(&pool, journal, results, monitor, error);
    pthread_mutex_lock(&pool.lock);
    pool.started = pool.count; /* after a failure, no further run begins */
    pthread_mutex_unlock(&pool.lock);
    while (thread_count)
        pthread_join(threads[--thread_count], NULL);
    for (size_t k = 0; k < pool.count; k++)
        json_decref(pool.runs[k].entry);
    free(threads);
    free(pool.in_order);
    free(pool.runs);
    return ok;
}
