#include "commands/job.h"
#include "report/design.h"
#include "spice/deck.h"
#include "verify/tuning.h"

static bool netlist(Task *task) {
    const Circuit *circuit = &task->circuit;
    const unsigned circumstances =
        OWN_CIRCUIT_ONLY | (task->options->trial ? 0 : AS_DESIGNED) | circuit_circumstances(task->options);
    if (!task_report_idle(task, circumstances) || !task_design(task) || !task_write_design(task, NULL))
        return false;
    const Transient transient = tune_for_a_file(task->network, &task->plan, circuit, task->monitor);
    if (!task_deliver(task, deck_write,
                      &(Deck){.circuit = circuit, .transient = &transient, .use = DECK_FOR_FILE}))
        return false;
    task_warn_of_default_start(task);
    if (task->spec.opamp.needs_pspice && task->spec.dialect == DIALECT_NGSPICE)
        monitor_warn(task->monitor,
                     "%s is written in PSpice's syntax; run the deck with ngspice -D ngbehavior=psa",
                     task->spec.opamp.name);
    json_t *json = json_pack("{s:i, s:I, s:f, s:o, s:s?}", "format", 1, "neurons", (json_int_t)circuit->n,
                             "t_end", task->plan.transient.t_end, "circuit", design_json(circuit), "deck",
                             task->options->json ? task->result->text : NULL);
    return task_set_json(task, json_without_nulls(json, "deck"));
}

hs_status hs_netlist(hs_job *job, hs_result **result) {
    return job_perform(job, (Command){"netlist", netlist, NULL}, result);
}
