#include "trials/head.h"

#include "formats/json_members.h"
#include "trials/study.h"

/* The words for false and for true. */
static const char *const ENGINES[] = {"spice", "euler"}, *const CRITERIA[] = {"trajectory", "final"},
                         *const SCALES[] = {"linear", "log"};

static bool read_flag(Members *members, const char *key, const char *const words[2]) {
    return members_choice(members, key, words, 2) == 1;
}

static void read_settings(Members *members, StudyHead *head) {
    head->name = members_text(members, "name");
    head->seed = json_integer_value(members_value(members, "seed", JSON_INTEGER));
    head->euler = read_flag(members, "engine", ENGINES);
    if (head->kind == STUDY_SOLVE)
        head->effort = members_number(members, "effort");
    else
        head->pass_if_final = read_flag(members, "pass_if", CRITERIA);
    head->planned = members_count(members, "planned", MOST_RUNS);
    head->trials_each = members_count(members, "trials_each", head->planned);
    head->has_tolerances = members_have(members, "tolerances");
    members_require(members, "tolerances",
                    !head->has_tolerances ||
                        tolerances_read(json_object_get(members->object, "tolerances"), &head->tolerances));
    if (head->kind == STUDY_SWEEP) {
        head->vary = members_text(members, "vary");
        head->logarithmic = read_flag(members, "scale", SCALES);
    }
}

static void read_shard(Members *members, StudyHead *head) {
    Members shard = {.object = members_value(members, "shard", JSON_OBJECT)};
    head->shards = members_count(&shard, "count", head->planned);
    head->shard = members_count(&shard, "index", head->shards);
    members_require(members, "shard", !shard.wrong_key);
}

bool head_read(const json_t *json, StudyHead *head, Error *error) {
    Members members = {.object = json};
    members_count(&members, "format", 1);
    *head = (StudyHead){.kind = (StudyKind)members_choice(&members, "command", STUDY_COMMANDS, STUDY_KINDS)};
    head->fingerprint = members_text(&members, "fingerprint");
    if (members_have(&members, "problem"))
        head->problem = members_text(&members, "problem");
    head->of_checkpoint = json_is_null(json_object_get(json, "planned"));
    if (!head->of_checkpoint)
        read_settings(&members, head);
    if (members_have(&members, "shard"))
        read_shard(&members, head);
    return members_check(&members, "a shard is the output of --shard K/N --json", error);
}

static json_t *study_json(const StudyHead *head) {
    json_t *json =
        json_pack("{s:i, s:s, s:s, s:s, s:I, s:s, s:s, s:I, s:I}", "format", 1, "command",
                  STUDY_COMMANDS[head->kind], "name", head->name, "fingerprint", head->fingerprint, "seed",
                  head->seed, "engine", ENGINES[head->euler], "pass_if", CRITERIA[head->pass_if_final],
                  "planned", (json_int_t)head->planned, "trials_each", (json_int_t)head->trials_each);
    return head->kind == STUDY_SWEEP ? json_merged(json, json_pack("{s:s, s:s}", "vary", head->vary, "scale",
                                                                   SCALES[head->logarithmic]))
                                     : json;
}

static json_t *checkpoint_json(const StudyHead *head) {
    json_t *json = json_pack("{s:i, s:s, s:n, s:s, s:n, s:n, s:n, s:n, s:n}", "format", 1, "command",
                             STUDY_COMMANDS[head->kind], "name", "fingerprint", head->fingerprint, "seed",
                             "engine", "pass_if", "planned", "trials_each");
    return head->kind == STUDY_SWEEP ? json_merged(json, json_pack("{s:n, s:n}", "vary", "scale")) : json;
}

json_t *head_json(const StudyHead *head) {
    json_t *json = head->of_checkpoint ? checkpoint_json(head) : study_json(head);
    if (head->kind == STUDY_SOLVE) {
        json_object_del(json, "pass_if");
        json = json_merged(
            json, json_pack("{s:o}", "effort", json_number(head->of_checkpoint ? NAN : head->effort)));
    }
    if (head->has_tolerances)
        json = json_merged(json, json_pack("{s:o}", "tolerances", tolerances_json(&head->tolerances)));
    if (head->problem)
        json = json_merged(json, json_pack("{s:s}", "problem", head->problem));
    if (head->shards)
        json = json_merged(json, json_pack("{s:{s:I, s:I}}", "shard", "index", (json_int_t)head->shard,
                                           "count", (json_int_t)head->shards));
    return json;
}

const char *head_title(const StudyHead *head) {
    return head->of_checkpoint ? "Checkpoint" : head->name;
}

const char *head_varied_name(const StudyHead *head) {
    return head->of_checkpoint ? "value" : head->vary;
}
