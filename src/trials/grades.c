#include "trials/grades.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "trials/forecast.h"
#include "trials/pool.h"

#include <math.h>
#include <string.h>

static const char ACTIVITY[] = "trying grades of parts";

/* The ranks say roughly how hard a grade is to get, and the least sum wins. The best of each list comes last.
 */
typedef struct {
    const char *text;
    int rank;
} Grade;

static const Grade opamps[] = {{"MCP6002", 0}, {"LM358", 0}, {"TL072", 2}, {"OP07", 6}};
static const Grade resistors[] = {{"5%", 0}, {"1%", 2}, {"0.5%", 7}, {"0.1%", 11}};
static const Grade capacitors[] = {{"20%", 0}, {"10%", 1}, {"5%", 2}, {"2%", 6}, {"1%", 9}};
enum { HIGHEST_RANK = 26, LEAST_TRIALS = 100, PREDICTED_PER_SIMULATED = 3, MOST_CONFIRMATIONS = 6 };

typedef struct {
    size_t opamp, resistors, capacitors;
} Choice;

/* One design serves all grades with the same op-amp and the same standard values. */
typedef struct {
    Settings settings;
    Options options;
    Study study;
    Bench bench;
    Baseline baseline;
    bool is_tried, is_built;
} Candidate;

typedef struct {
    const Document *document;
    const Options *options;
    const Monitor *monitor;
    Grades *grades;
    size_t trials, confirmations;
    Candidate candidates[COUNT_OF(opamps)][2];
    Error refusal; /* the last design's that could not be built */
} Search;

static bool is_open(const Search *search, OptionId id) {
    return !option_is_set(search->options, id);
}

/* What the options give counts as the first grade of its list. */
static bool is_allowed(const Search *search, Choice choice) {
    return (is_open(search, OPT_opamp) || !choice.opamp) &&
           (is_open(search, OPT_resistor_tol) || !choice.resistors) &&
           (is_open(search, OPT_capacitor_tol) || !choice.capacitors);
}

/* 5% resistors are made only in E24. */
static bool is_coarse(const Search *search, Choice choice) {
    return is_open(search, OPT_series) &&
           (is_open(search, OPT_resistor_tol) ? choice.resistors == 0
                                              : search->options->resistor_tol >= 0.05);
}

static bool set_if_open(const Search *search, Settings *settings, OptionId id, const char *text,
                        Error *error) {
    return !is_open(search, id) || settings_set(settings, id, text, NULL, 0, error);
}

static bool set_choice(const Search *search, Choice choice, Settings *settings, Error *error) {
    return set_if_open(search, settings, OPT_opamp, opamps[choice.opamp].text, error) &&
           set_if_open(search, settings, OPT_resistor_tol, resistors[choice.resistors].text, error) &&
           set_if_open(search, settings, OPT_capacitor_tol, capacitors[choice.capacitors].text, error) &&
           set_if_open(search, settings, OPT_series, is_coarse(search, choice) ? "E24" : NULL, error);
}

/* The candidate's `is_built` stays false if that op-amp cannot make the circuit. */
static bool prepare(Search *search, Choice choice, Candidate **found, Error *error) {
    Candidate *candidate = *found = &search->candidates[choice.opamp][is_coarse(search, choice)];
    if (!set_choice(search, choice, &candidate->settings, error))
        return false;
    candidate->options = options_resolve(
        "montecarlo", (Layers){&search->document->settings, search->options->callers, &candidate->settings});
    if (candidate->is_tried)
        return true;
    candidate->is_tried = true;
    candidate->study =
        (Study){search->document,         &candidate->options, STUDY_MONTECARLO, OPTION_COUNT, .values = 1,
                .trials = search->trials, .drawn = true,       .shard = 1,       .shards = 1};
    Bench *bench = &candidate->bench;
    bench->study = &candidate->study;
    candidate->is_built = bench_prepare(bench, 0, NULL, &search->refusal);
    if (!candidate->is_built)
        return !memory_was_exhausted(&search->refusal) || memory_exhausted(error);
    return baseline_make(&bench->network, &bench->plan, bench->plan.survey.t_end, PREDICT_ROUGHLY,
                         &candidate->baseline, error);
}

static Prospect prospect_of(const Candidate *candidate) {
    return (Prospect){&candidate->options,    &candidate->study.document->recipe, &candidate->baseline,
                      &candidate->bench.plan, &candidate->bench.circuit,          NULL};
}

static bool confirm(Search *search, const Candidate *candidate, Error *error) {
    json_t *results = json_array();
    size_t passed = 0;
    for (size_t k = 0; k < search->trials; k++)
        results = json_appended(results, json_null());
    const bool ok =
        (results || memory_exhausted(error)) &&
        pool_run(&candidate->study, parallel_count_cores(), &(Journal){0}, results, search->monitor, error);
    for (size_t k = 0; ok && k < search->trials; k++)
        passed += strcmp(json_text_at(json_array_get(results, k), "verdict"), "pass") == 0;
    json_decref(results);
    Grades *grades = search->grades;
    grades->trials = search->trials, grades->yield = (double)passed / (double)search->trials;
    grades->is_reached = grades->yield >= grades->target;
    search->confirmations++;
    return ok;
}

