#include "trials/pool.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "trials/starts.h"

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
    size_t count;  /* of the runs */
    size_t batch;  /* so many of them are one item of work */
    Place *places; /* one for each thread */
} Pool;

static size_t size_of_item(const Pool *pool, size_t item) {
    return (item + 1) * pool->batch < pool->count ? pool->batch : pool->count - item * pool->batch;
}

static bool run_item(void *context, size_t thread, size_t item, Error *error) {
    const Pool *pool = context;
    Place *place = &pool->places[thread];
    PoolRun *own = pool->runs + item * pool->batch;
    const size_t count = size_of_item(pool, item);
    size_t runs[LANES] = {0};
    json_t *entries[LANES] = {0};
    (void)error;
    place->bench.study = pool->study, place->bench.standby = &place->standby;
    for (size_t k = 0; k < count; k++)
        runs[k] = study_run_of_slot(pool->study, own[k].slot);
    if (pool->study->kind == STUDY_SOLVE)
        starts_run(&place->bench, count, runs, entries);
    else
        entries[0] = trial_run(&place->bench, runs[0]);
    for (size_t k = 0; k < count; k++)
        own[k].entry = entries[k];
    return true;
}

static void clear_place(void *context, size_t thread) {
    Place *place = &((const Pool *)context)->places[thread];
    standby_free(&place->standby);
    bench_free(&place->bench);
}

static bool keep_results(void *context, size_t item, Error *error) {
    const Pool *pool = context;
    const PoolRun *runs = pool->runs + item * pool->batch;
    bool ok = true;
    for (const PoolRun *run = runs; ok && run < runs + size_of_item(pool, item); run++)
        ok = (json_array_set(pool->results, run->slot, run->entry) == 0 || memory_exhausted(error)) &&
             journal_add(pool->journal, run->slot, run->entry, error);
    return ok;
}

bool pool_run(const Study *study, size_t jobs, Journal *journal, json_t *results, const Monitor *monitor,
              Error *error) {
    Pool pool = {study, journal, results, .batch = study_batch(study)};
    Parallel parallel = {
        0,           jobs,     study->kind == STUDY_SOLVE ? "running the starts" : "running the trials",
        &pool,       run_item, clear_place,
        keep_results};
    const size_t slots = json_array_size(results);
    bool ok = ALLOCATE(pool.runs, slots, error) && ALLOCATE(pool.places, jobs, error);
    for (size_t slot = 0; ok && slot < slots; slot++)
        if (json_is_null(json_array_get(results, slot)))
            pool.runs[pool.count++].slot = slot;
    parallel.count = (pool.count + pool.batch - 1) / pool.batch;
    ok = ok && parallel_run(&parallel, monitor, error);
    for (size_t k = 0; k < pool.count; k++)
        json_decref(pool.runs[k].entry);
    free(pool.places);
    free(pool.runs);
    return ok;
}
