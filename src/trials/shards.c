#include "trials/shards.h"

#include "base/memory.h"
#include "trials/shard_file.h"

#include <string.h>

static bool is_of_the_same_study(const ShardFile *file, const ShardFile *first, Error *error) {
    const StudyHead *a = &file->head, *b = &first->head;
    if (a->of_checkpoint != b->of_checkpoint)
        return FAIL(error, "%s: this is a checkpoint, and %s is the JSON of a shard; merge files of one kind",
                    (a->of_checkpoint ? file : first)->path, (a->of_checkpoint ? first : file)->path);
    if (strcmp(a->fingerprint, b->fingerprint) != 0 || a->planned != b->planned ||
        a->trials_each != b->trials_each || (!a->of_checkpoint && a->kind != b->kind))
        return FAIL(error,
                    "%s: this shard is of another study than %s: the network, a setting or the release's "
                    "design of real parts differs",
                    file->path, first->path);
    if (a->shards != b->shards)
        return FAIL(error, "%s: this is one of %zu shards, and %s is one of %zu", file->path, a->shards,
                    first->path, b->shards);
    return true;
}

/* Shards of release 1.0.0 do not name their problem. Beside a shard that does, the network's name must do.
 * A checkpoint has no name, so only its fingerprint is left to go by. */
static bool problems_differ(const StudyHead *a, const StudyHead *b) {
    if (a->problem && b->problem)
        return strcmp(a->problem, b->problem) != 0;
    return (a->problem || b->problem) && !a->of_checkpoint && strcmp(a->name, b->name) != 0;
}

static bool has_the_same_problem(const ShardFile *file, const ShardFile *first, Error *error) {
    for (const ShardFile *other = first; other < file; other++) {
        if (problems_differ(&file->head, &other->head))
            return FAIL(error, "%s: this shard is of another graph or objective than %s", file->path,
                        other->path);
        if (file->head.problem && other->head.problem)
            break;
    }
    return true;
}

/* `path_of_shard` is [shards], and NULL for a shard that has not been seen. */
static bool claim_shard(const ShardFile *file, const char **path_of_shard, Error *error) {
    const StudyHead *head = &file->head;
    if (path_of_shard[head->shard - 1])
        return FAIL(error, "%s: shard %zu/%zu is repeated; it is also %s", file->path, head->shard,
                    head->shards, path_of_shard[head->shard - 1]);
    path_of_shard[head->shard - 1] = file->path;
    return true;
}

static bool is_complete(const char *const *path_of_shard, size_t shards, Error *error) {
    char missing[200] = "";
    for (size_t k = 0, used = 0; k < shards && used < sizeof missing; k++)
        if (!path_of_shard[k])
            used += (size_t)snprintf(missing + used, sizeof missing - used, "%s%zu/%zu", used ? ", " : "",
                                     k + 1, shards);
    return !missing[0] || FAIL(error, "merge: missing shard %s", missing);
}

static bool holds_a_trial(const StoredRuns *runs, const ShardFile *first, Error *error) {
    return runs->count ||
           FAIL(error, "%s: this checkpoint holds no finished trial; run the study again", first->path);
}

static bool read_files(const char *const *paths, size_t count, ShardFile *files, StoredRuns *runs,
                       Error *error) {
    const char **path_of_shard = NULL;
    bool ok = true;
    for (size_t k = 0; ok && k < count; k++)
        ok = shard_file_read(paths[k], &files[k], runs, error) &&
             (k || ALLOCATE(path_of_shard, files->head.shards, error)) &&
             is_of_the_same_study(&files[k], files, error) && claim_shard(&files[k], path_of_shard, error) &&
             has_the_same_problem(&files[k], files, error);
    ok = ok && (files->head.of_checkpoint ? holds_a_trial(runs, files, error)
                                          : is_complete(path_of_shard, files->head.shards, error));
    free(path_of_shard);
    return ok;
}

/* A checkpoint without a trial counts as one of Monte Carlo. */
static json_t *merged_head(const ShardFile *files, size_t count) {
    StudyHead head = files->head;
    head.shard = head.shards = 0;
    for (size_t k = 1; k < count; k++) {
        head.kind = files[k].head.kind == STUDY_MONTECARLO ? head.kind : files[k].head.kind;
        if (files[k].head.has_tolerances)
            head.has_tolerances = true, head.tolerances = files[k].head.tolerances;
    }
    return head_json(&head);
}

static int by_run_then_position(const void *first, const void *second) {
    const StoredRun *a = first, *b = second;
    return a->run != b->run ? (a->run > b->run) - (a->run < b->run)
                            : (a->position > b->position) - (a->position < b->position);
}

/* Of a run that was saved twice, the later entry counts, as it does when the study resumes. */
static json_t *merged_entries(StoredRuns *runs) {
    json_t *entries = json_array();
    qsort(runs->items, runs->count, sizeof *runs->items, by_run_then_position);
    for (size_t k = 0; k < runs->count; k++)
        if (k + 1 == runs->count || runs->items[k + 1].run != runs->items[k].run)
            entries = json_appended(entries, json_incref(runs->items[k].entry));
    return entries;
}

bool shards_merge(const char *const *paths, size_t count, json_t **head, json_t **entries, Error *error) {
    ShardFile *files = NULL;
    StoredRuns runs = {0};
    const bool ok = (count || FAIL(error, "merge: there are no shards")) && ALLOCATE(files, count, error) &&
                    read_files(paths, count, files, &runs, error);
    *head = ok ? merged_head(files, count) : NULL;
    *entries = ok ? merged_entries(&runs) : NULL;
    for (size_t k = 0; files && k < count; k++)
        json_decref(files[k].json);
    free(files);
    stored_runs_free(&runs);
    return ok && ((*head && *entries) || memory_exhausted(error));
}
