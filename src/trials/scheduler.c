#include "trials/scheduler.h"

#include "base/files.h"
#include "base/memory.h"

#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
#include <wordexp.h>

enum { DEFAULT_MAX_ARRAY_SIZE = 1001, OWN_WORDS = 8 };

/* The user's SQUEUE_ variables would hide jobs from us. */
static char **plain_environment(Error *error) {
    size_t count = 0;
    char **variables;
    while (environ[count])
        count++;
    if (!ALLOCATE(variables, count + 1, error))
        return NULL;
    for (size_t k = 0, kept = 0; k < count; k++)
        if (!span_starts(span_of(environ[k]), "SQUEUE_"))
            variables[kept++] = environ[k];
    return variables;
}

/* Runs a command to its end, and gives both its outputs. The caller frees them, also on failure. */
static bool run_command(const char *const *words, Bytes *output, Error *error) {
    posix_spawn_file_actions_t actions;
    char path[40], **variables = plain_environment(error);
    pid_t child;
    *output = (Bytes){0};
    if (!variables)
        return false;
    const int file = memfd_create("output", MFD_CLOEXEC);
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, file, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, file, STDERR_FILENO);
    const int reason =
        file < 0 ? EMFILE : posix_spawnp(&child, words[0], &actions, NULL, (char *const *)words, variables);
    posix_spawn_file_actions_destroy(&actions);
    free(variables);
    while (!reason && waitpid(child, NULL, 0) < 0 && errno == EINTR) {
    }
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    const bool ok = reason ? FAIL(error, "--slurm: cannot run %s: %s; run this on a cluster's login node",
                                  words[0], strerror(reason))
                           : file_read(path, output, error);
    if (file >= 0)
        close(file);
    return ok;
}

JobId job_id_in(const char *text) {
    JobId job = {""};
    for (Span rest = span_of(text), line; !job.text[0] && span_next_line(&rest, &line);) {
        const size_t digits = strspn(line.at, "0123456789");
        if (digits && (digits == line.length || line.at[digits] == ';'))
            snprintf(job.text, sizeof job.text, "%.*s", (int)line.length, line.at);
    }
    return job;
}

/* Copies the user's words but for --array, in any of its spellings, and returns how many there are. */
static size_t take_words(const wordexp_t *given, const char **words, const char **limit) {
    size_t count = 0;
    for (size_t k = 0; k < given->we_wordc; k++) {
        const char *word = given->we_wordv[k];
        if ((strcmp(word, "--array") == 0 || strcmp(word, "-a") == 0) && k + 1 < given->we_wordc)
            word = given->we_wordv[++k];
        else if (strncmp(word, "--array=", strlen("--array=")) != 0 && strncmp(word, "-a", 2) != 0) {
            words[count++] = word;
            continue;
        }
        *limit = strchrnul(word, '%');
    }
    return count;
}

/* The log's path is absolute, so that the user's --chdir does not move it. Slurm would read a % or a
 * backslash in that path as part of a pattern, and fail the task; then it keeps no log of its own. */
static bool submit_words(const Submission *submission, const wordexp_t *given, const char *here,
                         Bytes *answer, Error *error) {
    const char **words, *limit = "";
    if (!ALLOCATE(words, given->we_wordc + OWN_WORDS, error))
        return false;
    const size_t count = 2 + take_words(given, words + 2, &limit);
    char *array = text_format(error, "--array=%s%s", submission->indices, limit),
         *output = strpbrk(here, "%\\")
                       ? text_copy("--output=/dev/null", error)
                       : text_format(error, "--output=%s/%s/slurm-%%A_%%a.log", here, submission->folder);
    words[0] = "sbatch", words[1] = "--job-name=hopspice";
    const char *const last[] = {"--parsable", array, output, submission->script, submission->argument};
    memcpy(words + count, last, sizeof last);
    const bool ok = array && output && run_command(words, answer, error);
    free(array), free(output), free(words);
    return ok;
}

bool scheduler_submit(const Submission *submission, JobId *job, Error *error) {
    wordexp_t given;
    Bytes answer = {0};
    if (wordexp(submission->options ? submission->options : "", &given, WRDE_NOCMD) != 0)
        return FAIL(error, "--sbatch: '%.60s' is not a list of plain or quoted words", submission->options);
    char *here = getcwd(NULL, 0);
    bool ok = here ? submit_words(submission, &given, here, &answer, error)
                   : FAIL(error, "--slurm: the working directory is gone");
    if (ok) {
        *job = job_id_in(answer.data);
        ok = job->text[0] || FAIL(error, "--slurm: sbatch refused the array: %.500s", answer.data);
    }
    wordfree(&given);
    free(here), free(answer.data);
    return ok;
}

/* Any other state, such as PENDING, RUNNING, COMPLETING or REQUEUED, may still lead to a result. */
static void note_state(const char *name, JobState *state) {
    if (strcmp(name, "CANCELLED") == 0)
        state->cancelled = true;
    else if (text_choice("FAILED|TIMEOUT|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|BOOT_FAIL|DEADLINE", name) >= 0)
        state->failed = true;
    else if (strcmp(name, "COMPLETED") != 0)
        state->queued = true;
}

bool scheduler_ask(JobId job, const char *folder, JobState *state, Error *error) {
    static const char MARK[] = "state ";
    char *cluster = job.text;
    const char *number = strsep(&cluster, ";");
    const char *const words[] = {"squeue",
                                 "--noheader",
                                 "--all",
                                 "--states=all",
                                 "--format=state %T %o",
                                 "--jobs",
                                 number,
                                 cluster ? "--clusters" : NULL,
                                 cluster,
                                 NULL};
    Bytes answer;
    bool listed = false;
    *state = (JobState){0};
    bool ok = run_command(words, &answer, error);
    for (Span rest = {answer.data, answer.length}, line; ok && span_next_line(&rest, &line);) {
        char name[32];
        if (!span_starts(line, MARK) || sscanf(line.at + strlen(MARK), "%31s", name) != 1)
            continue;
        listed = true;
        if (memmem(line.at, line.length, folder, strlen(folder)))
            note_state(name, state);
    }
    if (ok && !listed && strstr(answer.data, "error") && !strstr(answer.data, "Invalid job id"))
        ok = FAIL_SIMULATOR(error, "--slurm: squeue does not answer for job %s: %.300s", number, answer.data);
    free(answer.data);
    return ok;
}

size_t scheduler_last_index(void) {
    Bytes answer;
    Error ignored;
    const char *line =
        run_command((const char *const[]){"scontrol", "show", "config", NULL}, &answer, &ignored)
            ? strstr(answer.data, "MaxArraySize")
            : NULL;
    const size_t size = line ? strtoul(line + strcspn(line, "0123456789\n"), NULL, 10) : 0;
    free(answer.data);
    return (size > 1 ? size : DEFAULT_MAX_ARRAY_SIZE) - 1;
}
