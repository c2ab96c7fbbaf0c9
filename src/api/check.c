#include "api/job.h"
#include "reference/euler.h"
#include "report/check_figures.h"
#include "report/verdict.h"

static bool report_verdict(Task *task, const Verdict *verdict) {
    const Recipe *recipe = &task->document->recipe;
    CheckReport report = {.network = &task->network,
                          .circuit = &task->circuit,
                          .transient = &task->plan.transient,
                          .seconds_per_unit = task->circuit.seconds_per_unit,
                          .verdict = verdict,
                          .default_start = start_is_default(&task->settings),
                          .seed = settings_count(&task->settings, OPT_SEED),
                          .dt = settings_number(&task->settings, OPT_DT)};
    report.answer = (ReadoutReport){
        .network = &task->network, .recipe = recipe, .outputs = trace_last(&verdict->findings.observed)};
    task->result->passed = verdict->outcome == OUTCOME_PASS;
    return readout_take(&task->network, recipe, report.answer.outputs, &report.answer.readout, task->error) &&
           readout_take(&task->network, recipe, trace_last(&verdict->findings.expected),
                        &report.expected_answer, task->error) &&
           (report.dt == 0 ||
            euler_error(&task->network, report.dt, verdict->t_end, verdict->reference.step_tolerance,
                        &report.euler_error, task->error)) &&
           task_set_text(task, verdict_write_text, &report) && task_set_json(task, verdict_json(&report)) &&
           task_publish(task, "check", &report.origin, check_page_write, check_figures, &report);
}

static bool check(Task *task) {
    Verdict verdict = {0};
    const bool ok = task_design(task) &&
                    check_subject(&task->network, &task->plan, subject_of_circuit(&task->circuit),
                                  task->monitor, &verdict, task->error) &&
                    report_verdict(task, &verdict) && task_write_design(task, NULL, 0);
    verdict_free(&verdict);
    return ok;
}

hs_status hs_check(hs_job *job, hs_result **result) {
    return job_perform(job, check, result);
}
