#include "recipes/make.h"
#include "base/memory.h"
#include "commands/job.h"
#include "report/made.h"

typedef struct {
    const char *kind;
    const char *const *files;
    size_t file_count;
} Request;

static bool describe(Task *task, const Document *document) {
    const Patterns *patterns = &document->recipe.patterns;
    Stability *stabilities = NULL;
    bool ok = document->recipe.kind != RECIPE_HEBB ||
              (ALLOCATE(stabilities, patterns->count, task->error) &&
               memory_stability(&task->network, patterns, task_deadline(task), task->monitor, stabilities,
                                task->error));
    const Made made = {&task->network, &document->recipe, stabilities,
                       settings_choice(&task->settings, OPT_RULE) == 1};
    ok = ok && task_deliver(task, network_xml_write, document) &&
         task_comment(task, made_write_text, &made) && task_set_json(task, made_json(&made));
    free(stabilities);
    return ok;
}

static bool make(Task *task) {
    const Request *request = task->operands;
    Document document = {0};
    for (OptionId id = 0; id < OPTION_COUNT; id++)
        if (settings_has(task->given, id) && recipe_ignores(request->kind, id))
            monitor_warn(task->monitor, "%s has no effect on make %s", settings_place(task->given, id),
                         request->kind);
    const bool ok = task_spare_inputs(task, request->files, request->file_count) &&
                    recipe_make(request->kind, &(Making){request->files, request->file_count, &task->settings,
                                                         &document, task->error}) &&
                    setup_network(&document, &document.settings, &task->network, task->error) &&
                    describe(task, &document);
    document_free(&document);
    return ok;
}

hs_status hs_make(hs_job *job, const char *recipe, const char *const *files, size_t file_count,
                  hs_result **result) {
    return job_perform_alone(job, make, &(Request){recipe, files, file_count}, result);
}
