#include "trials/study.h"

#include "base/memory.h"
#include "base/number.h"
#include "trials/head.h"
#include "trials/specimen.h"

#include <math.h>
#include <string.h>

static bool can_vary(OptionId id) {
    const Option *option = &option_table[id];
    return (option->kind == KIND_NUMBER || option->kind == KIND_COUNT || option_has(id, PER_NEURON)) &&
           option_may_stand_in_file(id) && option_serves(id, "sweep") && id != OPT_trials;
}

static bool read_range(const char *text, Study *study, Error *error) {
    Span rest = span_of(text), words[6];
    size_t count = 0;
    char name[41];
    while (count < 6 && span_next_word(&rest, "=:", &words[count]))
        count++;
    study->logarithmic = count == 5 && span_is(words[4], "log");
    if (count != 4U + study->logarithmic || !number_parse_quantity(words[1], &study->from) ||
        !number_parse_quantity(words[2], &study->to) || !number_parse_count(words[3], &study->values) ||
        study->values < 2)
        return FAIL(error,
                    "'%.60s' is not NAME=FROM:TO:COUNT or NAME=FROM:TO:COUNT:log, with a count of at least 2",
                    text);
    snprintf(name, sizeof name, "%.*s", SPAN_SHOWN(words[0]));
    study->varied = option_find(name);
    if (study->varied == OPTION_COUNT || !can_vary(study->varied))
        return FAIL(error, "'%s' is no numeric setting; try gain, tau, input, dt, opamp-gbw or resistor-tol",
                    name);
    return !study->logarithmic || (study->from > 0 && study->to > 0) ||
           FAIL(error, "a log scale needs positive ends");
}

static bool read_shard(const char *text, Study *study, Error *error) {
    const char *slash = strchr(text, '/');
    return (slash && number_parse_count((Span){text, (size_t)(slash - text)}, &study->shard) &&
            number_parse_count(span_of(slash + 1), &study->shards) && study->shard >= 1 &&
            study->shard <= study->shards && study->shards <= study_runs(study)) ||
           FAIL(error, "--shard: '%.40s' is not K/N with K from 1 to N, and N at most the %zu runs", text,
                study_runs(study));
}

static bool read_sweep(const Options *options, Study *study, Error *error) {
    if (!option_is_set(options, OPT_vary))
        return FAIL(error, "sweep: say what to vary, such as --vary gain=0.5:2:16");
    if (!read_range(options->vary, study, error))
        return FAIL_AT(error, "%s", option_place(options, OPT_vary));
    study->drawn =
        options_have_any(options, MEANS_DRAWN_PARTS) || option_has(study->varied, MEANS_DRAWN_PARTS);
    study->trials = study->drawn ? study->trials : 1;
    if (study->varied == OPT_dt && option_is_set(options, OPT_engine) && !study->equations)
        return FAIL(error, "%s: dt is Euler's step, which ngspice does not take; choose euler",
                    option_place(options, OPT_engine));
    study->equations |= study->varied == OPT_dt;
    return true;
}

static bool suits_users_circuit(const Options *options, const Study *study, Error *error) {
    if (options->waves || options->plan)
        return FAIL(error, "%s: a record has no parts to draw; remove the setting",
                    option_place(options, options->waves ? OPT_waves : OPT_plan));
    if (options->deck && study->varied != OPTION_COUNT && !option_has(study->varied, MEANS_DRAWN_PARTS))
        return FAIL(
            error,
            "%s: hopspice cannot design the deck anew for each %s; vary resistor-tol, capacitor-tol or "
            "offset-tol, or leave the deck out",
            option_place(options, OPT_deck), option_table[study->varied].about.name);
    if (options->deck && study->kind == STUDY_SOLVE)
        return FAIL(error, "%s: a deck has one start of its own; remove the setting",
                    option_place(options, OPT_deck));
    return !options->deck || !study->equations ||
           FAIL(error, "%s: the equations cannot follow a deck; only ngspice can",
                option_place(options, OPT_engine));
}

