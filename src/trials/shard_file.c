#include "trials/shard_file.h"

#include "base/memory.h"
#include "formats/decode.h"
#include "trials/trial_result.h"

static bool add_run(StoredRuns *runs, size_t run, json_t *entry, Error *error) {
    if (!RESERVE(runs->items, runs->capacity, runs->count + 1, error))
        return false;
    runs->items[runs->count] = (StoredRun){run, json_incref(entry)};
    runs->count++;
    return true;
}

void stored_runs_free(StoredRuns *runs) {
    for (size_t k = 0; k < runs->count; k++)
        json_decref(runs->items[k].entry);
    free(runs->items);
}

static size_t run_of_slot(const StudyHead *head, size_t slot) {
    return slot * head->shards + head->shard - 1;
}

/* ---- The output of --shard K/N --json ---- */

static bool has_other_runs(const ShardFile *file, Error *error) {
    return FAIL(error, "%s: its results are not those of shard %zu/%zu; run it again", file->path,
                file->head.shard, file->head.shards);
}

static bool read_results(const ShardFile *file, StoredRuns *runs, Error *error) {
    const StudyHead *head = &file->head;
    const json_t *entries = json_object_get(file->json, "results");
    if (head->planned % head->trials_each != 0 ||
        json_array_size(entries) != (head->planned - head->shard) / head->shards + 1)
        return has_other_runs(file, error);
    for (size_t slot = 0; slot < json_array_size(entries); slot++) {
        json_t *entry = json_array_get(entries, slot);
        const size_t run = run_of_slot(head, slot);
        TrialResult result;
        if (!trial_result_read(entry, head->is_sweep, &result, error))
            return FAIL_AT(error, "%s: result %zu", file->path, slot + 1);
        if (result.trial != run % head->trials_each + 1)
            return has_other_runs(file, error);
        if (!add_run(runs, run, entry, error))
            return false;
    }
    return true;
}

static bool read_json(Bytes *text, ShardFile *file, StoredRuns *runs, Error *error) {
    json_error_t problem;
    if (!decode_text(text, file->path, error))
        return false;
    file->json = json_loadb(text->data, text->length, 0, &problem);
    if (!file->json)
        return FAIL(error, "%s:%d: this is not whole JSON (%s); a shard is the output of --shard K/N --json",
                    file->path, problem.line, problem.text);
    if (!json_object_get(file->json, "shard"))
        return FAIL(error, "%s: this is no shard; a shard is the output of --shard K/N --json", file->path);
    if (!head_read(file->json, &file->head, error))
        return FAIL_AT(error, "%s: this is no shard", file->path);
    return read_results(file, runs, error);
}

bool shard_file_read(const char *path, ShardFile *file, StoredRuns *runs, Error *error) {
    Bytes text;
    *file = (ShardFile){.path = path};
    const bool ok = file_read(path, &text, error) && read_json(&text, file, runs, error);
    free(text.data);
    return ok;
}
