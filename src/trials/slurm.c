#include "trials/slurm.h"

#include "base/files.h"
#include "base/memory.h"
#include "trials/shards.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#include <wordexp.h>

static const char ACTIVITY[] = "waiting for Slurm";

/* The folder lies in the working directory, which the nodes must share. Shard K leaves K.jsonl and K.log
 * there, and K.json once it is complete. */
typedef struct {
    const Study *study;
    const Settings *given;
    size_t shards;
    char folder[48];
} Array;

typedef struct {
    char text[96];
} Path;

static Path path_of(const Array *array, size_t shard, const char *ending) {
    Path path;
    snprintf(path.text, sizeof path.text, shard ? "%s/%zu.%s" : "%s/array%.0zu.%s", array->folder, shard,
             ending);
    return path;
}

static bool is_done(const Array *array, size_t shard) {
    return access(path_of(array, shard, "json").text, F_OK) == 0;
}

static size_t count_done(const Array *array) {
    size_t done = 0;
    for (size_t shard = 1; shard <= array->shards; shard++)
        done += is_done(array, shard);
    return done;
}

static bool write_script(FILE *stream, const void *subject, Error *error) {
    const Array *array = subject;
    Settings passed = *array->given; /* borrows */
    char *self = realpath("/proc/self/exe", NULL);
    (void)error;
    for (OptionId id = 0; id < OPTION_COUNT; id++)
        if (!option_may_stand_in_file(id) && id != OPT_JOBS)
            passed.values[id] = (Setting){0};
    fprintf(stream, "#!/bin/sh\nset -e\nshard=%s/$SLURM_ARRAY_TASK_ID\n", array->folder);
    text_write_shell_word(stream, self && strcmp(file_base_name(self), "hopspice") == 0 ? self : "hopspice");
    fprintf(stream, " %s --jobs \"${SLURM_CPUS_PER_TASK:-1}\"",
            array->study->varied == OPTION_COUNT ? "montecarlo" : "sweep");
    settings_write_arguments(stream, &passed);
    fprintf(stream, " --shard \"$SLURM_ARRAY_TASK_ID/%zu\" --checkpoint \"$shard.jsonl\" --json -- ",
            array->shards);
    text_write_shell_word(stream, array->study->document->path);
    fputs(" >\"$shard.part\"\nmv \"$shard.part\" \"$shard.json\"\n", stream);
    free(self);
    return true;
}

/* Runs of numbers as ranges. */
static bool write_missing(FILE *stream, const void *subject, Error *error) {
    const Array *array = subject;
    const char *before = "--array=";
    (void)error;
    for (size_t first = 1, last; first <= array->shards; first = last + 1) {
        last = first;
        if (is_done(array, first))
            continue;
        while (last < array->shards && !is_done(array, last + 1))
            last++;
        fprintf(stream, "%s%zu-%zu", before, first, last);
        before = ",";
    }
    return true;
}

static bool run_and_wait(const Array *array, char **words, const Monitor *monitor, Error *error) {
    const size_t before = count_done(array);
    posix_spawn_file_actions_t actions;
    pid_t child;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, path_of(array, 0, "log").text,
                                     O_WRONLY | O_CREAT | O_TRUNC, 0666);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    const int reason = posix_spawnp(&child, words[0], &actions, NULL, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (reason)
        return FAIL(error, "--slurm: cannot run sbatch: %s; run this on a cluster's login node",
                    strerror(reason));
    for (useconds_t pause = 50000; waitpid(child, NULL, WNOHANG) == 0; pause += pause < 900000 ? 10000 : 0) {
        monitor_progress(monitor, ACTIVITY,
                         0.99 * ((double)count_done(array) - (double)before) /
                             (double)(array->shards - before));
        usleep(pause);
    }
    monitor_progress(monitor, ACTIVITY, 1);
    return true;
}

