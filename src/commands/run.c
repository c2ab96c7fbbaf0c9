#include "base/memory.h"
#include "commands/discrete.h"
#include "commands/job.h"
#include "model/energy.h"
#include "reference/euler.h"
#include "reference/reference.h"
#include "reference/two_state.h"
#include "report/readout.h"
#include "report/trajectory.h"
#include "spice/solver.h"
#include "verify/plan.h"

#include <math.h>

enum {
    DEFAULT_SAMPLES = 201,

    VALUES_FOR_EVERY_STEP = 5000000, /* up to here, --dt prints each iterate by default */
    SMALL_NETWORK = 2500,            /* weights; eight digits cost such a network milliseconds */
};

/* An engine fills the trace, and adds to the JSON what it alone knows. */
typedef bool Engine(Task *task, Trace *trace, json_t *json);

static size_t samples_of(const Task *task, size_t fallback) {
    return (size_t)option_number_or(task->options, OPT_samples, (double)fallback);
}

static void warn_of_survey(const Task *task, const Survey *survey) {
    if (survey->unsettled)
        monitor_warn(task->monitor, "the network has not settled by t = %g; choose a duration with --t-end",
                     survey->t_end);
    if (survey_is_sensitive(survey))
        monitor_warn(task->monitor,
                     "the start is sensitive: a nudge of %.0e changes the trajectory from t = %.3g",
                     survey->nudge, survey->sensitive_from);
}

static bool find_duration(Task *task, double *t_end) {
    *t_end = task->options->t_end;
    if (*t_end > 0)
        return true;
    const bool ok =
        plan_make(task->network, task->options, criteria_of(task->options, task->options->parts, false),
                  task->monitor, &task->plan, task->error);
    if (ok)
        warn_of_survey(task, &task->plan.survey);
    *t_end = task->plan.survey.t_end;
    return ok;
}

static bool is_one_at_a_time(const Task *task) {
    return option_is_set(task->options, OPT_update) && task->options->update != UPDATE_SYNCHRONOUS;
}

static bool run_plain_euler(Task *task, double t_end, Trace *trace) {
    const double dt = task->options->dt;
    const size_t n = task->network->n;
    size_t steps;
    if (!euler_count_steps(t_end, dt, &steps, task->error))
        return false;
    if (!option_is_set(task->options, OPT_t_end))
        t_end = dt * (double)steps;
    const bool every_step =
        !option_is_set(task->options, OPT_samples) && steps <= VALUES_FOR_EVERY_STEP / (n + 2);
    if (!trace_init(trace, n, every_step ? steps + 1 : samples_of(task, DEFAULT_SAMPLES), t_end, task->error))
        return false;
    for (size_t row = 0; every_step && row < steps; row++)
        trace->times[row] = dt * (double)row;
    Random random = random_stream(task->options->seed, STREAM_UPDATES, 0);
    return euler_run(task->network, dt, is_one_at_a_time(task) ? &random : NULL, task_deadline(task),
                     task->monitor, trace, task->error);
}

static bool run_euler(Task *task, Trace *trace, json_t *json) {
    const Network *network = task->network;
    double t_end;
    if (is_one_at_a_time(task) &&
        (!option_is_set(task->options, OPT_dt) || task->options->update != UPDATE_RANDOM))
        return FAIL(task->error,
                    "%s: Euler moves one neuron at a time only with --update random and a step --dt",
                    option_place(task->options, OPT_update));
    if (!find_duration(task, &t_end))
        return false;
    if (option_is_set(task->options, OPT_dt))
        return run_plain_euler(task, t_end, trace);
    const double promised = criteria_of(task->options, task->options->parts, false).tolerance / 10;
    const bool generous = !network_has_fast_neurons(network) && !network->transfer.table &&
                          !option_is_set(task->options, OPT_tol) &&
                          network->weights->nonzeros <= SMALL_NETWORK &&
                          network_fastest_rate(network) * t_end < 1e5;
    Reference reference;
    if (!trace_init(trace, network->n, samples_of(task, DEFAULT_SAMPLES), t_end, task->error) ||
        !reference_solve(network, t_end, generous ? 1e-9 : promised, task_deadline(task), task->monitor,
                         trace, NULL, &reference, task->error))
        return false;
    if (reference.error_estimate > promised)
        monitor_warn(task->monitor,
                     "the equations magnify errors so much that this solution may be off by %.1g; "
                     "shorten --t-end",
                     reference.error_estimate);
    return json_object_set_new(json, "error_estimate", json_number(reference.error_estimate)) == 0 ||
           memory_exhausted(task->error);
}

