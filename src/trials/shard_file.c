#include "trials/shard_file.h"

#include "base/memory.h"
#include "formats/decode.h"
#include "formats/json_members.h"
#include "trials/study.h"
#include "trials/trial_result.h"

static bool add_run(StoredRuns *runs, size_t run, json_t *entry, Error *error) {
    if (!RESERVE(runs->items, runs->capacity, runs->count + 1, error))
        return false;
    runs->items[runs->count] = (StoredRun){run, runs->count, json_incref(entry)};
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
        if (!trial_result_read(entry, head->kind, &result, error))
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
    if (!json_is_object(json_object_get(file->json, "shard")))
        return FAIL(error, "%s: this is no shard; a shard is the output of --shard K/N --json", file->path);
    if (!head_read(file->json, &file->head, error))
        return FAIL_AT(error, "%s: this is no shard", file->path);
    return read_results(file, runs, error);
}

/* ---- A checkpoint: a line that names the study, then a line [slot, entry] for each finished run ---- */

/* The first line, if it is a checkpoint's: only there is "shard" an array. */
static json_t *checkpoint_header(Span text) {
    Span line;
    json_t *header = span_next_line(&text, &line) ? json_loadb(line.at, line.length, 0, NULL) : NULL;
    if (json_is_array(json_object_get(header, "shard")))
        return header;
    json_decref(header);
    return NULL;
}

static bool read_header(ShardFile *file, Error *error) {
    Members members = {.object = file->json};
    const json_t *pair = json_object_get(file->json, "shard");
    const json_int_t shard = json_integer_value(json_array_get(pair, 0));
    const json_int_t shards = json_integer_value(json_array_get(pair, 1));
    members_count(&members, "format", 1);
    members_require(&members, "shard", shard >= 1 && shard <= shards && shards <= MOST_RUNS);
    file->head = (StudyHead){.of_checkpoint = true, .shard = (size_t)shard, .shards = (size_t)shards};
    file->head.fingerprint = members_text(&members, "fingerprint");
    if (members_have(&members, "problem"))
        file->head.problem = members_text(&members, "problem");
    return members_check(&members, "the checkpoint is damaged, or of a later version", error) ||
           FAIL_AT(error, "%s:1", file->path);
}

static bool read_saved_run(const json_t *line, const StudyHead *head, StoredRuns *runs, Error *error) {
    const json_t *slot = json_array_get(line, 0);
    json_t *entry = json_array_get(line, 1);
    if (!json_is_integer(slot) || !json_is_object(entry))
        return FAIL(error, "this line is not a saved trial; delete it in a copy of the file, and merge that");
    const json_int_t last_slot = (json_int_t)((MOST_RUNS - head->shard) / head->shards);
    if (json_integer_value(slot) < 0 || json_integer_value(slot) > last_slot)
        return FAIL(
            error,
            "no study has a run of this number; delete the line in a copy of the file, and merge that");
    TrialResult result;
    return add_run(runs, run_of_slot(head, (size_t)json_integer_value(slot)), entry, error) &&
           trial_result_read(entry, head->kind, &result, error);
}

/* The text is not decoded: it is UTF-8 as it was written, and may end in the middle of a character. */
static bool read_checkpoint(Span text, ShardFile *file, StoredRuns *runs, Error *error) {
    Span line;
    while (text.length && text.at[text.length - 1] != '\n') /* a last line that was cut short */
        text.length--;
    span_next_line(&text, &line);
    if (!read_header(file, error))
        return false;
    for (size_t number = 2; span_next_line(&text, &line); number++) {
        json_t *json = json_loadb(line.at, line.length, 0, NULL);
        if (number == 2) /* the header does not tell the kind of study */
            file->head.kind = trial_result_kind(json_array_get(json, 1));
        const bool ok = read_saved_run(json, &file->head, runs, error);
        json_decref(json);
        if (!ok)
            return FAIL_AT(error, "%s:%zu", file->path, number);
    }
    return true;
}

/* ---- Either, by its content ---- */

static bool read_text(Bytes *text, ShardFile *file, StoredRuns *runs, Error *error) {
    const Span whole = {text->data, text->length};
    file->json = checkpoint_header(whole);
    return file->json ? read_checkpoint(whole, file, runs, error) : read_json(text, file, runs, error);
}

bool shard_file_read(const char *path, ShardFile *file, StoredRuns *runs, Error *error) {
    Bytes text;
    *file = (ShardFile){.path = path};
    const bool ok = file_read(path, &text, error) && read_text(&text, file, runs, error);
    free(text.data);
    return ok;
}