/* With --parsable, sbatch answers an accepted job with its number. */
static bool was_accepted(const Array *array, Error *error) {
    Bytes log;
    bool accepted = false;
    if (!file_read(path_of(array, 0, "log").text, &log, error))
        return false;
    for (Span rest = {log.data, log.length}, line; span_next_line(&rest, &line);)
        accepted |= line.length && isdigit((unsigned char)line.at[0]);
    text_make_plain(log.data);
    if (!accepted)
        error_set(error, HS_BAD_INPUT, "--slurm: sbatch refused the array: %.500s", log.data);
    free(log.data);
    return accepted;
}

static bool submit(const Array *array, const Monitor *monitor, Error *error) {
    const char *options = settings_text(array->study->settings, OPT_SBATCH);
    char *missing = text_written(write_missing, array, error);
    char *line =
        missing
            ? text_format(error, "sbatch --job-name=hopspice %s --parsable --wait --output=%s/%%a.log %s %s",
                          options ? options : "", array->folder, missing, path_of(array, 0, "sh").text)
            : NULL;
    wordexp_t words;
    const bool split =
        line && (wordexp(line, &words, WRDE_NOCMD) == 0 ||
                 FAIL(error, "--sbatch: '%.60s' is not a list of plain or quoted words", options));
    const bool ok =
        split && run_and_wait(array, words.we_wordv, monitor, error) && was_accepted(array, error);
    if (split)
        wordfree(&words);
    free(line), free(missing);
    return ok;
}

static bool merge(const Array *array, json_t **head, json_t **results, Error *error) {
    Path *paths = NULL;
    const char **names = NULL;
    bool ok = ALLOCATE(paths, array->shards, error) && ALLOCATE(names, array->shards, error);
    for (size_t k = 0; ok && k < array->shards; k++) {
        paths[k] = path_of(array, k + 1, "json"), names[k] = paths[k].text;
        ok = is_done(array, k + 1) ||
             FAIL_SIMULATOR(error, "--slurm: shard %zu/%zu failed twice; see %s. The same command resumes",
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

static void clear_away(const Array *array) {
    static const char *const endings[] = {"json", "jsonl", "log", "sh"};
    for (size_t shard = 0; shard <= array->shards; shard++)
        for (size_t k = 0; k < COUNT_OF(endings); k++)
            unlink(path_of(array, shard, endings[k]).text);
    rmdir(array->folder);
}

bool slurm_run(const Study *study, const Settings *given, const Monitor *monitor, json_t **head,
               json_t **results, Error *error) {
    const size_t asked = settings_count(study->settings, OPT_SLURM);
    Array array = {study, given, asked < study_runs(study) ? asked : study_runs(study), ""};
    struct stat file;
    if (settings_has(given, OPT_SHARD) || settings_has(given, OPT_CHECKPOINT))
        return FAIL(error,
                    "--slurm: it makes its own shards and checkpoints; leave out --shard and --checkpoint");
    if (!study->document->path || strncmp(study->document->path, "/dev/", 5) == 0 ||
        stat(study->document->path, &file) != 0 || !S_ISREG(file.st_mode))
        return FAIL(error, "--slurm: the nodes must read the network from a file");
    snprintf(array.folder, sizeof array.folder, "hopspice-%s-%zu", study->fingerprint, array.shards);
    if (mkdir(array.folder, 0777) != 0 && errno != EEXIST)
        return FAIL(error, "%s: cannot make this folder for the shards: %s", array.folder, strerror(errno));
    bool ok = file_write(path_of(&array, 0, "sh").text, write_script, &array, error);
    for (int attempt = 0; ok && attempt < 2 && count_done(&array) < array.shards; attempt++) {
        if (attempt)
            monitor_warn(monitor, "%zu of %zu shards failed, and are submitted again",
                         array.shards - count_done(&array), array.shards);
        ok = submit(&array, monitor, error);
    }
    const bool untouched = !ok && !count_done(&array) && access(path_of(&array, 1, "jsonl").text, F_OK) != 0;
    ok = ok && merge(&array, head, results, error);
    if (ok || untouched)
        clear_away(&array);
    return ok;
}
