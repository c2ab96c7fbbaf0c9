/* From a job to a run of one of its commands. */
#pragma once

#include "commands/task.h"

struct hs_job {
    Document document;
    Settings settings; /* the caller's, without the document's */
    Monitor monitor;
    Error error;
};

typedef bool Command(Task *task);

/* Sets up the network and runs the command in the C locale. */
hs_status job_perform(hs_job *job, Command *command, hs_result **result);

/* The same without the job's network. */
hs_status job_perform_alone(hs_job *job, Command *command, const void *operands, hs_result **result);