bool study_read(const Document *document, const Options *options, StudyKind kind, Study *study,
                Error *error) {
    const EngineId engine = options->engine;
    *study = (Study){document,
                     options,
                     kind,
                     OPTION_COUNT,
                     .values = 1,
                     .trials = kind == STUDY_SOLVE ? options->starts
                                                   : (size_t)option_number_or(options, OPT_trials, 100),
                     .drawn = kind != STUDY_SOLVE,
                     .equations = engine == ENGINE_EULER,
                     .shard = 1,
                     .shards = 1};
    if (engine == ENGINE_DISCRETE)
        return FAIL(error, "%s: two-state neurons are only for run; choose spice or euler",
                    option_place(options, OPT_engine));
    if ((kind == STUDY_SWEEP && !read_sweep(options, study, error)) ||
        !suits_users_circuit(options, study, error))
        return false;
    if (study->values > MOST_RUNS / study->trials)
        return FAIL(error, "%s: a study has at most %d runs; ask for fewer values or trials",
                    option_place(options, OPT_vary), MOST_RUNS);
    Settings swept = {0};
    Options first;
    const bool in_range = study_options(study, study->values - 1, &swept, &first, error) &&
                          study_options(study, 0, &swept, &first, error);
    settings_free(&swept);
    if (!in_range)
        return false;
    const bool stands_in = study->equations && kind != STUDY_SOLVE; /* for a circuit */
    const char *asker = study->varied == OPT_dt ? "--vary" : "--engine";
    if (stands_in && cell_types[first.parts]->real)
        return FAIL(error, "%s: the equations have no op-amps; add --parts ideal", asker);
    if (stands_in && first.parts == CELL_OWN)
        return FAIL(error,
                    "%s: the equations know nothing of your amplifier's load and lag; only ngspice does",
                    asker);
    if (stands_in && option_is_set(options, OPT_templates))
        return FAIL(error, "%s: the equations cannot follow the cells of --templates; only ngspice can",
                    asker);
    if (option_is_set(options, OPT_sbatch) && !option_is_set(options, OPT_slurm))
        return FAIL(error, "--sbatch: nothing is submitted without --slurm N");
    return (!option_is_set(options, OPT_shard) || read_shard(options->shard, study, error));
}

double study_value(const Study *study, size_t index) {
    const double share = (double)index / (double)(study->values - 1);
    const double value = study->logarithmic ? study->from * pow(study->to / study->from, share)
                                            : study->from * (1 - share) + study->to * share;
    if (option_table[study->varied].kind == KIND_COUNT)
        return round(value);
    return !study->logarithmic && fabs(value) < 1e-14 * fabs(study->to - study->from)
               ? 0
               : number_round_digits(value, 12);
}

bool study_options(const Study *study, size_t index, Settings *swept, Options *options, Error *error) {
    if (study->varied == OPTION_COUNT) {
        *options = *study->options;
        return true;
    }
    if (!settings_set(swept, study->varied, number_exact(study_value(study, index)).text, NULL, 0, error))
        return FAIL_AT(error, "%s", option_place(study->options, OPT_vary));
    *options = options_resolve("sweep", (Layers){&study->document->settings, study->options->callers, swept});
    return true;
}

json_t *study_head(const Study *study) {
    const Options *options = study->options;
    return head_json(
        &(StudyHead){.fingerprint = study->fingerprint,
                     .problem = study->problem[0] ? study->problem : NULL,
                     .kind = study->kind,
                     .name = study->document->name,
                     .seed = (json_int_t)options->seed,
                     .euler = study->equations,
                     .pass_if_final = options->pass_if == PASS_IF_FINAL,
                     .planned = study_runs(study),
                     .trials_each = study->trials,
                     .vary = study->kind == STUDY_SWEEP ? option_table[study->varied].about.name : NULL,
                     .logarithmic = study->logarithmic,
                     .effort = options->effort});
}
