#include "trials/journal.h"

#include "base/memory.h"
#include "base/text.h"
#include "trials/trial.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_REPLAYS = 3 };

static char *cache_path(const Study *study, const char *problem, Error *error) {
    const char *cache = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    const bool has_cache = cache && cache[0] == '/';
    char *path =
        text_format(error, "%s%s/hopspice/%s%s-%zu-of-%zu.jsonl",
                    has_cache ? cache
                    : home    ? home
                              : ".",
                    has_cache ? "" : "/.cache", study->fingerprint, problem, study->shard, study->shards);
    for (char *slash = path; slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    return path;
}

/* Release 1.0.0 left the problem out of the name. */
static char *find_in_cache(const Study *study, Error *error) {
    char *old = cache_path(study, "", error);
    if (!old || access(old, F_OK) == 0)
        return old;
    free(old);
    return cache_path(study, study->problem, error);
}

static bool cannot_write(const Journal *journal, Error *error) {
    return FAIL(error, "%s: cannot save the trials: %s; choose another file with --checkpoint", journal->path,
                strerror(errno));
}

static bool append(Journal *journal, json_t *line, Error *error) {
    const bool ok = json_print_line(line, journal->stream) && fflush(journal->stream) == 0;
    json_decref(line);
    return ok || cannot_write(journal, error);
}

/* Returns where the last whole line ends. */
static long read_trials(Journal *journal, json_t *results, size_t *count) {
    long whole = ftell(journal->stream);
    for (json_t *line; (line = json_read_line(journal->stream)); whole = ftell(journal->stream)) {
        json_t *entry = json_array_get(line, 1);
        *count += json_is_object(entry) &&
                  json_array_set(results, (size_t)json_integer_value(json_array_get(line, 0)), entry) == 0;
        json_decref(line);
    }
    return whole;
}

/* A checkpoint of release 1.0.0 does not name its problem. It is of this one if a saved trial, run again,
 * gets the same score. A trial that starts near a ridge may end elsewhere, so a few are tried. */
static bool scores_alike(const Study *study, const json_t *results) {
    Bench bench = {.study = study};
    size_t replays = 0;
    bool alike = false;
    for (size_t slot = 0; !alike && replays < MOST_REPLAYS && slot < json_array_size(results); slot++) {
        const double saved = json_number_at(json_array_get(results, slot), "merit");
        if (!(saved > 0 || saved < 0))
            continue;
        json_t *again = trial_run(&bench, study_run_of_slot(study, slot));
        alike = json_number_at(again, "merit") == saved;
        json_decref(again);
        replays++;
    }
    bench_free(&bench);
    return alike || !replays;
}

/* A checkpoint of release 1.0.0 does not say what its parts were. */
static bool of_another_study(const Journal *journal, const Study *study, Error *error) {
    const bool has_changed = cell_types[study->options->parts]->real && !study->options->deck;
    return FAIL(error,
                "%s: this is not the checkpoint of this study and shard%s, and is left as it is; choose "
                "another name, or remove it; hopspice merge reports the trials in a checkpoint",
                journal->path,
                has_changed ? ", or it is of release 1.0.0, whose design of real parts differs, so that its "
                              "trials cannot be mixed with new ones; it cannot be resumed"
                            : "");
}

static bool resume(Journal *journal, const Study *study, bool problem_is_known, json_t *results,
                   size_t *count, Error *error) {
    const long whole = read_trials(journal, results, count);
    if (!problem_is_known && study->kind != STUDY_SOLVE && !scores_alike(study, results)) {
        for (size_t slot = *count = 0; slot < json_array_size(results); slot++)
            json_array_set_new(results, slot, json_null());
        return of_another_study(journal, study, error);
    }
    return (ftruncate(fileno(journal->stream), whole) == 0 && fseek(journal->stream, 0, SEEK_END) == 0) ||
           cannot_write(journal, error);
}

static bool start(Journal *journal, const Study *study, json_t *results, size_t *count, Error *error) {
    journal->stream = fopen(journal->path, "a+e");
    if (!journal->stream)
        return cannot_write(journal, error);
    if (lockf(fileno(journal->stream), F_TLOCK, 0) != 0 && (errno == EACCES || errno == EAGAIN))
        return FAIL(error, "%s: another run of this study is saving its trials there", journal->path);
    json_t *name = json_without_nulls(json_pack("{s:i, s:s, s:[I, I], s:s?}", "format", 1, "fingerprint",
                                                study->fingerprint, "shard", (json_int_t)study->shard,
                                                (json_int_t)study->shards, "problem",
                                                study->problem[0] ? study->problem : NULL),
                                      "problem");
    if (!name)
        return memory_exhausted(error);
    json_t *found = json_read_line(journal->stream);
    if (ftell(journal->stream) == 0)
        return append(journal, name, error);
    const bool same = json_equal(name, found);
    json_object_del(name, "problem");
    const bool same_but_for_the_problem = json_equal(name, found);
    json_decref(found);
    json_decref(name);
    return same || same_but_for_the_problem ? resume(journal, study, same, results, count, error)
                                            : of_another_study(journal, study, error);
}

bool journal_open(Journal *journal, const Study *study, json_t *results, const Monitor *monitor,
                  Error *error) {
    const char *named = study->options->checkpoint;
    size_t count = 0;
    *journal = (Journal){.path = named ? text_copy(named, error) : find_in_cache(study, error),
                         .named = named != NULL};
    if (!journal->path)
        return false;
    if (!start(journal, study, results, &count, error)) {
        if (named)
            return false;
        monitor_warn(monitor, "this run cannot be resumed: %s", error->message);
        journal_close(journal, false);
    }
    if (count)
        monitor_warn(monitor, "resuming: %zu of %zu trials are saved in %s", count, json_array_size(results),
                     journal->path);
    return true;
}

bool journal_add(Journal *journal, size_t slot, json_t *entry, Error *error) {
    return !journal->stream || json_object_get(entry, "reason") ||
           append(journal, json_pack("[I, O]", (json_int_t)slot, entry), error);
}

void journal_close(Journal *journal, bool complete) {
    if (journal->stream && complete && !journal->named)
        unlink(journal->path);
    if (journal->stream)
        fclose(journal->stream);
    free(journal->path);
    *journal = (Journal){0};
}
