#include "commands/job.h"

#include "base/locale_scope.h"
#include "base/memory.h"
#include "base/number.h"
#include "recipes/table.h"
#include "spice/worker.h"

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
        job->error = (Error){.status = HS_OK};
    return job->error.status;
}

/* After a failure the job has no network, so that a later command cannot run on the old one unnoticed. */
static hs_status finish_loading(hs_job *job, locale_t previous, bool ok) {
    if (!ok)
        document_free(&job->document);
    for (OptionId id = 0; id < OPTION_COUNT; id++)
        job->served[id] |= option_has(id, OF_READING);
    return finish(job, previous, ok);
}

hs_status hs_job_load(hs_job *job, const char *path) {
    locale_t previous = locale_enter();
    document_free(&job->document);
    const bool ok = document_load(&job->document, path, &job->settings, &job->error) &&
                    recipe_validate(&job->document, &job->error);
    return finish_loading(job, previous, ok);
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

static bool take_entries(Weights *weights, size_t neurons, size_t count, const size_t *rows,
                         const size_t *columns, const double *values, Error *error) {
    WeightList list = {0};
    bool ok = weights_check_size(neurons, count, error);
    for (size_t k = 0; ok && k < count; k++)
        ok = rows[k] < neurons && columns[k] < neurons
                 ? weight_list_add(&list, rows[k], columns[k], values[k], error)
                 : FAIL(error, "weights: entry %zu is in row %zu and column %zu, but there are %zu neurons",
                        k, rows[k], columns[k], neurons);
    ok = ok && weights_from_list(weights, neurons, &list, error);
    free(list.items);
    return ok;
}

hs_status hs_job_set_sparse_weights(hs_job *job, size_t neurons, size_t count, const size_t *rows,
                                    const size_t *columns, const double *values) {
    locale_t previous = locale_enter();
    document_free(&job->document);
    job->document.name = text_copy("weights", &job->error);
    return finish_loading(job, previous,
                          job->document.name && take_entries(&job->document.weights, neurons, count, rows,
                                                             columns, values, &job->error));
}

static hs_status take_option(hs_job *job, const char *name, const char *value, bool adds) {
    locale_t previous = locale_enter();
    const OptionId id = option_find(name);
    if (id == OPTION_COUNT)
        return finish(job, previous, FAIL(&job->error, "--%.60s: there is no such option", name));
    job->served[id] = false;
    return finish(job, previous,
                  adds ? settings_add(&job->settings, id, value, &job->error)
                       : settings_set(&job->settings, id, value, NULL, 0, &job->error));
}

hs_status hs_job_set(hs_job *job, const char *name, const char *value) {
    return take_option(job, name, value, false);
}

hs_status hs_job_add(hs_job *job, const char *name, const char *value) {
    return take_option(job, name, value, true);
}

typedef struct {
    size_t count;
    const double *values;
} Vector;

static bool write_list(FILE *stream, const void *subject, Error *error) {
    const Vector *vector = subject;
    (void)error;
    for (size_t k = 0; k < vector->count; k++)
        fprintf(stream, "%s%s", k ? "," : "", number_exact(vector->values[k]).text);
    return true;
}

hs_status hs_job_set_vector(hs_job *job, const char *name, size_t count, const double *values) {
    locale_t previous = locale_enter();
    char *list = text_written(write_list, &(Vector){count, values}, &job->error);
    const bool ok = list && hs_job_set(job, name, list) == HS_OK;
    free(list);
    return finish(job, previous, ok);
}

void hs_job_cancel(hs_job *job) {
    atomic_store(&job->is_cancelled, true);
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

/* An option of other commands is refused. But one job may run several commands, so an option that an earlier
 * one has taken is passed over. `taken` borrows from the job. */
static bool take_settings(hs_job *job, const char *command, Settings *taken) {
    *taken = job->settings;
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        const hs_option *about = &option_table[id].about;
        if (!settings_has(taken, id) || option_serves(id, command))
            continue;
        if (!job->served[id])
            return FAIL(&job->error, "--%s: this option is not for %s, but for: %s", about->name, command,
                        about->commands);
        monitor_warn(&job->monitor, "--%s has no effect on %s", about->name, command);
        taken->values[id] = (Setting){0};
    }
    for (OptionId id = 0; id < OPTION_COUNT; id++)
        job->served[id] |= settings_has(taken, id);
    return true;
}

static bool set_up_network(Task *task) {
    const Document *document = task->document;
    const char *const inputs[] = {document->path, document->weights_path};
    return (document->weights.n || FAIL(task->error, "the job has no network; load one first")) &&
           task_spare_inputs(task, inputs,
                             !inputs[0]  ? 0
                             : inputs[1] ? 2
                                         : 1) &&
           task_set_up(task, document, task->options);
}

static bool refuse_idle_auto(const Task *task) {
    const Options *options = task->options;
    const bool has_record = option_serves(OPT_waves, task->command) && (options->waves || options->plan);
    for (OptionId id = 0; !has_record && id < OPTION_COUNT; id++)
        if (option_is_auto(options, id))
            return FAIL(
                task->error,
                "%s: auto fits this to a record, so it needs check with --waves or --plan; give a number",
                option_place(options, id));
    return true;
}

hs_status job_perform(hs_job *job, Command command, hs_result **result) {
    locale_t previous = locale_enter();
    const atomic_bool *obeyed = cancel_obey(&job->is_cancelled);
    Settings taken;
    bool ok = take_settings(job, command.name, &taken) && cancel_allows(&job->error);
    const Options options = options_resolve(
        command.name, (Layers){.file = command.operands ? NULL : &job->document.settings, .callers = &taken});
    Task task = {.command = command.name,
                 .document = &job->document,
                 .operands = command.operands,
                 .options = &options,
                 .monitor = &job->monitor,
                 .error = &job->error};
    ok = ok && refuse_idle_auto(&task) && ALLOCATE(task.result, 1, task.error) &&
         (command.operands ? task_spare_inputs(&task, NULL, 0) : set_up_network(&task));
    if (ok) {
        task.result->passed = true;
        ok = command.perform(&task);
    }
    ok = cancel_allows(&job->error) && ok; /* a step that was cut short may have been passed over */
    if (!ok && job->error.status == HS_CANCELLED)
        atomic_store(&job->is_cancelled, false);
    cancel_obey(obeyed);
    task_free(&task);
    if (!ok)
        hs_result_free(task.result);
    *result = ok ? task.result : NULL;
    return finish(job, previous, ok);
}
