#include "commands/judge.h"

#include "base/memory.h"
#include "diagnosis/open_inputs.h"
#include "diagnosis/own_names.h"
#include "diagnosis/probed.h"
#include "verify/equations.h"
#include "verify/scales.h"

#include <math.h>

/* A deck that cannot be simulated fails if its netlist shows why. The mended deck then gives the figures.
 * Otherwise the error stands. */
static bool check_broken_deck(Task *task, Checked *checked, Verdict *verdict) {
    Mending *mending = &checked->mending;
    Error failure;
    if (!checked->has_tried_deck || memory_was_exhausted(task->error))
        return false;
    if (!mending_find(&task->as_set_up, task->options, &checked->deck_case, NULL, NULL, mending, &failure))
        return memory_was_exhausted(&failure) && memory_exhausted(task->error);
    Examined *mended = mending->mended;
    if (!mended || isinf(mended->error))
        return false;
    monitor_warn(task->monitor, "%s", task->error->message);
    plan_free(&task->plan);
    verdict_free(verdict);
    task->plan = mended->plan, mended->plan = (Plan){0};
    *verdict = mended->verdict, mended->verdict = (Verdict){0};
    task->network = &mended->found.network;
    checked->scales = mended->found.deck.netlist.scales;
    checked->start_is_observed = mended->found.observed_start != NULL;
    checked->is_broken = true;
    return true;
}

static bool diagnose_given_deck(Task *task, Checked *checked, const Verdict *verdict, Faults *faults) {
    Mending *mending = &checked->mending;
    if (!checked->is_broken && !mending_find(&task->as_set_up, task->options, &checked->deck_case, verdict,
                                             task->monitor, mending, task->error))
        return false;
    Examined *mended = mending->mended;
    DeckCase *found = mended ? &mended->found : &checked->deck_case;
    const bool has_own_check = mended && !checked->is_broken;
    faults->reach.has_wiring = found->deck.header.ours;
    return (mended && isinf(mended->error)) ||
           diagnose_deck(&found->network, &found->deck, task->options,
                         has_own_check ? &mended->plan : &task->plan,
                         has_own_check ? &mended->verdict : verdict, task->monitor, faults, task->error);
}

static bool judge_deck(Task *task, Checked *checked, bool is_prepared, Verdict *verdict, Faults *faults) {
    const bool runs = is_prepared && check_subject(task->network, &task->plan, checked->subject,
                                                   task->monitor, verdict, task->error);
    const bool ok = (runs || check_broken_deck(task, checked, verdict)) &&
                    (!task->options->diagnose || diagnose_given_deck(task, checked, verdict, faults)) &&
                    mending_add_faults(&checked->mending, faults, task->error) &&
                    open_inputs_find(&checked->deck_case.deck.netlist, faults, task->error);
    faults_use_references(&checked->deck_case.deck.netlist, faults);
    return ok;
}

static bool judge_measurement(Task *task, Checked *checked, Verdict *verdict, Faults *faults) {
    Measurement *measurement = &checked->measurement;
    if (!measurement_check(task->network, task->options, task->monitor, measurement, &task->plan, verdict,
                           faults, task->error))
        return false;
    task->network = &measurement->network;
    checked->scales = measurement->scales;
    checked->start_is_observed = measurement_worst(measurement)->start_is_observed;
    scales_warn_if_assumed(task->options, measurement->scales, task->monitor);
    return true;
}

static bool judge_circuit(Task *task, Verdict *verdict, Faults *faults) {
    return check_circuit(task->network, &task->plan, &task->circuit, task->monitor, verdict, task->error) &&
           (!task->options->diagnose || diagnose_circuit(task->network, &task->circuit, &task->plan, verdict,
                                                         task->monitor, faults, task->error));
}

bool checked_judge(Task *task, Checked *checked, Verdict *verdict, Faults *faults) {
    const bool is_prepared = checked_prepare(task, checked);
    faults->tolerances = checked->tolerances;
    const bool ok = task->options->deck ? judge_deck(task, checked, is_prepared, verdict, faults)
                    : checked->path     ? is_prepared && judge_measurement(task, checked, verdict, faults)
                                        : is_prepared && judge_circuit(task, verdict, faults);
    if (faults->count)
        verdict->outcome = OUTCOME_FAIL, verdict->doubt = DOUBT_NONE;
    return ok;
}
