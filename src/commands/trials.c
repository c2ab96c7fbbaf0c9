#include "report/trials.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "commands/job.h"
#include "options/idle.h"
#include "report/answers.h"
#include "trials/fingerprint.h"
#include "trials/pool.h"
#include "trials/shards.h"
#include "trials/slurm.h"
#include "trials/starts.h"
#include "trials/summary.h"

#include <string.h>

typedef struct {
    const char *const *paths;
    size_t count;
} Files;

static bool write_json(FILE *stream, const void *json, Error *error) {
    return json_print(json, stream) || FAIL(error, "the JSON cannot be written");
}

typedef struct {
    json_t *(*json)(const Summary *summary);
    Writer *text, *csv, *page;
    const Figure *figures;
} Forms;

static const Forms OF_TRIALS = {trials_json, trials_write_text, trials_write_csv, trials_page_write,
                                trials_figures},
                   OF_STARTS = {answers_json, answers_write_text, answers_write_csv, answers_page_write,
                                answers_figures};

static bool write_output(Task *task, Writer *csv, const TrialsReport *report) {
    const char *path = task->options->output;
    const char *extension = path ? strrchr(path, '.') : NULL;
    return extension && span_is(span_of(extension), ".json")
               ? task_write(task, OPT_output, write_json, task->result->json)
               : task_write(task, OPT_output, csv, report);
}

/* One shard may have no simulated trial although others have. */
static bool check_summary(Task *task, const Summary *summary) {
    if (summary->statistics.verdicts[TRIAL_NOT_SIMULATED] == summary->result_count && !summary->head.shards)
        return FAIL_SIMULATOR(task->error, "no %s could be simulated; the first: %s",
                              summary->head.kind == STUDY_SOLVE ? "start" : "trial",
                              summary->results[0].reason);
    if (summary_is_flat(summary))
        monitor_warn(task->monitor,
                     "every value gives the same digits, so %s has no effect with these settings",
                     summary->head.vary);
    return true;
}

static bool deliver(Task *task, const char *command, const Bench *bench, json_t *head, json_t *results) {
    Summary summary;
    TrialsReport report = {.summary = &summary, .deck = bench ? bench->options.deck : NULL};
    if (report.deck) {
        report.drawn = bench->literals;
        report.offsets = option_is_set(&bench->options, OPT_offset_tol);
    }
    if (bench)
        report.network = &bench->network, report.recipe = &task->document->recipe,
        report.has_starts = option_is_set(task->options, OPT_starts);
    bool ok = summary_make(head, results, &summary, task->error);
    const Forms *forms = summary.head.kind == STUDY_SOLVE ? &OF_STARTS : &OF_TRIALS;
    ok = ok && task_set_json(task, forms->json(&summary)) && check_summary(task, &summary) &&
         task_set_text(task, forms->text, &report) && write_output(task, forms->csv, &report) &&
         task_publish(task, command, &report.origin, forms->page, forms->figures, &report);
    summary_free(&summary);
    return ok;
}

static bool run_here(Task *task, const Bench *bench, Journal *journal, json_t **head, json_t **results) {
    const size_t jobs = (size_t)option_number_or(task->options, OPT_jobs, (double)parallel_count_cores());
    const Study *study = bench->study;
    const Tolerances tolerances =
        specimen_tolerances(&bench->options, bench->circuit.n ? &bench->circuit : NULL);
    *head = study_head(study), *results = json_array();
    if (study->drawn)
        *head = json_merged(*head, json_pack("{s:o}", "tolerances", tolerances_json(&tolerances)));
    if (option_is_set(task->options, OPT_shard))
        *head = json_merged(*head, json_pack("{s:{s:I, s:I}}", "shard", "index", (json_int_t)study->shard,
                                             "count", (json_int_t)study->shards));
    for (size_t run = study->shard - 1; run < study_runs(study); run += study->shards)
        *results = json_appended(*results, json_null());
    return ((*head && *results) || memory_exhausted(task->error)) &&
           journal_open(journal, study, *results, task->monitor, task->error) &&
           pool_run(study, jobs, journal, *results, task->monitor, task->error);
}

/* A sweep may begin with values that cannot be built. */
static bool prepare(const Task *task, Bench *bench) {
    const Study *study = bench->study;
    Error ignored;
    if (!bench_prepare(bench, 0, task->monitor, task->error) &&
        (study->values == 1 || !bench_prepare(bench, study->values - 1, NULL, &ignored)))
        return false;
    const unsigned circumstances = bench_circumstances(bench);
    const char *idle = study->varied == OPTION_COUNT ? NULL : idle_reason(study->varied, circumstances);
    if (idle)
        return FAIL(task->error, "%s%s", option_place(task->options, OPT_vary), idle);
    if (!study->drawn && study->kind == STUDY_SWEEP)
        task_warn_of_default_start(task);
    return task_report_idle(task, circumstances);
}

static bool conduct(Task *task, StudyKind kind) {
    Study study;
    Ensemble ensemble = {0};
    Bench bench = {.study = &study};
    Journal journal = {0};
    json_t *head = NULL, *results = NULL;
    bool ok = study_read(task->document, task->options, kind, &study, task->error);
    study.ensemble = &ensemble;
    ok = ok && prepare(task, &bench) &&
         (kind != STUDY_SOLVE || starts_prepare(&bench, &ensemble, task->monitor, task->error)) &&
         fingerprint_take(&bench, &study, task->error) &&
         (option_is_set(task->options, OPT_slurm)
              ? slurm_run(&study, task->monitor, &head, &results, task->error)
              : run_here(task, &bench, &journal, &head, &results)) &&
         deliver(task, STUDY_COMMANDS[kind], &bench, head, results);
    journal_close(&journal, ok);
    ensemble_free(&ensemble);
    bench_free(&bench);
    json_decref(head), json_decref(results);
    return ok;
}

static bool montecarlo(Task *task) {
    return conduct(task, STUDY_MONTECARLO);
}

static bool sweep(Task *task) {
    return conduct(task, STUDY_SWEEP);
}

static bool solve(Task *task) {
    return conduct(task, STUDY_SOLVE);
}

static bool merge(Task *task) {
    const Files *files = task->operands;
    json_t *head = NULL, *results = NULL;
    const bool ok = task_spare_inputs(task, files->paths, files->count) &&
                    shards_merge(files->paths, files->count, &head, &results, task->error) &&
                    deliver(task, "merge SHARD...", NULL, head, results);
    json_decref(head), json_decref(results);
    return ok;
}

hs_status hs_montecarlo(hs_job *job, hs_result **result) {
    return job_perform(job, (Command){"montecarlo", montecarlo, NULL}, result);
}

hs_status hs_sweep(hs_job *job, hs_result **result) {
    return job_perform(job, (Command){"sweep", sweep, NULL}, result);
}

hs_status hs_solve(hs_job *job, hs_result **result) {
    return job_perform(job, (Command){"solve", solve, NULL}, result);
}

hs_status hs_merge(hs_job *job, const char *const *files, size_t file_count, hs_result **result) {
    return job_perform(job, (Command){"merge", merge, &(Files){files, file_count}}, result);
}
