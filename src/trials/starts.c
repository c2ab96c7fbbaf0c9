#include "trials/starts.h"

#include "base/memory.h"
#include "model/energy.h"
#include "recipes/table.h"
#include "spice/solver.h"

/* Without --t-end: enough for nearly every start to settle. */
static const double USUAL_TIME_CONSTANTS = 50;

bool starts_prepare(const Bench *bench, Ensemble *ensemble, const Monitor *monitor, Error *error) {
    const Options *options = &bench->options;
    const Network *network = &bench->network;
    const double noise_end = network->noise.spacing * (double)network->noise.count;
    const double usual =
        fmax(network_last_break(network), noise_end) + USUAL_TIME_CONSTANTS * network_slowest_time(network);
    if (!specimen_has_own_network(options) && bench->study->trials > 1)
        return FAIL(error,
                    "%s: every start would be the same; give --u0 random, --flip for a cue, or --noise",
                    option_place(options, option_is_set(options, OPT_u0) ? OPT_u0 : OPT_v0));
    if (!bench->study->equations)
        return true;
    if (options->dt > ensemble_longest_step(network))
        monitor_warn(monitor,
                     "%s: steps above %.3g may swing to and fro, and then give wrong answers; leave it out, "
                     "and each start finds its own",
                     option_place(options, OPT_dt), ensemble_longest_step(network));
    return ensemble_init(ensemble, network,
                         options->t_end > 0            ? options->t_end
                         : network->noise.duration > 0 ? network->noise.duration
                                                       : usual,
                         options->dt, error);
}

/* Without a recipe, the answer is the outputs' signs. Symmetric weights rank it by its energy. */
static bool read_signs(const FinalState *state, double time, Readout *readout, Error *error) {
    Energy energy = {0};
    const bool is_ranked = state->network->weights->symmetric,
               ok = !is_ranked || energy_init(&energy, state->network, error);
    if (ok && is_ranked) {
        const double value = energy_at(&energy, time, state->outputs);
        *readout = (Readout){.merit = -value, .fields = {field_real("energy", value)}};
    }
    readout_name_by_signs(state, readout);
    energy_free(&energy);
    return ok;
}

typedef struct {
    const FinalState *state;
    const Readout *readout;
} Wording;

static bool write_answer(FILE *stream, const void *subject, Error *error) {
    const Wording *answer = subject;
    const RecipeType *type = recipe_type(answer->state->recipe->kind);
    (void)error;
    fputs(answer->readout->text, stream);
    if (type->objective && type->remark)
        type->remark(stream, answer->state);
    return true;
}

static bool write_bits(FILE *stream, const void *subject, Error *error) {
    const FinalState *state = subject;
    (void)error;
    for (size_t i = 0; i < state->network->n; i++)
        fputc_unlocked(readout_is_on(state, i) ? '1' : '0', stream);
    return true;
}

static json_t *entry_json(const Bench *bench, size_t run, const double *outputs, double time, size_t steps) {
    const FinalState state = {&bench->network, &bench->study->document->recipe, outputs};
    const bool has_recipe = state.recipe->kind != RECIPE_NONE;
    Readout readout;
    Error error;
    if (!readout_take(state.network, state.recipe, outputs, &readout, &error) ||
        (!has_recipe && !read_signs(&state, time, &readout, &error)))
        return NULL;
    const char *objective = has_recipe ? recipe_type(state.recipe->kind)->objective : readout.fields[0].key;
    char *answer = text_written(write_answer, &(Wording){&state, &readout}, &error),
         *bits = text_written(write_bits, &state, &error);
    json_t *entry = json_pack("{s:I}", "start", (json_int_t)run + 1);
    if (readout.fields[0].key)
        entry = json_merged(entry, readout_json(&readout));
    entry = json_merged(entry, json_pack("{s:s, s:s, s:s?, s:o, s:I, s:s}", "outcome",
                                         readout.kind[0] ? readout.kind : readout.text, "answer", answer,
                                         "objective", objective, "merit", json_number(readout.merit), "steps",
                                         (json_int_t)steps, "bits", bits));
    free(answer), free(bits);
    return json_as_printed(entry); /* so that a whole run has the statistics of its merged shards */
}

static bool run_equations(const Bench *bench, size_t count, const size_t *runs, json_t **entries,
                          Error *error) {
    const Ensemble *ensemble = bench->study->ensemble;
    const size_t n = bench->network.n;
    Member members[LANES];
    double *outputs;
    bool ok = ALLOCATE(outputs, (1 + count) * n, error);
    for (size_t k = 0; ok && k < count; k++) {
        members[k] = (Member){outputs + (1 + k) * n, specimen_seed(&bench->options, runs[k] + 1), 0};
        ok = specimen_draw_start(&bench->options, &bench->study->document->recipe, runs[k] + 1,
                                 &bench->network, members[k].u, error);
    }
    ok = ok && ensemble_run(ensemble, count, members, deadline_start(bench->options.timeout, 0), error);
    for (size_t k = 0; ok && k < count; k++) {
        network_outputs(&bench->network, ensemble->t_end, members[k].u, outputs);
        entries[k] = entry_json(bench, runs[k], outputs, ensemble->t_end, members[k].steps);
    }
    free(outputs);
    return ok;
}

static bool run_circuit(const Bench *bench, size_t run, json_t **entry, Error *error) {
    const Options *options = &bench->options;
    Network network;
    Circuit specimen = {0};
    Plan plan = {0};
    Trace ends = {0};
    Simulation simulation;
    bool ok = specimen_draw_network(options, &bench->study->document->recipe, run + 1, &bench->network,
                                    &network, error) &&
              plan_make(&network, options, criteria_of(options, options->parts, false), NULL, &plan, error) &&
              circuit_specimen(&bench->circuit, &specimen, error) &&
              trace_init(&ends, network.n, 2, plan.survey.t_end, error);
    if (ok) {
        circuit_set_start(&network, &specimen);
        plan.transient.standby = bench->standby;
        ok = solve_circuit(&specimen, &plan.transient, trace_sample_sink(&ends), NULL, &simulation, error);
    }
    if (ok)
        *entry = entry_json(bench, run, trace_last(&ends), plan.survey.t_end, simulation.points);
    trace_free(&ends);
    circuit_free(&specimen);
    plan_free(&plan);
    network_free_variant(&network, &bench->network);
    return ok;
}

void starts_run(Bench *bench, size_t count, const size_t *runs, json_t **entries) {
    Error error;
    const bool ok = bench_prepare(bench, 0, NULL, &error) &&
                    (bench->study->equations ? run_equations(bench, count, runs, entries, &error)
                                             : run_circuit(bench, runs[0], entries, &error));
    for (size_t k = 0; !ok && k < count; k++)
        entries[k] = trial_not_simulated(bench->study, runs[k], error.message);
}
