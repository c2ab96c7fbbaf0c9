#include "base/files.h"
#include "base/memory.h"
#include "commands/judge.h"
#include "diagnosis/diagnosis.h"
#include "reference/euler.h"
#include "report/check_figures.h"
#include "trials/literals.h"
#include "verify/equations.h"
#include "verify/refinement.h"

#include "verify/tuning.h"

#include <stdlib.h>

/* A deck of ours is drawn as it was meant to be, with the faulty part marked. */
static void design_intended(Task *task, const Checked *checked, CheckReport *report) {
    const DeckHeader *header = &checked->deck_case.deck.header;
    Error ignored;
    const bool drawn = option_is_set(task->options, OPT_report) || option_is_set(task->options, OPT_figures);
    if (!drawn || !header->ours || header->array != ARRAY_RESISTORS || checked->deck_case.parts == CELL_OWN ||
        !circuit_spec_read(task->options, checked->deck_case.parts, NULL, &task->spec, &ignored))
        return;
    task->spec.topology = topologies[header->topology];
    task->spec.array = array_types[header->array];
    task->spec.series = header->series;
    task->spec.curve = header->curve;
    task->spec.seconds_per_unit = header->seconds_per_unit;
    if (circuit_build(task->network, &task->spec, NULL, &task->circuit, &ignored) &&
        refine_design(task->network, &task->plan, NULL, &task->circuit, &ignored) &&
        task->circuit.volts_per_unit == header->volts_per_unit)
        report->circuit = &task->circuit;
}

static bool find_answers(Task *task, CheckReport *report) {
    const Findings *findings = &report->verdict->findings;
    static const Recipe none = {0}; /* an answer needs every neuron */
    const Recipe *recipe = findings->descent.lacks_neurons ? &none : &task->document->recipe;
    report->answer = (ReadoutReport){.network = task->network,
                                     .recipe = recipe,
                                     .outputs = trace_last(&findings->observed),
                                     .verbose = report->verbose};
    return readout_take(task->network, recipe, report->answer.outputs, &report->answer.readout,
                        task->error) &&
           readout_take(task->network, recipe, trace_last(&findings->expected), &report->expected_answer,
                        task->error) &&
           (report->dt == 0 || euler_error(task->network, report->dt, report->verdict->t_end,
                                           report->verdict->reference.step_tolerance, task_deadline(task),
                                           &report->euler_error, task->error));
}

/* The verdict is already in, so a prediction that fails costs only its own lines. */
static bool predict_builds(Task *task, const Verdict *verdict, Forecast *forecast, Building *building) {
    const bool has_forecast = task->spec.cell->real && !task->options->trial;
    Baseline baseline = {0};
    const Prospect prospect = {task->options, &task->document->recipe, &baseline,
                               &task->plan,   &task->circuit,          verdict};
    Explanation explanation = {0};
    Error failure;
    const bool departs =
        verdict->outcome == OUTCOME_FAIL && !task->options->diagnose; /* which names parts in its place */
    if (!has_forecast && !departs)
        return true;
    const bool ok =
        baseline_make(task->network, &task->plan, verdict->t_end, PREDICT_ROUGHLY, &baseline, &failure) &&
        (!departs || explain_departure(&baseline, &task->circuit, verdict,
                                       verdict->findings.deviation.first_time, &explanation, &failure)) &&
        (!has_forecast || forecast_beside_check(&prospect, forecast, &failure));
    const bool may_go_on = ok || !memory_was_exhausted(&failure) || memory_exhausted(task->error);
    if (!ok && may_go_on)
        monitor_warn(task->monitor, "the circuit's builds and causes could not be predicted: %s",
                     failure.message);
    building->cause = ok ? explanation.cause : CAUSE_NONE;
    building->forecast = ok && has_forecast ? forecast : NULL;
    baseline_free(&baseline);
    return may_go_on;
}

/* The parts that a user's templates add are drawn only where ngspice will see them. */
static bool study_builds(Task *task, const Verdict *verdict, Forecast *forecast, Sensitivity *sensitivity,
                         Building *building) {
    const Options *options = task->options;
    const bool draws_literals =
        !options->trial && (options->sensitivity || (task->spec.cell->real && !task->spec.templates));
    LiteralCounts counts;
    *building = (Building){.circuit = &task->circuit,
                           .grades = task->grades.target > 0 ? &task->grades : NULL,
                           .sensitivity = options->sensitivity ? sensitivity : NULL,
                           .tolerance = criteria_of(options, options->parts, true).tolerance};
    if (draws_literals &&
        !literals_prepare(&task->circuit.netlist, "--templates", task->monitor, &counts, task->error))
        return false;
    return predict_builds(task, verdict, forecast, building) &&
           (!options->sensitivity || sensitivity_measure(options, task->network, &task->plan, &task->circuit,
                                                         verdict, task->monitor, sensitivity, task->error));
}

