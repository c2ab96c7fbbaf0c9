#include "report/info.h"
#include "commands/job.h"
#include "formats/matrix/matrix.h"
#include "spice/prepare.h"

static bool write_array(Task *task) {
    const Options *options = task->options;
    return (!options->effective && !options->conductances) ||
           (circuit_spec_prepare(options, options->parts, task->monitor, &task->spec, task->error) &&
            circuit_build(task->network, &task->spec, task->monitor, &task->circuit, task->error) &&
            task_write_array(task));
}

static bool info(Task *task) {
    Info about = {.network = task->network};
    return task_report_idle(task, 0) && spectrum_of_network(task->network, &about.spectrum, task->error) &&
           task_write(task, OPT_weights, matrix_write_csv, task->network->weights) && write_array(task) &&
           task_set_text(task, info_write_text, &about) && task_set_json(task, info_json(&about));
}

hs_status hs_info(hs_job *job, hs_result **result) {
    return job_perform(job, (Command){"info", info, NULL}, result);
}
