#include "trials/fingerprint.h"

#include "base/memory.h"
#include "circuit/assembly.h"
#include "formats/matrix/vector.h"
#include "netlist/writer.h"
#include "trials/specimen.h"

#include <string.h>

/* The last release whose trials cannot be mixed with those before it. */
static const char DESIGN_OF_TRIALS[] = "1.0.0";

/* These enter in this order, set or not. A later option enters only if it is set, so that a study which does
 * without it keeps its fingerprint. */
static const char FIRST_OPTIONS[] =
    "transfer|gain|range|input|pulses|pwl|gain-to|ramp-time|threshold|flip|hide|strength|spread|seed|"
    "t-end|dt|samples|update|topology|parts|series|tau|dialect|supply|breakpoints|subckt|pins|opamp-gain|"
    "opamp-gbw|opamp-slew|opamp-offset|opamp-bias|opamp-rout|opamp-headroom|opamp-limit|opamp-quiescent|"
    "tol|solver|nodes|state-nodes|volts-per-unit|zero-volts|t-zero|diagnose|budget|engine|trials|"
    "resistor-tol|capacitor-tol|offset-tol|distribution|pass-if|vary|trial|decimal|header|index|select";

static void mix_hash(uint64_t *hash, uint64_t other) {
    const uint64_t pair[] = {*hash, other};
    *hash = text_hash((Span){(const char *)pair, sizeof pair});
}

static void mix(uint64_t *hash, const void *data, size_t length) {
    mix_hash(hash, text_hash((Span){data, length}));
}

static void mix_text(uint64_t *hash, const char *text) {
    mix(hash, text, text ? strlen(text) : 0);
}

/* Where parts stand in a drawing moves no trial's figures. Nor does the ideal op-amp, which had 1e9 siemens
 * in release 1.0.0. */
static bool write_template(void *stream, const TemplateText *template, Error *error) {
    static const char NOW[] = " 0 1e21", THEN[] = " 0 1e9";
    (void)error;
    for (Span rest = span_of(template->text), line; span_next_line(&rest, &line);) {
        const size_t kept = line.length > strlen(NOW) ? line.length - strlen(NOW) : 0;
        const bool is_opamp = span_is(span_after(line, kept), NOW);
        if (line.length && !line_is_placement(line))
            fprintf(stream, "%.*s%s\n", (int)(is_opamp ? kept : line.length), line.at, is_opamp ? THEN : "");
    }
    return true;
}

typedef struct {
    const Circuit *circuit;
    BlockId block;
} Templates;

static bool write_templates(FILE *stream, const void *subject, Error *error) {
    const Templates *templates = subject;
    return assembly_visit(templates->circuit, templates->block, write_template, stream, error);
}

static bool write_deck(FILE *stream, const void *subject, Error *error) {
    const UserDeck *deck = subject;
    const Scales *scales = &deck->netlist.scales;
    (void)error;
    fprintf(stream, "%a %a %llx\n", scales->seconds_per_unit, scales->volts_per_unit,
            (unsigned long long)deck->header.start_checksum);
    parts_write(stream, parts_of(&deck->netlist, BLOCK_COMMON, 0), "", NULL);
    return true;
}

static bool mix_written(uint64_t *hash, Writer *writer, const void *subject, Error *error) {
    char *text = text_written(writer, subject, error);
    mix_text(hash, text);
    const bool ok = text != NULL;
    free(text);
    return ok;
}

static bool mix_circuit(uint64_t *hash, const Circuit *circuit, Error *error) {
    static const BlockId blocks[] = {BLOCK_COMMON, BLOCK_MODELS, BLOCK_CELL};
    bool ok = true;
    for (size_t k = 0; ok && k < COUNT_OF(blocks); k++)
        ok = mix_written(hash, write_templates, &(Templates){circuit, blocks[k]}, error);

    if (circuit->spec.own.shape) /* its measured curve would differ a little with each ngspice */
        mix_hash(hash, circuit->spec.own.subcircuit.source_hash);
    mix_text(hash, circuit->spec.opamp.name);
    mix_hash(hash, circuit->spec.opamp.model ? circuit->spec.opamp.source_hash : text_hash(span_of("")));
    return ok;
}

