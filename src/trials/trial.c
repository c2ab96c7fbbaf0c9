#include "trials/trial.h"

#include "base/memory.h"
#include "recipes/table.h"
#include "trials/path.h"
#include "trials/specimen.h"
#include "verify/equations.h"

#include <math.h>
#include <string.h>

enum { MOST_FINALS_KEPT = 256 };

static json_t *ending_json(const Bench *bench, const Trace *trace) {
    const Network *network = &bench->network;
    const Recipe *recipe = &bench->study->document->recipe;
    const double *outputs = trace_last(trace);
    Readout readout;
    Error error;
    if (!readout_take(network, recipe, outputs, &readout, &error))
        return NULL;
    if (recipe->kind == RECIPE_NONE)
        readout_name_by_signs(&(FinalState){network, recipe, outputs}, &readout);
    return json_pack("{s:s, s:o, s:o, s:o}", "outcome", readout.text, "readout", readout_json(&readout),
                     "merit", json_number(readout.merit), "final",
                     json_vector(network->n < MOST_FINALS_KEPT ? network->n : MOST_FINALS_KEPT, outputs));
}

bool trial_ends_alike(const Network *network, const double *outputs, const double *expected, double tolerance,
                      double signal) {
    bool same_signs = true;
    for (size_t i = 0; i < network->n; i++)
        same_signs &= readout_sign(network, outputs[i]) == readout_sign(network, expected[i]);
    return same_signs || largest_difference(network->n, outputs, expected) <= fmin(tolerance, signal / 2);
}

/* The energy is that of the intended weights, which a specimen need not descend; so it has no say here. */
static const char *judge(const Bench *bench, const Verdict *verdict) {
    const Findings *findings = &verdict->findings;
    const Deviation *deviation = &findings->deviation;
    if (verdict->doubt == DOUBT_REFERENCE || verdict->doubt == DOUBT_STILL || verdict->doubt == DOUBT_JOINED)
        return "inconclusive";
    if (bench->options.pass_if == PASS_IF_TRAJECTORY)
        return verdict->outcome == OUTCOME_FAIL && deviation->max <= verdict->tolerance &&
                       deviation->max <= deviation->signal / 2
                   ? "pass"
                   : verdict_word(verdict);
    return trial_ends_alike(&bench->network, trace_last(&findings->observed), trace_last(&findings->expected),
                            verdict->tolerance, deviation->signal)
               ? "pass"
               : "fail";
}

static json_t *entry_head(const Study *study, size_t run, const char *verdict) {
    return json_without_nulls(
        json_pack("{s:I, s:o, s:s}", "trial", (json_int_t)(run % study->trials) + 1, "value",
                  study->varied == OPTION_COUNT ? json_null()
                                                : json_real(study_value(study, run / study->trials)),
                  "verdict", verdict),
        "value");
}

static json_t *entry_json(const Bench *bench, size_t run, const Verdict *verdict) {
    const Findings *findings = &verdict->findings;
    json_t *figures = json_without_nulls(
        json_pack("{s:o, s:o, s:o, s:o}", "max_error", json_number(findings->deviation.max), "final_error",
                  json_number(findings->deviation.final), "settling_time",
                  json_number(verdict->settling_time), "ideal",
                  bench->study->varied == OPTION_COUNT ? json_null()
                                                       : ending_json(bench, &findings->expected)),
        "ideal");
    json_t *entry = json_merged(json_merged(entry_head(bench->study, run, judge(bench, verdict)), figures),
                                ending_json(bench, &findings->observed));
    return bench->study->varied == OPTION_COUNT && run < PATH_TRIALS
               ? json_merged(entry, json_pack("{s:o}", "path", path_json(verdict)))
               : entry;
}

json_t *trial_not_simulated(const Study *study, size_t run, const char *reason) {
    char plain[400];
    snprintf(plain, sizeof plain, "%s", reason);
    text_make_plain(plain);
    return json_merged(entry_head(study, run, "not_simulated"), json_pack("{s:s}", "reason", plain));
}

static bool check_specimen(const Bench *bench, size_t number, const Network *network, Plan plan,
                           Verdict *verdict, Error *error) {
    Circuit specimen;
    bool ok =
        circuit_specimen(&bench->circuit, &specimen, error) &&
        (!bench->study->drawn || specimen_draw_parts(&bench->options, number, network, &specimen, error));
    plan.transient.standby = bench->standby;
    ok = ok && (bench->study->equations
                    ? check_equations(network, &plan, &specimen, bench->options.dt, verdict, error)
                    : check_circuit(network, &plan, &specimen, NULL, verdict, error));
    circuit_free(&specimen);
    return ok;
}

static bool check_deck(const Bench *bench, size_t number, Verdict *verdict, Error *error) {
    const DeckCase *found = &bench->deck_case;
    UserDeck specimen = found->deck;
    Plan plan = bench->plan;
    plan.transient.standby = bench->standby;
    const bool ok = netlist_specimen(&found->deck.netlist, &specimen.netlist, error) &&
                    specimen_draw_deck(&bench->options, number, &specimen.netlist, error) &&
                    check_subject(&found->network, &plan, subject_of_deck(&specimen), NULL, verdict, error);
    user_deck_free(&specimen);
    return ok;
}

static bool check_trial(const Bench *bench, size_t number, Verdict *verdict, Error *error) {
    const Options *options = &bench->options;
    if (options->deck)
        return check_deck(bench, number, verdict, error);
    if (!bench->study->drawn || !specimen_has_own_network(options))
        return check_specimen(bench, number, &bench->network, bench->plan, verdict, error);
    Network network;
    Plan plan = {0};
    const bool ok =
        specimen_draw_network(options, &bench->study->document->recipe, number, &bench->network, &network,
                              error) &&
        plan_make(&network, options, criteria_of(options, options->parts, true), NULL, &plan, error) &&
        check_specimen(bench, number, &network, plan, verdict, error);
    plan_free(&plan);
    network_free_variant(&network, &bench->network);
    return ok;
}

json_t *trial_run(Bench *bench, size_t run) {
    const Study *study = bench->study;
    Verdict verdict = {0};
    Error error;
    json_t *entry = bench_prepare(bench, run / study->trials, NULL, &error) &&
                            check_trial(bench, run % study->trials + 1, &verdict, &error)
                        ? entry_json(bench, run, &verdict)
                        : trial_not_simulated(study, run, error.message);
    verdict_free(&verdict);
    return json_as_printed(entry); /* so that a whole run has the statistics of its merged shards */
}