static bool try_choice(Search *search, Choice choice, Error *error) {
    const size_t trials = PREDICTED_PER_SIMULATED * search->trials;
    Candidate *candidate;
    Forecast forecast;
    if (!prepare(search, choice, &candidate, error))
        return false;
    const Prospect prospect = prospect_of(candidate);
    return !candidate->is_built ||
           (forecast_yield(&prospect, trials, (size_t)((1 - search->grades->target) * (double)trials + 1e-9),
                           &forecast, error) &&
            (forecast.yield < search->grades->target ||
             (confirm(search, candidate, error) &&
              set_choice(search, choice, &search->grades->settings, error))));
}

static bool try_all(Search *search, Error *error) {
    enum { CHOICES = COUNT_OF(opamps) * COUNT_OF(resistors) * COUNT_OF(capacitors) };
    for (int rank = 0; rank <= HIGHEST_RANK; rank++) {
        monitor_progress(search->monitor, ACTIVITY, (double)rank / (HIGHEST_RANK + 1));
        for (size_t k = 0;
             k < CHOICES && !search->grades->is_reached && search->confirmations < MOST_CONFIRMATIONS; k++) {
            const Choice choice = {k / COUNT_OF(capacitors) / COUNT_OF(resistors),
                                   k / COUNT_OF(capacitors) % COUNT_OF(resistors), k % COUNT_OF(capacitors)};
            if (is_allowed(search, choice) &&
                opamps[choice.opamp].rank + resistors[choice.resistors].rank +
                        capacitors[choice.capacitors].rank ==
                    rank &&
                !try_choice(search, choice, error))
                return false;
        }
    }
    return true;
}

/* The finest resistors and capacitors, with the op-amp that does best beside them. `*found` stays NULL if
 * none can make the circuit. */
static bool find_best(Search *search, Choice *best, Candidate **found, Error *error) {
    Choice choice = {0, is_open(search, OPT_resistor_tol) ? COUNT_OF(resistors) - 1 : 0,
                     is_open(search, OPT_capacitor_tol) ? COUNT_OF(capacitors) - 1 : 0};
    double most = -1;
    for (; choice.opamp < COUNT_OF(opamps) && is_allowed(search, choice); choice.opamp++) {
        Candidate *candidate;
        Forecast forecast;
        if (!prepare(search, choice, &candidate, error))
            return false;
        const Prospect prospect = prospect_of(candidate);
        if (candidate->is_built && !forecast_yield(&prospect, LEAST_TRIALS, SIZE_MAX, &forecast, error))
            return false;
        if (candidate->is_built && (forecast.yield > most || (most == 0 && opamps[choice.opamp].rank > 0)))
            most = forecast.yield, *best = choice, *found = candidate;
    }
    return true;
}

/* If ngspice has refuted the predictions, what they leave out is the cause. */
static bool explain_miss(Search *search, Error *error) {
    Choice best = {0};
    Candidate *candidate = NULL;
    if (!find_best(search, &best, &candidate, error))
        return false;
    if (!candidate)
        return *error = search->refusal, false;
    Grades *grades = search->grades;
    const Bench *bench = &candidate->bench;
    Verdict verdict = {0};
    Prospect prospect = prospect_of(candidate);
    Forecast forecast = {0};
    prospect.verdict = &verdict;
    const bool ok = check_subject(&bench->network, &bench->plan, subject_of_circuit(&bench->circuit), NULL,
                                  &verdict, error) &&
                    forecast_yield(&prospect, search->trials, SIZE_MAX, &forecast, error) &&
                    forecast_cause(&prospect, &forecast, error) &&
                    set_choice(search, best, &grades->settings, error);
    grades->yield = forecast.yield, grades->trials = forecast.trials, grades->cause = forecast.cause;
    verdict_free(&verdict);
    return ok && (forecast.yield < grades->target || confirm(search, candidate, error));
}

bool grades_choose(const Document *document, const Options *options, const Monitor *monitor, Grades *grades,
                   Error *error) {
    static const double LEAST_FAILURES = 5; /* that the target allows among the trials */
    Search *search;
    *grades = (Grades){.target = options->yield, .passes_by_state = options->pass_if == PASS_IF_FINAL};
    const double fewest = round(1 / (1 - options->yield));
    if (option_number_or(options, OPT_trials, fewest) < fewest)
        return FAIL(error, "%s: so few trials cannot confirm a yield of %g%%; give at least %g",
                    option_place(options, OPT_trials), 100 * options->yield, fewest);
    if (!ALLOCATE(search, 1, error))
        return false;
    search->document = document, search->options = options, search->monitor = monitor,
    search->grades = grades;
    search->trials = (size_t)option_number_or(
        options, OPT_trials, fmax(LEAST_TRIALS, round(LEAST_FAILURES / (1 - options->yield))));
    const bool ok = try_all(search, error) && (grades->is_reached || explain_miss(search, error));
    monitor_progress(monitor, ACTIVITY, 1);
    for (size_t k = 0; k < 2 * COUNT_OF(opamps); k++) {
        Candidate *candidate = &search->candidates[k / 2][k % 2];
        baseline_free(&candidate->baseline);
        bench_free(&candidate->bench);
        settings_free(&candidate->settings);
    }
    free(search);
    return ok;
}
