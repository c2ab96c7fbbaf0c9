#include "trials/journal.h"

#include "base/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static char *cache_path(const Study *study, Error *error) {
    const char *cache = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    const bool has_cache = cache && cache[0] == '/';
    char *path = text_format(error, "%s%s/hopspice/%s-%zu-of-%zu.jsonl",
                             has_cache ? cache
                             : home    ? home
                                       : ".",
                             has_cache ? "" : "/.cache", study->fingerprint, study->shard, study->shards);
    for (char *slash = path; slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    return path;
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

static bool resume(Journal *journal, json_t *results, size_t *count, Error *error) {
    long whole = ftell(journal->stream);
    for (json_t *line; (line = json_read_line(journal->stream)); whole = ftell(journal->stream)) {
        json_t *entry = json_array_get(line, 1);
        *count += json_is_object(entry) &&
                  json_array_set(results, (size_t)json_integer_value(json_array_get(line, 0)), entry) == 0;
        json_decref(line);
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
    json_t *name = json_pack("{s:i, s:s, s:[I, I]}", "format", 1, "fingerprint", study->fingerprint, "shard",
                             (json_int_t)study->shard, (json_int_t)study->shards);
    json_t *found = json_read_line(journal->stream);
    const bool same = json_equal(name, found);
    json_decref(found);
    if (ftell(journal->stream) == 0)
        return append(journal, name, error);
    json_decref(name);
    return same ? resume(journal, results, count, error)
                : FAIL(error,
                       "%s: this is not the checkpoint of this study and shard; remove it, or choose another "
                       "name",
                       journal->path);
}

bool journal_open(Journal *journal, const Study *study, json_t *results, const Monitor *monitor,
                  Error *error) {
    const char *named = settings_text(study->settings, OPT_CHECKPOINT);
    size_t count = 0;
    *journal =
        (Journal){.path = named ? text_copy(named, error) : cache_path(study, error), .named = named != NULL};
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
