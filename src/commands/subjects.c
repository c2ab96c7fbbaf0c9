#include "commands/subjects.h"

#include "trials/specimen.h"

static bool prepare_deck(Task *task, Checked *checked) {
    DeckCase *found = &checked->deck_case;
    const Options *options = task->options;
    const size_t trial = options->trial;
    LiteralCounts drawn = {0};
    if (!deck_case_load(task->network, options, trial, task->monitor, found, task->error) ||
        (trial && !specimen_prepare_deck(&found->deck, task->monitor, &drawn, task->error)) ||
        !task_report_idle(task, deck_case_circumstances(found) | NO_BUILDS |
                                    (!trial         ? AS_DESIGNED
                                     : drawn.opamps ? 0
                                                    : WITHOUT_OPAMPS)))
        return false;
    checked->has_tried_deck = true;
    checked->tolerances = found->tolerances;
    if (!deck_case_plan(options, task->monitor, found, &task->plan, task->error) ||
        (trial && !specimen_draw_deck(options, trial, &found->deck.netlist, task->error)))
        return false;
    task->network = &found->network;
    checked->subject = subject_of_deck(&found->deck);
    checked->scales = found->deck.netlist.scales;
    checked->start_is_observed = found->observed_start != NULL;
    return true;
}

static bool prepare_measurement(Task *task, Checked *checked) {
    const CaptureList *plan = &checked->measurement.experiment.plan;
    bool ok =
        task_report_idle(task, WITH_WAVES | NO_OWN_CIRCUIT | NO_PARTS | NO_BUILDS) &&
        measurement_read(task->network, task->options, task->monitor, &checked->measurement, task->error);
    for (size_t k = 0; ok && k < plan->count; k++)
        ok = task_spare_inputs(task, (const char *const *)&plan->items[k].file, 1);
    return ok;
}

bool checked_prepare(Task *task, Checked *checked) {
    const Options *options = task->options;
    const bool is_deck = option_is_set(options, OPT_deck);
    const OptionId records = options->plan ? OPT_plan : OPT_waves;
    *checked = (Checked){.path = option_text(options, is_deck ? OPT_deck : records)};
    if (is_deck && option_is_set(options, records))
        return FAIL(task->error, "%s: there is also a --deck; check one at a time",
                    option_place(options, records));
    if (checked->path)
        return (is_deck ? prepare_deck : prepare_measurement)(task, checked);
    if (options->trial && (options->budget || options->sensitivity))
        return FAIL(task->error, "%s: it explains the circuit as designed; leave out --trial",
                    options->budget ? "--budget" : "--sensitivity");
    if (!task_report_idle(task, NO_USERS_CIRCUIT |
                                    task_design_circumstances(task, options->sensitivity || options->bom)) ||
        !task_design(task))
        return false;
    checked->subject = subject_of_circuit(&task->circuit);
    checked->scales = task->circuit.netlist.scales;
    if (options->trial)
        checked->tolerances = task->circuit.tolerances;
    return true;
}

void checked_free(Checked *checked) {
    mending_free(&checked->mending);
    deck_case_free(&checked->deck_case);
    measurement_free(&checked->measurement);
}
