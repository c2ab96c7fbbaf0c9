/* Numbered items of work on several threads. Only the calling thread reports progress and collects. */
#pragma once

#include "base/monitor.h"

typedef struct {
    size_t count, threads;
    const char *activity;
    void *context;
    /* On thread number `thread`, from 0. Items begin in their order. */
    bool (*work)(void *context, size_t thread, size_t item, Error *error);
    /* On that thread too, after its last item. May be NULL, like `collect`. */
    void (*leave)(void *context, size_t thread);
    /* On the calling thread, for each item as it ends well. */
    bool (*collect)(void *context, size_t item, Error *error);
} Parallel;

/* After a failure no further item begins. Of several failures of `work`, that of the first item counts. */
bool parallel_run(const Parallel *parallel, const Monitor *monitor, Error *error);

size_t parallel_count_cores(void);
