#include "commands/job.h"
#include "report/building.h"
#include "report/design.h"
#include "spice/deck.h"
#include "spice/user_deck.h"
#include "verify/tuning.h"

static bool netlist(Task *task) {
    const Circuit *circuit = &task->circuit;
    const unsigned circumstances = OWN_CIRCUIT_ONLY | task_design_circumstances(task, task->options->bom);
    if (!task_report_idle(task, circumstances) || !task_design(task))
        return false;
    const Transient transient = tune_for_a_file(task->network, &task->plan, circuit, task->monitor);
    if (!task_write_design(task, &transient, NULL) ||
        !task_deliver(task, deck_write,
                      &(Deck){.circuit = circuit, .transient = &transient, .use = DECK_FOR_FILE}))
        return false;
    task_warn_of_default_start(task);
    json_t *json = json_pack("{s:i, s:I, s:f, s:o, s:s?}", "format", 1, "neurons", (json_int_t)circuit->n,
                             "t_end", task->plan.transient.t_end, "circuit", design_json(circuit), "deck",
                             task->options->json ? task->result->text : NULL);
    const Building building = {.grades = task->grades.target > 0 ? &task->grades : NULL, .circuit = circuit};
    return task_set_json(task, json_merged(json_without_nulls(json, "deck"), building_json(&building))) &&
           (!building.grades || task_comment(task, building_write, &building));
}

static bool users_deck(Task *task) {
    const Options *options = task->options;
    UserDeck deck = {0};
    const bool ok =
        (options->deck ||
         FAIL(task->error, "netlist: the network is missing; give one, or a deck with --deck")) &&
        task_report_idle(task, WITH_DECK | NO_OWN_CIRCUIT) &&
        user_deck_read(options->deck, 0, options->run, task->monitor, &deck, task->error) &&
        task_spare_inputs(task, (const char *const *)deck.netlist.paths, deck.netlist.path_count) &&
        task_deliver(task, user_deck_write, &deck) &&
        task_set_json(task, json_without_nulls(json_pack("{s:i, s:s?}", "format", 1, "deck",
                                                         options->json ? task->result->text : NULL),
                                               "deck"));
    user_deck_free(&deck);
    return ok;
}

hs_status hs_netlist(hs_job *job, hs_result **result) {
    const bool has_network = job->document.weights.n > 0;
    const bool is_ours = has_network && !settings_has(&job->settings, OPT_deck);
    return job_perform(job, (Command){"netlist", is_ours ? netlist : users_deck, has_network ? NULL : job},
                       result);
}
