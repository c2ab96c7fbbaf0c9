#include "trials/slurm.h"

#include "base/cancel.h"
#include "base/files.h"
#include "base/memory.h"
#include "trials/scheduler.h"
#include "trials/shards.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

static const char ACTIVITY[] = "waiting for Slurm";

enum { MOST_TRIES = 2 };

/* Slurm forgets a finished job after five minutes by default, so it is asked far more often than that. */
static const double FIRST_PAUSE_SECONDS = 0.1, LONGEST_PAUSE_SECONDS = 10;
static const double SECONDS_WITHOUT_SLURM = 600; /* as while its controller restarts */
static const double SECONDS_FOR_A_FILE = 30;     /* to show on a network file system */

/* Several runs of one study may wait at once. These bytes of the lock file are held by each that uses the
 * folder, and by the one that submits. */
enum { LOCK_FOLDER, LOCK_SUBMISSION };

/* The folder lies in the working directory, which the nodes must share. Shard K leaves K.jsonl and K.log
 * there, and K.json once it is complete. array.job names the latest job. */
typedef struct {
    const Study *study;
    size_t shards;
    char folder[64];
    int lock;
    size_t batch_size;    /* the cluster's limit; more shards go in one array after another */
    size_t offset;        /* of the present batch: its task k is shard offset + k */
    unsigned char *tries; /* [1 + shards] in this run */
} JobArray;

typedef struct {
    char text[128];
} Path;

static Path path_of(const JobArray *array, size_t shard, const char *ending) {
    Path path;
    snprintf(path.text, sizeof path.text, shard ? "%s/%zu.%s" : "%s/array%.0zu.%s", array->folder, shard,
             ending);
    return path;
}

static bool is_done(const JobArray *array, size_t shard) {
    return access(path_of(array, shard, "json").text, F_OK) == 0;
}

static size_t count_done(const JobArray *array) {
    size_t done = 0;
    for (size_t shard = 1; shard <= array->shards; shard++)
        done += is_done(array, shard);
    return done;
}

static bool write_script(FILE *stream, const void *subject, Error *error) {
    const JobArray *array = subject;
    Settings passed = *array->study->options->callers; /* borrows */
    char *self = realpath("/proc/self/exe", NULL);
    char *here = getcwd(NULL, 0);
    (void)error;
    for (OptionId id = 0; id < OPTION_COUNT; id++)
        if (!option_may_stand_in_file(id) && id != OPT_jobs)
            passed.values[id] = (Setting){0};
    fputs("#!/bin/sh\nset -e\ncd ", stream);
    text_write_shell_word(stream, here ? here : ".");
    fprintf(stream, "\nnumber=$(($1 + SLURM_ARRAY_TASK_ID))\nshard=%s/$number\nexec 2>>\"$shard.log\"\n",
            array->folder);
    text_write_shell_word(stream, self && strcmp(file_base_name(self), "hopspice") == 0 ? self : "hopspice");
    fprintf(stream, " %s --jobs \"${SLURM_CPUS_PER_TASK:-1}\"", STUDY_COMMANDS[array->study->kind]);
    settings_write_arguments(stream, &passed);
    fprintf(stream, " --shard \"$number/%zu\" --checkpoint \"$shard.jsonl\" --json -- ", array->shards);
    text_write_shell_word(stream, array->study->document->path);
    fputs(" >\"$shard.part\"\nmv \"$shard.part\" \"$shard.json\"\n", stream);
    free(self), free(here);
    return true;
}

static size_t offset_of(const JobArray *array, size_t shard) {
    return (shard - 1) / array->batch_size * array->batch_size;
}

static bool is_due(const JobArray *array, size_t shard) {
    return shard <= array->shards && array->tries[shard] < MOST_TRIES && !is_done(array, shard);
}

static bool is_due_in_batch(const JobArray *array, size_t index) {
    return index <= array->batch_size && is_due(array, array->offset + index);
}

/* Runs of numbers as ranges. */
static bool write_indices(FILE *stream, const void *subject, Error *error) {
    const JobArray *array = subject;
    const char *before = "";
    (void)error;
    for (size_t first = 1, last; first <= array->batch_size; first = last + 1) {
        last = first;
        if (!is_due_in_batch(array, first))
            continue;
        while (is_due_in_batch(array, last + 1))
            last++;
        fprintf(stream, "%s%zu-%zu", before, first, last);
        before = ",";
    }
    return true;
}

