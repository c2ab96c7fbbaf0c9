#include "trials/pool.h"

#include "base/memory.h"
#include "base/parallel.h"

/* A run of the shard that is still to do. */
typedef struct {
    size_t slot;   /* in the results */
    json_t *entry; /* NULL until it has run, and if memory ran out */
} PoolRun;

typedef struct {
    Standby standby;
    Bench bench;
} Place;

typedef struct {
    const Study *study;
    Journal *journal;
    json_t *results;
    PoolRun *runs;
    Place *places; /* one for each thread */
} Pool;

static bool run_trial(void *context, size_t thread, size_t item, Error *error) {
    const Pool *pool = context;
    Place *place = &pool->places[thread];
    (void)error;
    place->bench.study = pool->study, place->bench.standby = &place->standby;
    pool->runs[item].entry = trial_run(&place->bench, study_run_of_slot(pool->study, pool->runs[item].slot));
    return true;
}

static void clear_place(void *context, size_t thread) {
    Place *place = &((const Pool *)context)->places[thread];
    standby_free(&place->standby);
    bench_free(&place->bench);
}

static bool keep_result(void *context, size_t item, Error *error) {
    const Pool *pool = context;
    const PoolRun *run = &pool->runs[item];
    return (json_array_set(pool->results, run->slot, run->entry) == 0 || memory_exhausted(error)) &&
           journal_add(pool->journal, run->slot, run->entry, error);
}

bool pool_run(const Study *study, size_t jobs, Journal *journal, json_t *results, const Monitor *monitor,
              Error *error) {
    Pool pool = {study, journal, results, NULL, NULL};
    Parallel parallel = {0, jobs, "running the trials", &pool, run_trial, clear_place, keep_result};
    const size_t slots = json_array_size(results);
    bool ok = ALLOCATE(pool.runs, slots, error) && ALLOCATE(pool.places, jobs, error);
    for (size_t slot = 0; ok && slot < slots; slot++)
        if (json_is_null(json_array_get(results, slot)))
            pool.runs[parallel.count++].slot = slot;
    ok = ok && parallel_run(&parallel, monitor, error);
    for (size_t k = 0; k < parallel.count; k++)
        json_decref(pool.runs[k].entry);
    free(pool.places);
    free(pool.runs);
    return ok;
}
