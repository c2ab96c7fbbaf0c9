#include "commands/task.h"

#include "base/memory.h"
#include "export/parts_list.h"
#include "export/schematic.h"
#include "spice/follower.h"
#include "spice/worker.h"
#include "trials/draw.h"

/* Also as FILE#PART. */
static bool names_file(const Settings *settings, OptionId id, const char *path) {
    const OptionKind kind = option_table[id].kind;
    if (!settings_has(settings, id) || (kind != KIND_PATH && kind != KIND_OUTPUT && kind != KIND_TEXT))
        return false;
    Error ignored;
    char *named = file_resolve(settings->values[id].file, settings_text(settings, id), &ignored);
    if (named && kind == KIND_TEXT)
        file_cut_part(named);
    const bool same = named && file_is_same(path, named);
    free(named);
    return same;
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

bool task_design(Task *task) {
    const size_t trial = settings_count(&task->settings, OPT_TRIAL);
    return circuit_spec_prepare(&task->settings, task->monitor, &task->spec, task->error) &&
           circuit_build(&task->network, &task->spec, task->monitor, &task->circuit, task->error) &&
           (!trial || (draw_assume_tolerance(&task->settings, task->error) &&
                       draw_trial(&task->settings, &task->document->recipe, trial, &task->network,
                                  &task->circuit, task->error))) &&
           plan_make(&task->network, &task->settings, task->monitor, &task->plan, task->error);
}

Deadline task_deadline(const Task *task) {
    return deadline_start(settings_number(&task->settings, OPT_TIMEOUT), task->plan.survey_seconds);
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
