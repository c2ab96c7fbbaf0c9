#include "recipes/make.h"
#include "commands/job.h"
#include "options/idle.h"
#include "recipes/table.h"
#include "report/made.h"

typedef struct {
    const char *kind;
    const char *const *files;
    size_t file_count;
} MakeRequest;

static bool describe(Task *task, const Document *document) {
    const Made made = {task->network, &document->recipe, task->options, task_deadline(task), task->monitor};
    Description description;
    const bool ok = made_describe(&made, &description, task->error) &&
                    task_deliver(task, network_xml_write, document) &&
                    task_comment(task, description_write_text, &description) &&
                    task_set_json(task, json_incref(description.json));
    description_free(&description);
    return ok;
}

static bool make(Task *task) {
    const MakeRequest *request = task->operands;
    Document document = {0};
    bool ok = task_spare_inputs(task, request->files, request->file_count) &&
              recipe_make(request->kind, &(Making){request->files, request->file_count, task->options,
                                                   &document, task->monitor, task->error}) &&
              idle_report(task->options, OTHER_RECIPE, recipe_type(document.recipe.kind)->options,
                          task->monitor, task->error);
    const Options made = options_resolve("run", (Layers){.file = &document.settings});
    ok = ok && task_set_up(task, &document, &made) && describe(task, &document);
    document_free(&document);
    return ok;
}

hs_status hs_make(hs_job *job, const char *recipe, const char *const *files, size_t file_count,
                  hs_result **result) {
    return job_perform(job, (Command){"make", make, &(MakeRequest){recipe, files, file_count}}, result);
}
