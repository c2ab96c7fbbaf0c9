#include "api/job.h"
#include "reference/euler.h"
#include "report/verdict.h"

static bool report_verdict(Task *task, const Circuit *circuit, const Verdict *verdict) {
    CheckReport report = {.network = &task->network,
                          .circuit = circuit,
                          .verdict = verdict,
                          .default_start = start_is_default(&task->settings),
                          .seed = settings_count(&task->settings, OPT_SEED),
                          .dt = settings_number(&task->settings, OPT_DT)};
    task->result->passed = verdict->outcome == OUTCOME_PASS;
    return (report.dt == 0 ||
            euler_error(&task->network, report.dt, verdict->t_end, verdict->reference.step_tolerance,
                        &report.euler_error, task->error)) &&
           task_set_text(task, verdict_write_text, &report) && task_set_json(task, verdict_json(&report));
}

static bool check(Task *task) {
    const CircuitSpec spec = circuit_spec(&task->settings);
    Circuit circuit;
    Plan plan = {0};
    Verdict verdict = {0};
    const bool ok = circuit_build(&task->network, &spec, task->monitor, &circuit, task->error) &&
                    plan_make(&task->network, &task->settings, task->monitor, &plan, task->error) &&
                    check_subject(&task->network, &plan, subject_of_circuit(&circuit), task->monitor,
                                  &verdict, task->error) &&
                    report_verdict(task, &circuit, &verdict);
    verdict_free(&verdict);
    plan_free(&plan);
    circuit_free(&circuit);
    return ok;
}

hs_status hs_check(hs_job *job, hs_result **result) {
    return job_perform(job, check, result);
}
