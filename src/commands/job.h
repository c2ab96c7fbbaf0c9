/* From a job to a run of one of its commands. */
#pragma once

#include "base/cancel.h"
#include "commands/task.h"

struct hs_job {
    Document document;
    Settings settings;         /* the caller's, without the document's */
    bool served[OPTION_COUNT]; /* a call has taken the option since it was set */
    Monitor monitor;
    atomic_bool is_cancelled;
    Error error;
};

typedef struct {
    const char *name;
    bool (*perform)(Task *task);
    const void *operands; /* of a command that needs no network; else NULL */
} Command;

/* Resolves the options, sets up the network, and runs the command in the C locale. */
hs_status job_perform(hs_job *job, Command command, hs_result **result);
