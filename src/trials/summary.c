#include "trials/summary.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    json_t *results;
    size_t first, count;
    double *work; /* [count] */
} Group;

static json_t *entry_at(Group group, size_t k) {
    return json_array_get(group.results, group.first + k);
}

static size_t count_verdict(Group group, const char *verdict) {
    size_t count = 0;
    for (size_t k = 0; k < group.count; k++)
        count += strcmp(json_text_at(entry_at(group, k), "verdict"), verdict) == 0;
    return count;
}

/* Wilson's, which stays honest near 0 and 1. */
static json_t *interval(size_t passed, size_t trials) {
    const double z = 1.959963984540054, n = (double)trials, k = (double)passed;
    const double centre = (k + z * z / 2) / (n + z * z),
                 half = z * sqrt(k * (n - k) / n + z * z / 4) / (n + z * z);
    return json_pack("[f, f]", passed ? centre - half : 0, passed < trials ? centre + half : 1);
}

static json_t *spread(Group group, const char *path) {
    const size_t count = json_sorted_numbers(group.results, group.first, group.count, path, group.work);
    double mean = 0, squares = 0;
    if (!count)
        return json_null();
    for (size_t k = 0; k < count; k++)
        mean += group.work[k] / (double)count;
    for (size_t k = 0; k < count; k++)
        squares += (group.work[k] - mean) * (group.work[k] - mean);
    return json_pack("{s:I, s:o, s:o, s:f, s:f, s:f, s:f}", "count", (json_int_t)count, "mean",
                     json_number(mean), "sd",
                     json_number(count > 1 ? sqrt(squares / (double)(count - 1)) : NAN), "min", group.work[0],
                     "median", (group.work[count / 2] + group.work[(count - 1) / 2]) / 2, "p95",
                     group.work[(95 * count + 99) / 100 - 1], "max", group.work[count - 1]);
}

typedef struct {
    const char *name;
    size_t count;
} Tally;

static int by_count_then_name(const void *first, const void *second) {
    const Tally *a = first, *b = second;
    return a->count != b->count ? (a->count < b->count) - (a->count > b->count) : strcmp(a->name, b->name);
}

static json_t *outcomes(Group group) {
    Tally *tallies = calloc(group.count + 1, sizeof *tallies);
    size_t kinds = 0;
    if (!tallies)
        return NULL;
    for (size_t k = 0; k < group.count; k++)
        tallies[k].name = json_text_at(entry_at(group, k), "outcome");
    qsort(tallies, group.count, sizeof *tallies, by_count_then_name);
    for (size_t k = 0; k < group.count; k++) {
        if (!tallies[k].name[0])
            continue;
        if (!kinds || strcmp(tallies[k].name, tallies[kinds - 1].name) != 0)
            tallies[kinds++] = tallies[k];
        tallies[kinds - 1].count++;
    }
    qsort(tallies, kinds, sizeof *tallies, by_count_then_name);
    json_t *list = json_array();
    for (size_t k = 0; k < kinds; k++)
        list = json_appended(list, json_pack("{s:s, s:I, s:f}", "outcome", tallies[k].name, "count",
                                             (json_int_t)tallies[k].count, "share",
                                             (double)tallies[k].count / (double)group.count));
    free(tallies);
    return list;
}

/* By the problem's own merit, and among equals by the least error. */
static json_t *best(Group group) {
    json_t *winner = NULL;
    for (size_t k = 0; k < group.count; k++) {
        json_t *entry = entry_at(group, k);
        const double lead = json_number_at(entry, "merit") - json_number_at(winner, "merit");
        if (json_is_object(json_object_get(entry, "readout")) &&
            (!winner || lead > 0 ||
             (lead == 0 && json_number_at(entry, "max_error") < json_number_at(winner, "max_error"))))
            winner = entry;
    }
    return json_pack("{s:O?, s:O?, s:O?}", "best", json_object_get(winner, "readout"), "best_trial",
                     json_object_get(winner, "trial"), "best_outcome", json_object_get(winner, "outcome"));
}

static json_t *figures(Group group) {
    const size_t passed = count_verdict(group, "pass");
    return json_merged(json_pack("{s:I, s:I, s:I, s:I, s:I, s:f, s:o, s:o, s:o, s:o, s:o}", "trials",
                                 (json_int_t)group.count, "passed", (json_int_t)passed, "failed",
                                 (json_int_t)count_verdict(group, "fail"), "inconclusive",
                                 (json_int_t)count_verdict(group, "inconclusive"), "not_simulated",
                                 (json_int_t)count_verdict(group, "not_simulated"), "yield",
                                 (double)passed / (double)group.count, "interval",
                                 interval(passed, group.count), "max_error", spread(group, "max_error"),
                                 "final_error", spread(group, "final_error"), "settling_time",
                                 spread(group, "settling_time"), "outcomes", outcomes(group)),
                       best(group));
}

/* A row shows the endings of its first simulated trial. */
static json_t *row(Group group) {
    json_t *shown = entry_at(group, 0);
    for (size_t k = 1; k < group.count && !json_object_get(shown, "final"); k++)
        shown = entry_at(group, k);
    json_t *circuit = json_pack("{s:O?, s:O?, s:O?}", "outcome", json_object_get(shown, "outcome"), "readout",
                                json_object_get(shown, "readout"), "final", json_object_get(shown, "final"));
    return json_merged(json_pack("{s:O?, s:O?, s:o}", "value", json_object_get(shown, "value"), "ideal",
                                 json_object_get(shown, "ideal"), "circuit", circuit),
                       figures(group));
}

json_t *summary_make(json_t *head, json_t *results) {
    const size_t count = json_array_size(results), trials = (size_t)json_number_at(head, "trials_each");
    const bool has_rows = json_object_get(head, "vary") && !json_object_get(head, "shard");
    double *work = calloc(count + 1, sizeof *work);
    if (!work)
        return NULL;
    json_t *summary = json_merged(json_copy(head), figures((Group){results, 0, count, work})),
           *rows = has_rows ? json_array() : NULL;
    for (size_t first = 0; rows && first < count; first += trials)
        rows = json_appended(rows, row((Group){results, first, trials, work}));
    free(work);
    return json_merged(summary, has_rows ? json_pack("{s:o, s:O}", "rows", rows, "results", results)
                                         : json_pack("{s:O}", "results", results));
}

bool summary_is_flat(const json_t *summary) {
    static const char *const keys[] = {"passed", "max_error", "ideal", "circuit"};
    const json_t *rows = json_at(summary, "rows"), *first = json_array_get(rows, 0);
    bool flat = json_array_size(rows) > 1 && json_number_at(first, "max_error.max") > 0 &&
                strcmp(json_text_at(summary, "vary"), "tol") != 0;
    for (size_t k = 1; k < json_array_size(rows); k++)
        for (size_t f = 0; f < COUNT_OF(keys); f++)
            flat &= json_equal(json_at(first, keys[f]), json_at(json_array_get(rows, k), keys[f]));
    return flat;
}
