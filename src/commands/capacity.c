#include "report/capacity.h"
#include "commands/job.h"

static bool capacity(Task *task) {
    Capacity table;
    CapacityReport report = {.capacity = &table};
    return capacity_measure(task->options, task->monitor, &table, task->error) &&
           task_write(task, OPT_output, capacity_write_csv, &table) &&
           task_set_text(task, capacity_write_text, &table) && task_set_json(task, capacity_json(&table)) &&
           task_publish(task, "capacity", &report.origin, capacity_page_write, capacity_figures, &report);
}

hs_status hs_capacity(hs_job *job, hs_result **result) {
    return job_perform(job, (Command){"capacity", capacity, ""}, result);
}
