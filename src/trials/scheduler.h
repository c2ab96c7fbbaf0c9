/* Slurm's commands: sbatch, squeue and scontrol. */
#pragma once

#include "base/error.h"

/* As sbatch --parsable gives it: "1234", or "1234;cluster". Empty for none. */
typedef struct {
    char text[96];
} JobId;

typedef struct {
    const char *options; /* the user's, as shell words; or NULL */
    const char *indices; /* "1-4,7-7" */
    const char *folder;  /* for Slurm's own logs, from the working directory */
    const char *script, *argument;
} Submission;

/* The first line of `text` that is a job's number. */
JobId job_id_in(const char *text);

/* Of an --array among the user's options, only the limit after the % is taken. */
bool scheduler_submit(const Submission *submission, JobId *job, Error *error);

/* Whether any task of an array is in each of these states. All are false once Slurm has forgotten it. */
typedef struct {
    bool queued; /* or running */
    bool cancelled, failed;
} JobState;

/* A job of that number whose script does not lie in `folder` is somebody else's, and does not count. */
bool scheduler_ask(JobId job, const char *folder, JobState *state, Error *error);

/* The largest index that an array may have. */
size_t scheduler_last_index(void);