static void mix_option(uint64_t *hash, const Bench *bench, OptionId id) {
    const OptionKind kind = option_table[id].kind;
    const char *text = option_text(&bench->options, id);
    const bool drawn_tolerance = id == OPT_tol && bench->study->drawn; /* it counts as set */
    const double number = drawn_tolerance ? bench->plan.tolerance : option_number_or(&bench->options, id, 0);
    mix_text(hash, drawn_tolerance || option_is_set(&bench->options, id) ? "given" : "");
    if (kind == KIND_NUMBER || kind == KIND_COUNT)
        mix(hash, &number, sizeof number);
    else
        mix_text(hash, text && option_is_path(id, text) ? "file" : text);
}

/* Files count by their content, so shards may come from machines that keep them elsewhere. */
static void mix_options(uint64_t *hash, const Bench *bench) {
    for (Span rest = span_of(FIRST_OPTIONS), word; span_next_word(&rest, "|", &word);) {
        char name[41];
        snprintf(name, sizeof name, "%.*s", SPAN_SHOWN(word));
        mix_option(hash, bench, option_find(name));
    }
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        const char *name = option_table[id].about.name;
        if (!option_is_set(&bench->options, id) || !option_may_stand_in_file(id) ||
            option_has(id, NOT_IN_FINGERPRINT) || text_choice(FIRST_OPTIONS, name) >= 0)
            continue;
        mix_text(hash, name);
        mix_option(hash, bench, id);
    }
}

/* A sweep's first input may be 0, and then the bias does not show them. */
static bool mix_input_weights(uint64_t *hash, const Bench *bench, Error *error) {
    double *values;
    const bool ok = ALLOCATE(values, bench->network.n, error) &&
                    vector_resolve(&bench->options, OPT_input_weights, bench->network.n, values, error);
    if (ok)
        mix(hash, values, bench->network.n * sizeof *values);
    free(values);
    return ok;
}

bool fingerprint_take(const Bench *bench, Study *study, Error *error) {
    const Network *network = &bench->network;
    const Recipe *recipe = &bench->study->document->recipe;
    const ShapeTable *table = network->transfer.table;
    const double *const vectors[] = {network->resistance, network->capacitance, network->bias};
    const uint64_t facts[] = {network_start_checksum(network), recipe->kind, recipe->maximize,
                              bench->options.parts, specimen_start_is_random(&bench->options)};
    uint64_t hash = text_hash(span_of(DESIGN_OF_TRIALS));
    mix(&hash, facts, sizeof facts);
    if (recipe->offset != 0) /* release 1.0.0 had none */
        mix(&hash, &recipe->offset, sizeof recipe->offset);
    mix_options(&hash, bench);
    if (table && (bench->options.transfer == SHAPE_FILE || !bench->spec.own.shape))
        mix(&hash, table->corners, table->count * sizeof *table->corners);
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
    if (study->kind == STUDY_SOLVE)
        mix(&hash, &study->trials, sizeof study->trials);
    if (bench->options.effort != 1)
        mix(&hash, &bench->options.effort, sizeof bench->options.effort);
    if (bench->literals.resistors || bench->literals.capacitors) /* release 1.0.0 did not draw them */
        mix_text(&hash, "literal parts");
    const bool ok =
        (bench->options.deck ? mix_written(&hash, write_deck, &bench->deck_case.deck, error)
                             : bench->options.is_ensemble || mix_circuit(&hash, &bench->circuit, error)) &&
        mix_input_weights(&hash, bench, error);
    snprintf(study->fingerprint, sizeof study->fingerprint, "%016llx", (unsigned long long)hash);
    /* The weights are scaled, so they cannot tell a graph from the same one with heavier edges. */
    const Span terms = {(const char *)recipe->terms.items, recipe->terms.count * sizeof *recipe->terms.items};
    if (terms.length)
        snprintf(study->problem, sizeof study->problem, "%016llx", (unsigned long long)text_hash(terms));
    return ok;
}