/* False only if another run holds it. A file system without locks cannot tell. */
static bool lock(const JobArray *array, int command, short type, int byte) {
    struct flock range = {.l_type = type, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
    return fcntl(array->lock, command, &range) == 0 || (errno != EAGAIN && errno != EACCES);
}

static bool write_job(FILE *stream, const void *job, Error *error) {
    (void)error;
    fprintf(stream, "%s\n", ((const JobId *)job)->text);
    return true;
}

/* Submits the due shards of the present batch. No interrupt comes between that and noting the job. */
static bool submit(JobArray *array, const Monitor *monitor, JobId *job, Error *error) {
    char offset[24], *indices = text_written(write_indices, array, error);
    size_t again = 0;
    sigset_t signals;
    for (size_t index = 1; index <= array->batch_size; index++)
        if (is_due_in_batch(array, index))
            again += array->tries[array->offset + index]++ > 0;
    if (again)
        monitor_warn(monitor, "%zu of %zu shards failed, and are submitted again", again, array->shards);
    snprintf(offset, sizeof offset, "%zu", array->offset);
    const Path script = path_of(array, 0, "sh");
    const Submission submission = {array->study->options->sbatch, indices, array->folder, script.text,
                                   offset};
    signals_hold(&signals);
    const bool ok = indices && file_write(script.text, write_script, array, error) &&
                    scheduler_submit(&submission, job, error) &&
                    file_write(path_of(array, 0, "job").text, write_job, job, error);
    signals_release(&signals);
    free(indices);
    return ok;
}

/* The job that an earlier run has left in the queue; empty if there is none. */
static bool find_queued(const JobArray *array, JobId *job, Error *error) {
    Bytes note;
    Error ignored;
    JobState state = {0};
    *job = job_id_in(file_read(path_of(array, 0, "job").text, &note, &ignored) ? note.data : "");
    free(note.data);
    const bool ok = !job->text[0] || scheduler_ask(*job, array->folder, &state, error);
    if (!state.queued)
        *job = (JobId){""};
    return ok;
}

static bool batch_is_done(const JobArray *array) {
    for (size_t shard = array->offset + 1;
         shard <= array->offset + array->batch_size && shard <= array->shards; shard++)
        if (!is_done(array, shard))
            return false;
    return true;
}

static bool wait_for(double seconds, Error *error) {
    enum { NAP_NANOSECONDS = 50000000 };
    for (const double until = monitor_clock() + seconds; cancel_allows(error);
         nanosleep(&(struct timespec){0, NAP_NANOSECONDS}, NULL))
        if (monitor_clock() >= until)
            return true;
    return false;
}

/* Only shards that Slurm saw fail are worth another try. A task that is cancelled before it starts can vanish
 * without a trace, so a shard of our own job that is missing for no reason counts as cancelled too. */
static bool await(const JobArray *array, JobId job, bool is_own, const Monitor *monitor, Error *error) {
    JobState seen = {0};
    double pause = FIRST_PAUSE_SECONDS, answered_at = monitor_clock(), queued_at = answered_at;
    for (;;) {
        JobState state;
        monitor_progress(monitor, ACTIVITY, 0.99 * (double)count_done(array) / (double)array->shards);
        if (!wait_for(pause, error))
            return false;
        pause = fmin(LONGEST_PAUSE_SECONDS, 1.1 * pause);
        if (!scheduler_ask(job, array->folder, &state, error)) {
            if (error->status != HS_SIMULATOR_FAILED || monitor_clock() - answered_at > SECONDS_WITHOUT_SLURM)
                return false;
            continue;
        }
        answered_at = monitor_clock();
        seen.cancelled |= state.cancelled, seen.failed |= state.failed;
        if (state.queued)
            queued_at = answered_at;
        else if (batch_is_done(array) || (!seen.cancelled && (seen.failed || !is_own)))
            return true;
        else if (seen.cancelled || answered_at - queued_at > SECONDS_FOR_A_FILE)
            return FAIL_SIMULATOR(
                error, "--slurm: job %s was cancelled, with %zu of %zu shards done. The same command resumes",
                job.text, count_done(array), array->shards);
    }
}

/* Finds a queued job or submits one for this shard's batch, unless the shard is done by then. */
static bool engage(JobArray *array, size_t shard, const Monitor *monitor, JobId *job, bool *is_own,
                   Error *error) {
    array->offset = offset_of(array, shard);
    lock(array, F_OFD_SETLKW, F_WRLCK, LOCK_SUBMISSION);
    bool ok = find_queued(array, job, error);
    *is_own = !job->text[0];
    if (!*is_own)
        monitor_warn(monitor, "job %s of an earlier run is still queued; waiting for it", job->text);
    else if (ok && is_due(array, shard))
        ok = submit(array, monitor, job, error);
    lock(array, F_OFD_SETLK, F_UNLCK, LOCK_SUBMISSION);
    return ok;
}

/* Until every shard is done, or has had its tries. */
static bool run_shards(JobArray *array, const Monitor *monitor, Error *error) {
    bool ok = true, is_own;
    JobId job;
    for (size_t shard = 1; shard <= array->shards; shard++)
        while (ok && is_due(array, shard))
            ok = engage(array, shard, monitor, &job, &is_own, error) &&
                 (!job.text[0] || await(array, job, is_own, monitor, error));
    monitor_progress(monitor, ACTIVITY, 1);
    return ok;
}

static bool merge(const JobArray *array, json_t **head, json_t **results, Error *error) {
    Path *paths = NULL;
    const char **names = NULL;
    bool ok = ALLOCATE(paths, array->shards, error) && ALLOCATE(names, array->shards, error);
    for (size_t k = 0; ok && k < array->shards; k++) {
        paths[k] = path_of(array, k + 1, "json"), names[k] = paths[k].text;
        ok = is_done(array, k + 1) || FAIL_SIMULATOR(error,
                                                     "--slurm: shard %zu/%zu failed twice; see %s, and "
                                                     "Slurm's logs beside it. The same command resumes",
                                                     k + 1, array->shards, path_of(array, k + 1, "log").text);
    }
    ok = ok && shards_merge(names, array->shards, head, results, error);
    const char *fingerprint = ok ? json_string_value(json_object_get(*head, "fingerprint")) : NULL;
    if (ok && (!fingerprint || strcmp(fingerprint, array->study->fingerprint) != 0))
        ok =
            FAIL(error,
                 "%s: these shards are of another study; a file changed while they waited. Remove the folder",
                 array->folder);
    free(paths), free(names);
    return ok;
}

/* By the last run that uses the folder. */
static void clear_away(const JobArray *array) {
    lock(array, F_OFD_SETLK, F_UNLCK, LOCK_FOLDER);
    DIR *files = lock(array, F_OFD_SETLK, F_WRLCK, LOCK_FOLDER) ? opendir(array->folder) : NULL;
    if (!files)
        return;
    for (const struct dirent *entry; (entry = readdir(files));) {
        const char *ending = strrchr(entry->d_name, '.');
        if (ending && text_choice(".json|.jsonl|.part|.log|.sh|.job|.lock", ending) >= 0)
            unlinkat(dirfd(files), entry->d_name, 0);
    }
    closedir(files);
}

static bool open_folder(JobArray *array, Error *error) {
    const Study *study = array->study;
    snprintf(array->folder, sizeof array->folder, "hopspice-%s%s-%zu", study->fingerprint, study->problem,
             array->shards);
    array->lock = mkdir(array->folder, 0777) == 0 || errno == EEXIST
                      ? open(path_of(array, 0, "lock").text, O_RDWR | O_CREAT | O_CLOEXEC, 0666)
                      : -1;
    if (array->lock < 0)
        return FAIL(error, "%s: cannot make this folder for the shards: %s", array->folder, strerror(errno));
    lock(array, F_OFD_SETLKW, F_RDLCK, LOCK_FOLDER);
    return true;
}

bool slurm_run(const Study *study, const Monitor *monitor, json_t **head, json_t **results, Error *error) {
    const size_t asked = study->options->slurm;
    JobArray array = {study, asked < study_runs(study) ? asked : study_runs(study), .lock = -1};
    struct stat file;
    if (study->options->shard || study->options->checkpoint)
        return FAIL(error,
                    "--slurm: it makes its own shards and checkpoints; leave out --shard and --checkpoint");
    if (!study->document->path || strncmp(study->document->path, "/dev/", 5) == 0 ||
        stat(study->document->path, &file) != 0 || !S_ISREG(file.st_mode))
        return FAIL(error, "--slurm: the nodes must read the network from a file");
    if (!open_folder(&array, error))
        return false;
    const size_t limit = scheduler_last_index();
    array.batch_size = limit < array.shards ? limit : array.shards;
    if (limit < array.shards)
        monitor_warn(
            monitor,
            "this cluster's MaxArraySize allows %zu shards at a time, so they go in one array after another",
            limit);
    const bool ok = ALLOCATE(array.tries, 1 + array.shards, error) && run_shards(&array, monitor, error) &&
                    merge(&array, head, results, error);
    const bool untouched = !count_done(&array) && access(path_of(&array, 0, "job").text, F_OK) != 0 &&
                           access(path_of(&array, 1, "jsonl").text, F_OK) != 0;
    if (ok || untouched)
        clear_away(&array);
    close(array.lock);
    rmdir(array.folder); /* if it is empty now */
    free(array.tries);
    return ok;
}