static bool run_spice(Task *task, Trace *trace, json_t *json) {
    Simulation simulation;
    if (!task_design(task) ||
        !trace_init(trace, task->network->n, samples_of(task, DEFAULT_SAMPLES), task->plan.survey.t_end,
                    task->error) ||
        !solve_samples(&task->circuit, &task->plan.transient, task->monitor, trace, &simulation, task->error))
        return false;
    warn_of_survey(task, &task->plan.survey);
    return json_object_set_new(json, "solver", json_string(simulation.solver)) == 0 ||
           memory_exhausted(task->error);
}

static bool graded_energies(Task *task, const Trace *trace, double *energies) {
    Energy energy;
    const bool ok = energy_init(&energy, task->network, task->error);
    if (ok && option_is_set(task->options, OPT_dt) && task->options->engine == ENGINE_EULER)
        energy_lift_reach(&energy);
    for (size_t row = 0; ok && row < trace->rows; row++)
        energies[row] = energy_at(&energy, trace->times[row], trace_row(trace, row));
    energy_free(&energy);
    return ok;
}

static bool deliver(Task *task, const Trace *trace, const double *energies) {
    const size_t last = trace->rows - 1;
    const bool wants_csv = option_is_set(task->options, OPT_output) || !task->options->json;
    ReadoutReport answer = {.network = task->network,
                            .recipe = &task->document->recipe,
                            .outputs = trace_last(trace),
                            .verbose = task->options->verbose};
    if (!readout_take(answer.network, answer.recipe, answer.outputs, &answer.readout, task->error))
        return false;
    json_t *ending = json_pack("{s:f, s:o, s:o, s:o}", "t_end", trace->times[last], "final",
                               json_vector(trace->n, answer.outputs), "energy", json_number(energies[last]),
                               "readout", readout_json(&answer.readout));
    task_warn_of_default_start(task);
    return (json_object_update_new(task->result->json, ending) == 0 || memory_exhausted(task->error)) &&
           (!wants_csv || task_deliver(task, trajectory_write_csv, &(Trajectory){trace, energies})) &&
           task_comment(task, readout_write_text, &answer);
}

static bool run(Task *task) {
    static const struct {
        const char *name;
        Engine *run;
        bool (*energies)(Task *task, const Trace *trace, double *energies);
        unsigned circumstances;
    } engines[] = {
        [ENGINE_EULER] = {"euler", run_euler, graded_energies, WITHOUT_CIRCUIT | RUN_GRADED},
        [ENGINE_SPICE] = {"spice", run_spice, graded_energies,
                          OWN_CIRCUIT_ONLY | WITHOUT_EULER | RUN_IN_SPICE | RUN_GRADED},
        [ENGINE_DISCRETE] = {"discrete", run_discrete, discrete_energies, WITHOUT_CIRCUIT | WITHOUT_EULER}};
    const EngineId engine = task->options->engine;
    Trace trace = {0};
    double *energies = NULL;
    const bool ok =
        task_report_idle(task, engines[engine].circumstances |
                                   (engine == ENGINE_SPICE ? circuit_circumstances(task->options) : 0)) &&
        task_set_json(task, json_pack("{s:i, s:s, s:I}", "format", 1, "engine", engines[engine].name,
                                      "neurons", (json_int_t)task->network->n)) &&
        (engine == ENGINE_SPICE || task_take_start(task)) &&
        engines[engine].run(task, &trace, task->result->json) &&
        ALLOCATE(energies, trace.rows, task->error) && engines[engine].energies(task, &trace, energies) &&
        deliver(task, &trace, energies);
    result_take_array(task->result, "t", trace.rows, 0, &trace.times);
    result_take_array(task->result, "outputs", trace.rows, trace.n, &trace.outputs);
    result_take_array(task->result, "energies", trace.rows, 0, &energies);
    return ok;
}

hs_status hs_run(hs_job *job, hs_result **result) {
    return job_perform(job, (Command){"run", run, NULL}, result);
}
