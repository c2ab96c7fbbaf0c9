#include "commands/subjects.h"

#include "trials/specimen.h"
#include "verify/scales.h"

static bool start_as_observed(Task *task, const double *outputs) {
    double *start = task_restart(task);
    if (start)
        start_from_outputs(&task->as_set_up, outputs, start);
    return start != NULL;
}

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

/* A bench has real parts, unless --parts says otherwise. */
static bool prepare_record(Task *task, Checked *checked) {
    const Options *options = task->options;
    Doubt doubt = DOUBT_NONE;
    bool ok = recording_read(options, task->monitor, &checked->recording, task->error);
    const CellId parts =
        checked->recording.record.simulated || option_is_set(options, OPT_parts) ? options->parts : CELL_REAL;
    const Criteria criteria = criteria_of(options, parts, false);
    checked->start_is_observed = !start_is_given(options);
    ok = ok && task_report_idle(task, WITH_WAVES | NO_OWN_CIRCUIT | NO_PARTS | NO_BUILDS) &&
         scales_find(task->network, options, parts, &(DeckHeader){0}, &checked->scales, task->error) &&
         recording_prepare(task->network, options, checked->scales, criteria.tolerance,
                           checked->start_is_observed, &checked->recording, task->error);
    ok = ok && (!checked->start_is_observed || start_as_observed(task, checked->recording.trace.outputs)) &&
         plan_make(task->network, options, criteria, task->monitor, &task->plan, task->error) &&
         recording_fit_plan(&checked->recording, task->network, &task->plan, &doubt, task->error);
    checked->subject = subject_of_recording(&checked->recording, doubt);
    if (ok)
        scales_warn_if_assumed(options, checked->scales, task->monitor);
    return ok;
}

bool checked_prepare(Task *task, Checked *checked) {
    const Options *options = task->options;
    const bool is_deck = option_is_set(options, OPT_deck);
    *checked = (Checked){.path = option_text(options, is_deck ? OPT_deck : OPT_waves)};
    if (is_deck && option_is_set(options, OPT_waves))
        return FAIL(task->error, "%s: there is also a --deck; check one at a time",
                    option_place(options, OPT_waves));
    if (checked->path)
        return (is_deck ? prepare_deck : prepare_record)(task, checked);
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
    recording_free(&checked->recording);
}
