#include "trials/shards.h"

#include "base/memory.h"
#include "formats/decode.h"
#include "trials/study.h"

#include <string.h>

static const char *const HEAD[] = {"format",  "command", "name",        "fingerprint", "seed",  "engine",
                                   "pass_if", "planned", "trials_each", "vary",        "scale", "problem"};

typedef struct {
    const char *path;
    json_t *json;
    size_t index, count, planned;
} Shard;

static size_t count_at(const json_t *json, const char *path) {
    const json_int_t value = json_integer_value(json_at(json, path));
    return value > 0 && value <= MOST_RUNS ? (size_t)value : 0;
}

static bool holds_its_runs(const Shard *shard) {
    const json_t *results = json_object_get(shard->json, "results");
    const size_t trials = count_at(shard->json, "trials_each");
    bool ok = trials && shard->planned % trials == 0 &&
              json_array_size(results) == (shard->planned - shard->index) / shard->count + 1;
    for (size_t slot = 0; ok && slot < json_array_size(results); slot++) {
        const json_t *entry = json_array_get(results, slot);
        ok = count_at(entry, "trial") == (slot * shard->count + shard->index - 1) % trials + 1 &&
             json_is_string(json_object_get(entry, "verdict"));
    }
    return ok;
}

static bool load(const char *path, Shard *shard, Error *error) {
    Bytes text;
    json_error_t problem;
    const bool read = decode_file(path, &text, error);
    *shard = (Shard){path, read ? json_loadb(text.data, text.length, 0, &problem) : NULL, 0, 0, 0};
    free(text.data);
    if (!shard->json)
        return read &&
               FAIL(error, "%s:%d: this is not whole JSON (%s); a shard is the output of --shard K/N --json",
                    path, problem.line, problem.text);
    shard->index = count_at(shard->json, "shard.index"), shard->count = count_at(shard->json, "shard.count");
    shard->planned = count_at(shard->json, "planned");
    if (count_at(shard->json, "format") != 1 || !shard->index || shard->index > shard->count ||
        shard->count > shard->planned)
        return FAIL(error, "%s: this is no shard; a shard is the output of --shard K/N --json", path);
    return holds_its_runs(shard) ||
           FAIL(error, "%s: its results are not those of shard %zu/%zu; run it again", path, shard->index,
                shard->count);
}

static json_t *head_of(const Shard *shard) {
    json_t *head = json_object();
    for (size_t k = 0; k < COUNT_OF(HEAD); k++)
        json_object_set(head, HEAD[k], json_object_get(shard->json, HEAD[k]));
    return head;
}

/* Shards of release 1.0.0 do not name their problem. Beside a shard that does, the network's name must do. */
static bool has_the_same_problem(const Shard *shard, const Shard *first, Error *error) {
    const json_t *problem = json_object_get(shard->json, "problem");
    for (const Shard *other = first; other < shard; other++) {
        const json_t *others = json_object_get(other->json, "problem");
        const char *key = problem && others ? "problem" : "name";
        if ((problem || others) &&
            !json_equal(json_object_get(shard->json, key), json_object_get(other->json, key)))
            return FAIL(error, "%s: this shard is of another graph or objective than %s", shard->path,
                        other->path);
        if (problem && others)
            break;
    }
    return true;
}

static bool admit(const Shard *shard, const Shard *first, Shard *in_order, Error *error) {
    if (!json_equal(json_object_get(shard->json, "fingerprint"),
                    json_object_get(first->json, "fingerprint")) ||
        shard->planned != first->planned)
        return FAIL(error, "%s: this shard is of another study than %s: the network or a setting differs",
                    shard->path, first->path);
    if (shard->count != first->count)
        return FAIL(error, "%s: this is one of %zu shards, and %s is one of %zu", shard->path, shard->count,
                    first->path, first->count);
    if (in_order[shard->index - 1].json)
        return FAIL(error, "%s: shard %zu/%zu is repeated; it is also %s", shard->path, shard->index,
                    shard->count, in_order[shard->index - 1].path);
    in_order[shard->index - 1] = *shard;
    return true;
}

static bool is_complete(const Shard *in_order, size_t count, Error *error) {
    char missing[200] = "";
    for (size_t k = 0, used = 0; k < count && used < sizeof missing; k++)
        if (!in_order[k].json)
            used += (size_t)snprintf(missing + used, sizeof missing - used, "%s%zu/%zu", used ? ", " : "",
                                     k + 1, count);
    return !missing[0] || FAIL(error, "merge: missing shard %s", missing);
}

bool shards_merge(const char *const *paths, size_t count, json_t **head, json_t **results, Error *error) {
    Shard *shards = NULL, *in_order = NULL;
    bool ok = (count || FAIL(error, "merge: there are no shards")) && ALLOCATE(shards, count, error);
    for (size_t k = 0; ok && k < count; k++)
        ok = load(paths[k], &shards[k], error) && (k || ALLOCATE(in_order, shards->count, error)) &&
             admit(&shards[k], shards, in_order, error) && has_the_same_problem(&shards[k], shards, error);
    ok = ok && is_complete(in_order, shards->count, error);
    *head = ok ? head_of(shards) : NULL, *results = ok ? json_array() : NULL;
    for (size_t run = 0; ok && run < shards->planned; run++)
        *results = json_appended(
            *results,
            json_incref(json_array_get(json_object_get(in_order[run % count].json, "results"), run / count)));
    for (size_t k = 0; shards && k < count; k++)
        json_decref(shards[k].json);
    free(shards);
    free(in_order);
    return ok && ((*head && *results) || memory_exhausted(error));
}