static bool deliver(Task *task, const Checked *checked, const Verdict *verdict, const Faults *faults,
                    const Building *building, const Effective *effective) {
    const Fault *likeliest = faults && faults->count ? faults->items : NULL;
    const bool offers_deck =
        !checked->path && ((option_is_set(task->options, OPT_report) && check_page_embeds(&task->circuit)) ||
                           task_exports_to_editor(task));
    const Transient of_deck = offers_deck ? tune_for_a_file(task->network, &task->plan, &task->circuit, NULL)
                                          : task->plan.transient;
    Budget budget;
    CheckReport report = {.network = task->network,
                          .circuit = checked->path ? NULL : &task->circuit,
                          .source = checked->path,
                          .measurement = checked->measurement.results ? &checked->measurement : NULL,
                          .transient = &of_deck,
                          .seconds_per_unit = checked->scales.seconds_per_unit,
                          .volts_per_unit = checked->scales.volts_per_unit,
                          .verdict = verdict,
                          .faults = faults,
                          .building = building,
                          .effective = effective->weights.n ? effective : NULL,
                          .verbose = task->options->verbose,
                          .likeliest = likeliest,
                          .is_broken = checked->is_broken,
                          .start_is_observed = checked->start_is_observed,
                          .default_start = start_is_default(task->options) && !checked->start_is_observed &&
                                           !task->options->plan && !option_is_set(task->options, OPT_trial),
                          .seed = task->options->seed,
                          .dt = task->options->dt};
    task->result->passed &= verdict->outcome == OUTCOME_PASS;
    if (!find_answers(task, &report))
        return false;
    if (checked->path)
        design_intended(task, checked, &report);
    else if (task->options->budget)
        report.budget = &budget;
    return (!report.budget ||
            budget_measure(task->network, &task->circuit, &task->plan, verdict,
                           report.dt > 0 ? report.euler_error : verdict->reference.error_estimate,
                           task->monitor, &budget, task->error)) &&
           task_set_text(task, verdict_write_text, &report) && task_set_json(task, verdict_json(&report)) &&
           task_write(task, OPT_junit, verdict_write_junit, &report) &&
           task_write_design(task, &of_deck, report.likeliest) &&
           task_publish(task, "check", &report.origin, check_page_write, check_figures(&report).items,
                        &report);
}

static void hand_over(hs_result *result, Findings *findings) {
    const size_t rows = findings->observed.rows, n = findings->observed.n;
    result_take_array(result, "t", rows, 0, &findings->observed.times);
    result_take_array(result, "circuit_outputs", rows, n, &findings->observed.outputs);
    result_take_array(result, "reference_outputs", rows, n, &findings->expected.outputs);
    result_take_array(result, "energies", rows, 0, &findings->energies);
}

static bool check(Task *task) {
    const bool diagnosing = task->options->diagnose;
    Checked checked = {0};
    Verdict verdict = {0};
    Faults faults = {0};
    Forecast forecast;
    Sensitivity sensitivity = {0};
    Building building = {0};
    Effective effective = {0};
    if (diagnosing && task->network->n > MOST_DIAGNOSED_NEURONS)
        return FAIL(task->error,
                    "--diagnose: it runs the circuit once for each neuron, so it takes at most %d",
                    MOST_DIAGNOSED_NEURONS);
    const bool ok =
        checked_judge(task, &checked, &verdict, &faults) &&
        (checked.path || study_builds(task, &verdict, &forecast, &sensitivity, &building)) &&
        (!task->circuit.netlist.crossbar.n ||
         effective_find(task->network, &task->circuit, &effective, task->error)) &&
        deliver(task, &checked, &verdict, diagnosing || faults.count ? &faults : NULL, &building, &effective);
    Error ignored; /* an earlier run's pass must not stay */
    if (!ok && option_is_set(task->options, OPT_junit))
        file_write(task->options->junit, failure_write_junit, task->error->message, &ignored);
    hand_over(task->result, &verdict.findings);
    effective_free(&effective);
    free(sensitivity.items);
    faults_free(&faults);
    verdict_free(&verdict);
    checked_free(&checked);
    return ok;
}

hs_status hs_check(hs_job *job, hs_result **result) {
    return job_perform(job, (Command){"check", check, NULL}, result);
}
