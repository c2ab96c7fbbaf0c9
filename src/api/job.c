#include "api/job.h"

#include "api/locale_scope.h"
#include "base/memory.h"
#include "draw/schematic.h"
#include "report/parts_list.h"
#include "spice/follower.h"
#include "spice/worker.h"
#include "trials/draw.h"

#include <limits.h>
#include <string.h>

hs_job *hs_job_new(void) {
    return calloc(1, sizeof(hs_job));
}

void hs_job_free(hs_job *job) {
    if (!job)
        return;
    document_free(&job->document);
    settings_free(&job->settings);
    free(job);
}

static hs_status finish(hs_job *job, locale_t previous, bool ok) {
    locale_leave(previous);
    if (ok)
        job->error = (Error){HS_OK, ""};
    return job->error.status;
}

/* After a failure the job has no network, so that a later command cannot run on the old one unnoticed. */
static hs_status finish_loading(hs_job *job, locale_t previous, bool ok) {
    if (!ok)
        document_free(&job->document);
    return finish(job, previous, ok);
}

hs_status hs_job_load(hs_job *job, const char *path) {
    locale_t previous = locale_enter();
    document_free(&job->document);
    return finish_loading(job, previous, document_load(&job->document, path, &job->settings, &job->error));
}

hs_status hs_job_set_weights(hs_job *job, size_t neurons, const double *weights) {
    locale_t previous = locale_enter();
    Error *error = &job->error;
    double *copy = NULL;
    document_free(&job->document);
    job->document.name = text_copy("weights", error);
    const bool ok = job->document.name && weights_check_size(neurons, neurons * neurons, error) &&
                    ALLOCATE(copy, neurons * neurons, error) &&
                    weights_from_dense(&job->document.weights, neurons,
                                       memcpy(copy, weights, neurons * neurons * sizeof *copy), error);
    return finish_loading(job, previous, ok);
}

hs_status hs_job_set(hs_job *job, const char *name, const char *value) {
    locale_t previous = locale_enter();
    const OptionId id = option_find(name);
    return finish(job, previous,
                  id < OPTION_COUNT ? settings_set(&job->settings, id, value, NULL, 0, &job->error)
                                    : FAIL(&job->error, "--%.60s: there is no such option", name));
}

const char *hs_job_error(const hs_job *job) {
    return job->error.message;
}

void hs_job_watch(hs_job *job, hs_warning_fn *warning, hs_progress_fn *progress, void *user) {
    job->monitor = (Monitor){warning, progress, user};
}

const hs_option *hs_option_at(size_t index) {
    return index < OPTION_COUNT ? &option_table[index].about : NULL;
}

const char *hs_version(void) {
    return HOPSPICE_VERSION;
}

bool hs_simulator_version(char *text, size_t size) {
    char version[32] = "";
    Error ignored;
    const bool ok = worker_version(version, &ignored);
    snprintf(text, size, "%s", version);
    return ok;
}

/* Also as FILE#PART. */
static bool names_file(const Settings *settings, OptionId id, const char *path) {
    const OptionKind kind = option_table[id].kind;
    if (!settings_has(settings, id) || (kind != KIND_PATH && kind != KIND_OUTPUT && kind != KIND_TEXT))
        return false;
    const char *text = settings_text(settings, id), *mark = kind == KIND_TEXT ? strrchr(text, '#') : NULL;
    char whole[PATH_MAX];
    snprintf(whole, sizeof whole, "%.*s", mark ? (int)(mark - text) : 0, text);
    return file_is_same(path, text) || (mark && file_is_same(path, whole));
}

bool task_spare_inputs(const Task *task, const char *const *files, size_t count) {
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        if (option_table[id].kind != KIND_OUTPUT || !settings_has(&task->settings, id))
            continue;
        const char *path = settings_text(&task->settings, id), *place = settings_place(&task->settings, id);
        for (size_t k = 0; k < count; k++)
            if (file_is_same(path, files[k]))
                return FAIL(task->error, "%s: %s is an input of this command; choose another name", place,
                            path);
        for (OptionId other = 0; other < OPTION_COUNT; other++)
            if (other != id && names_file(&task->settings, other, path))
                return FAIL(task->error, "%s: %s is also the file of %s; choose another name", place, path,
                            settings_place(&task->settings, other));
    }
    return true;
}

static void warn_of_idle_options(const Task *task) {
    const Settings *settings = &task->settings;
    if (settings_has(task->given, OPT_THRESHOLD) && settings_choice(settings, OPT_ENGINE) != ENGINE_DISCRETE)
        monitor_warn(task->monitor,
                     "--threshold acts only with run --engine discrete; graded neurons take --bias");
    if (settings_has(task->given, OPT_RAMP_TIME) && !settings_has(settings, OPT_GAIN_TO))
        monitor_warn(task->monitor, "--ramp-time has no effect without --gain-to");
}

