#include "captures/measurement.h"
#include "commands/job.h"
#include "report/test_plan.h"
#include "verify/scales.h"

static bool plan_captures(Task *task) {
    const Options *options = task->options;
    const CellId parts = option_is_set(options, OPT_parts) ? options->parts : CELL_REAL;
    Scales scales;
    TestPlan plan = {0};
    const bool ok =
        task_report_idle(task, 0) &&
        scales_find(task->network, options, parts, &(DeckHeader){0}, &scales, task->error) &&
        test_plan_make(task->network,
                       board_kind(options, parts, scales, tolerances_stated(options, BENCH_TOLERANCES)),
                       options->channels, options->seed, task->monitor, &plan, task->error) &&
        task_write(task, OPT_output, capture_list_write, &plan.captures) &&
        task_set_text(task, test_plan_write_text, &plan) && task_set_json(task, test_plan_json(&plan));
    test_plan_free(&plan);
    return ok;
}

hs_status hs_plan(hs_job *job, hs_result **result) {
    return job_perform(job, (Command){"plan", plan_captures, NULL}, result);
}
