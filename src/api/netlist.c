#include "api/job.h"
#include "spice/deck.h"
#include "verify/plan.h"

static bool deliver(Task *task, const Circuit *circuit, const Plan *plan) {
    return task_deliver(task, deck_write, &(Deck){circuit, &plan->transient, DECK_FOR_FILE}) &&
           task_set_json(
               task, json_pack("{s:i, s:I, s:f, s:{s:f, s:f, s:s}, s:s*}", "format", 1, "neurons",
                               (json_int_t)circuit->n, "t_end", plan->transient.t_end, "circuit",
                               "seconds_per_unit", circuit->seconds_per_unit, "volts_per_unit",
                               circuit->volts_per_unit, "topology", circuit_topology_name(circuit), "deck",
                               settings_switch(&task->settings, OPT_JSON) ? task->result->text : NULL));
}

static bool netlist(Task *task) {
    const CircuitSpec spec = circuit_spec(&task->settings);
    Circuit circuit;
    Plan plan = {0};
    const bool ok = circuit_build(&task->network, &spec, task->monitor, &circuit, task->error) &&
                    plan_make(&task->network, &task->settings, task->monitor, &plan, task->error) &&
                    deliver(task, &circuit, &plan);
    if (ok)
        task_warn_of_default_start(task);
    plan_free(&plan);
    circuit_free(&circuit);
    return ok;
}

hs_status hs_netlist(hs_job *job, hs_result **result) {
    return job_perform(job, netlist, result);
}
