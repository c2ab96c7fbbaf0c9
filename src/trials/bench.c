#include "base/memory.h"
#include "setup/setup.h"
#include "setup/vector.h"
#include "spice/follower.h"
#include "trials/draw.h"
#include "trials/trial.h"

#include <string.h>

/* The last release whose trials cannot be mixed with those before it. */
static const char DESIGN_OF_TRIALS[] = "1.0.0";

void bench_free(Bench *bench) {
    plan_free(&bench->plan);
    circuit_free(&bench->circuit);
    circuit_spec_free(&bench->spec);
    network_free(&bench->network);
    settings_free(&bench->settings);
    *bench = (Bench){.study = bench->study, .standby = bench->standby};
}

bool bench_prepare(Bench *bench, size_t value, const Monitor *monitor, Error *error) {
    const Study *study = bench->study;
    if (bench->ready == value + 1)
        return true;
    bench_free(bench);
    const bool ok = settings_overlay(&bench->settings, study->settings, error) &&
                    study_set_value(study, value, &bench->settings, error) &&
                    setup_network(study->document, &bench->settings, &bench->network, error) &&
                    circuit_spec_prepare(&bench->settings, monitor, &bench->spec, error) &&
                    circuit_build(&bench->network, &bench->spec, monitor, &bench->circuit, error) &&
                    plan_make(&bench->network, &bench->settings, monitor, &bench->plan, error);
    bench->ready = ok ? value + 1 : 0;
    return ok;
}

static void mix(uint64_t *hash, const void *data, size_t length) {
    const uint64_t pair[] = {*hash, text_hash((Span){data, length})};
    *hash = text_hash((Span){(const char *)pair, sizeof pair});
}

static void mix_text(uint64_t *hash, const char *text) {
    mix(hash, text, text ? strlen(text) : 0);
}

/* Release 1.0.0 gave the ideal op-amp 1e9 siemens. That moves no trial's figures, so its studies are ours. */
static void mix_section(uint64_t *hash, const char *text) {
    static const char NOW[] = " 0 1e21\n", THEN[] = " 0 1e9\n";
    const char *at = strstr(text, NOW);
    Error ignored;
    char *as_then =
        at ? text_format(&ignored, "%.*s%s%s", (int)(at - text), text, THEN, at + strlen(NOW)) : NULL;
    mix_text(hash, as_then ? as_then : text);
    free(as_then);
}

/* Files count by their content, so shards may come from machines that keep them elsewhere. */
static void mix_settings(uint64_t *hash, const Settings *settings) {
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        const OptionKind kind = option_table[id].kind;
        const double number = settings_number(settings, id);
        const bool by_content = kind == KIND_PATH || id == OPT_OPAMP || id == OPT_INPUT_WEIGHTS ||
                                (id >= OPT_BIAS && id <= OPT_CAPACITANCE) || id == OPT_V0 || id == OPT_U0;
        if (!option_may_stand_in_file(id) || id == OPT_TIMEOUT || by_content)
            continue;
        mix_text(hash, settings_has(settings, id) ? "given" : "");
        if (kind == KIND_NUMBER || kind == KIND_COUNT)
            mix(hash, &number, sizeof number);
        else
            mix_text(hash, settings_text(settings, id));
    }
}

/* A sweep's first input may be 0, and then the bias does not show them. */
static bool mix_input_weights(uint64_t *hash, const Bench *bench, Error *error) {
    double *values;
    const bool ok = ALLOCATE(values, bench->network.n, error) &&
                    vector_resolve(&bench->settings, OPT_INPUT_WEIGHTS, bench->network.n, values, error);
    if (ok)
        mix(hash, values, bench->network.n * sizeof *values);
    free(values);
    return ok;
}

bool bench_fingerprint(const Bench *bench, Study *study, Error *error) {
    const Network *network = &bench->network;
    const Recipe *recipe = &bench->study->document->recipe;
    const double *const vectors[] = {network->resistance, network->capacitance, network->bias};
    const uint64_t facts[] = {bench->circuit.start_checksum, recipe->kind, recipe->maximize, bench->spec.real,
                              draw_start_is_random(&bench->settings)};
    uint64_t hash = text_hash(span_of(DESIGN_OF_TRIALS));
    mix(&hash, facts, sizeof facts);
    mix_settings(&hash, &bench->settings);
    for (size_t k = 0; k < COUNT_OF(vectors); k++)
        mix(&hash, vectors[k], network->n * sizeof(double));
    for (size_t i = 0; i < network->n; i++) {
        const WeightRow row = weights_row(network->weights, i);
        mix(&hash, row.values, row.count * sizeof *row.values);
        mix(&hash, row.columns, row.columns ? row.count * sizeof *row.columns : 0);
    }
    for (size_t k = 0; k < recipe->patterns.count; k++) {
        mix_text(&hash, recipe->patterns.items[k].name);
        mix(&hash, recipe->patterns.items[k].bits, recipe->patterns.rows * recipe->patterns.columns);
    }
    for (Section section = 0; section < SECTION_COUNT; section++)
        mix_section(&hash, bench->circuit.sections[section]);
    mix_text(&hash, bench->spec.opamp.name);
    mix_text(&hash, bench->spec.opamp.model);
    const bool ok = mix_input_weights(&hash, bench, error);
    snprintf(study->fingerprint, sizeof study->fingerprint, "%016llx", (unsigned long long)hash);
    /* The weights are scaled, so they cannot tell a graph from the same one with heavier edges. */
    const Span terms = {(const char *)recipe->terms.items, recipe->terms.count * sizeof *recipe->terms.items};
    if (terms.length)
        snprintf(study->problem, sizeof study->problem, "%016llx", (unsigned long long)text_hash(terms));
    return ok;
}