static hs_status perform(hs_job *job, bool on_network, Command *command, const void *operands,
                         hs_result **result) {
    locale_t previous = locale_enter();
    Error *error = &job->error;
    const Document *document = &job->document;
    Task task = {.document = document,
                 .operands = operands,
                 .given = &job->settings,
                 .monitor = &job->monitor,
                 .error = error};
    const char *path = on_network ? document->path : NULL;
    bool ok = (!on_network || document->weights.n || FAIL(error, "the job has no network; load one first")) &&
              ALLOCATE(task.result, 1, error) &&
              (!on_network || settings_overlay(&task.settings, &document->settings, error)) &&
              settings_overlay(&task.settings, &job->settings, error) &&
              task_spare_inputs(&task, &path, path != NULL) &&
              (!on_network || setup_network(document, &task.settings, &task.network, error));
    if (ok) {
        task.result->passed = true;
        if (on_network)
            warn_of_idle_options(&task);
        ok = command(&task);
    }
    plan_free(&task.plan);
    circuit_free(&task.circuit);
    circuit_spec_free(&task.spec);
    network_free(&task.network);
    settings_free(&task.settings);
    if (!ok)
        hs_result_free(task.result);
    *result = ok ? task.result : NULL;
    return finish(job, previous, ok);
}

hs_status job_perform(hs_job *job, Command *command, hs_result **result) {
    return perform(job, true, command, NULL, result);
}

hs_status job_perform_alone(hs_job *job, Command *command, const void *operands, hs_result **result) {
    return perform(job, false, command, operands, result);
}

bool task_design(Task *task) {
    const size_t trial = settings_count(&task->settings, OPT_TRIAL);
    return circuit_spec_prepare(&task->settings, task->monitor, &task->spec, task->error) &&
           circuit_build(&task->network, &task->spec, task->monitor, &task->circuit, task->error) &&
           (!trial || (draw_assume_tolerance(&task->settings, task->error) &&
                       draw_trial(&task->settings, &task->document->recipe, trial, &task->network,
                                  &task->circuit, task->error))) &&
           plan_make(&task->network, &task->settings, task->monitor, &task->plan, task->error);
}

bool task_set_json(Task *task, json_t *json) {
    task->result->json = json;
    return json || memory_exhausted(task->error);
}

bool task_set_text(Task *task, Writer *writer, const void *subject) {
    task->result->text = text_written(writer, subject, task->error);
    return task->result->text != NULL;
}

bool task_write(Task *task, OptionId id, Writer *writer, const void *subject) {
    return !settings_has(&task->settings, id) ||
           file_write(settings_text(&task->settings, id), writer, subject, task->error);
}

bool task_publish(Task *task, const char *command, Origin *origin, Writer *page, const Figure *figures,
                  const void *subject) {
    *origin = (Origin){command, task->network.n ? task->document->path : NULL, task->given, task->simulator};
    return (!settings_has(&task->settings, OPT_REPORT) || !task->network.n ||
            worker_version(task->simulator, task->error)) &&
           task_write(task, OPT_REPORT, page, subject) &&
           (!settings_has(&task->settings, OPT_FIGURES) ||
            figures_save(settings_text(&task->settings, OPT_FIGURES), figures, subject, task->error));
}

bool task_write_design(Task *task, const char *marked, size_t neuron) {
    return task_write(task, OPT_BOM, parts_list_write_csv, &task->circuit) &&
           task_write(task, OPT_SCHEMATIC, schematic_write, &(Schematic){&task->circuit, marked, neuron});
}

bool task_deliver(Task *task, Writer *writer, const void *subject) {
    return settings_has(&task->settings, OPT_OUTPUT) ? task_write(task, OPT_OUTPUT, writer, subject)
                                                     : task_set_text(task, writer, subject);
}

bool task_comment(Task *task, Writer *writer, const void *subject) {
    char **slot = task->result->text ? &task->result->remarks : &task->result->text;
    *slot = text_written(writer, subject, task->error);
    return *slot != NULL;
}

void task_warn_of_default_start(const Task *task) {
    if (start_is_default(&task->settings) && !settings_has(&task->settings, OPT_TRIAL))
        monitor_warn(task->monitor,
                     "no start was given, so it is small and random (seed %zu); set one with --v0 or --u0",
                     settings_count(&task->settings, OPT_SEED));
}
