#include "recipes/make.h"
#include "base/memory.h"
#include "commands/job.h"
#include "options/idle.h"
#include "recipes/table.h"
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
               memory_stability(task->network, patterns, task_deadline(task), task->monitor, stabilities,
                                task->error));
    const Made made = {task->network, &document->recipe, stabilities, task->options->rule == RULE_PROJECTION};
    ok = ok && task_deliver(task, network_xml_write, document) &&
         task_comment(task, made_write_text, &made) && task_set_json(task, made_json(&made));
    free(stabilities);
    return ok;
}

static bool make(Task *task) {
    const Request *request = task->operands;
    Document document = {0};
    bool ok = task_spare_inputs(task, request->files, request->file_count) &&
              recipe_make(request->kind, &(Making){request->files, request->file_count, task->options,
                                                   &document, task->error}) &&
              idle_report(task->options, OTHER_RECIPE, recipe_type(document.recipe.kind)->options,
                          task->monitor, task->error);
    const Options made = options_resolve("run", (Layers){.file = &document.settings});
    ok = ok && task_set_up(task, &document, &made) && describe(task, &document);
    document_free(&document);
    return ok;
}

hs_status hs_make(hs_job *job, const char *recipe, const char *const *files, size_t file_count,
                  hs_result **result) {
    return job_perform(job, (Command){"make", make, &(Request){recipe, files, file_count}}, result);
}
