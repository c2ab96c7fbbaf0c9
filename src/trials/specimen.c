#include "trials/specimen.h"

#include "base/memory.h"
#include "circuit/vocabulary.h"
#include "netlist/part.h"
#include "setup/setup.h"
#include "trials/sampler.h"

#include <math.h>
#include <string.h>

bool specimen_start_is_random(const Options *options) {
    const char *text = option_text(options, option_is_set(options, OPT_u0) ? OPT_u0 : OPT_v0);
    return !text || strcmp(text, "random") == 0 || options->flip > 0;
}

/* The first number of a trial's stream seeds its start and its noise. */
uint64_t specimen_seed(const Options *options, size_t number) {
    Random random = random_stream(options->seed, STREAM_TRIAL, number);
    return random_bits(&random) >> 16;
}

static Options options_of_trial(const Options *options, size_t number) {
    Options own = *options;
    own.seed = specimen_seed(options, number);
    return own;
}

bool specimen_draw_start(const Options *options, const Recipe *recipe, size_t number, const Network *network,
                         double *start, Error *error) {
    const Options own = options_of_trial(options, number);
    return setup_start(&own, recipe, network, start, error);
}

bool specimen_has_own_network(const Options *options) {
    return specimen_start_is_random(options) || noise_is_wanted(options);
}

bool specimen_draw_network(const Options *options, const Recipe *recipe, size_t number,
                           const Network *network, Network *variant, Error *error) {
    const Options own = options_of_trial(options, number);
    double *start;
    *variant = *network;
    if (!ALLOCATE(start, network->n, error))
        return false;
    variant->start = start;
    return setup_start(&own, recipe, network, start, error) &&
           (!network->noise.count || setup_schedule(&own, variant, error));
}

double specimen_offset_bound(const Options *options, const Circuit *design) {
    return option_is_set(options, OPT_offset_tol) ? options->offset_tol
                                                  : fabs(design->spec.opamp.figures[OPAMP_OFFSET]);
}

Tolerances specimen_tolerances(const Options *options, const Circuit *design) {
    const bool is_real = design && design->spec.cell->real;
    return (Tolerances){options->resistor_tol,
                        options->capacitor_tol,
                        is_real ? options->supply_tol : 0,
                        is_real  ? specimen_offset_bound(options, design)
                        : design ? 0
                                 : options->offset_tol,
                        is_real ? options->temperature : DESIGN_CELSIUS,
                        is_real ? options->temperature_tol : 0,
                        options->distribution == DISTRIBUTION_NORMAL};
}

/* Each op-amp's offset takes the place of the typical one, which a vendor's model keeps inside. */
static bool draw_offsets_in(Part part, double bound, Sampler *sampler, Circuit *circuit, Error *error) {
    enum { LEAST_DRAWS = 6 }; /* however few op-amps a cell has: the format of a seed */
    size_t draws = 0;
    while (part_next_statement(&part)) {
        if (!part_is_chosen_opamp(&part) || !part.statement->built)
            continue;
        draws++;
        if (!part_deviate(&circuit->netlist, &part,
                          sampler_deviation(sampler, bound) - circuit->spec.opamp.own_offset, error))
            return false;
    }
    for (; draws < LEAST_DRAWS; draws++)
        sampler_deviation(sampler, bound);
    return true;
}

static bool draw_offsets(const Options *options, Sampler *sampler, Circuit *circuit, Error *error) {
    const double bound = specimen_offset_bound(options, circuit);
    bool ok = draw_offsets_in(parts_of(&circuit->netlist, BLOCK_COMMON, 0), bound, sampler, circuit, error);
    for (size_t i = 0; ok && i < circuit->n; i++)
        ok = draw_offsets_in(parts_of(&circuit->netlist, BLOCK_CELL, i), bound, sampler, circuit, error);
    circuit->spec.opamp.figures[OPAMP_OFFSET] = 0;
    return ok;
}

static bool draw_surroundings(const Options *options, size_t number, Circuit *circuit, Error *error) {
    Sampler sampler = sampler_start(options, STREAM_SURROUNDINGS, number);
    circuit->spec.celsius += sampler_deviation(&sampler, options->temperature_tol);
    for (Part part = parts_of(&circuit->netlist, BLOCK_COMMON, 0);
         options->supply_tol > 0 && part_next(&part);)
        if (part.statement->role == ROLE_SUPPLY &&
            !part_deviate(&circuit->netlist, &part, sampler_factor(&sampler, options->supply_tol) - 1, error))
            return false;
    return true;
}

static void describe(const Options *options, size_t number, Circuit *circuit) {
    snprintf(circuit->specimen, sizeof circuit->specimen,
             "trial %zu of seed %zu: %s draws, resistors %g%%, capacitors %g%%%s", number, options->seed,
             options->distribution == DISTRIBUTION_NORMAL ? "normal" : "uniform", 100 * options->resistor_tol,
             100 * options->capacitor_tol, circuit->spec.cell->real ? ", and offsets" : "");
}

static double tolerance_of(const Options *options, Tolerance kind) {
    return kind == TOLERANCE_CAPACITOR ? options->capacitor_tol : options->resistor_tol;
}

/* `kinds` has the tolerance of each column. */
static void draw_neuron(const Options *options, Sampler *sampler, const Tolerance *kinds, size_t i,
                        Netlist *netlist) {
    double *siemens = weights_edit_row(&netlist->array, i), *values = netlist_edit_row(netlist, i);
    for (size_t k = 0, count = weights_row(&netlist->array, i).count; k < count && !netlist->crossbar.n; k++)
        if (siemens[k] != 0)
            siemens[k] /= sampler_factor(sampler, options->resistor_tol);
    for (size_t k = 0; k < netlist->columns; k++)
        if (kinds[k] != TOLERANCE_NONE && !isnan(values[k]))
            values[k] *= sampler_factor(sampler, tolerance_of(options, kinds[k]));
}

static bool draw_values(const Options *options, Sampler *sampler, Circuit *circuit, Error *error) {
    Netlist *netlist = &circuit->netlist;
    Tolerance *kinds;
    if (!ALLOCATE(kinds, netlist->columns, error))
        return false;
    for (size_t k = 0; k < netlist->columns; k++)
        kinds[k] = literals_use_column(netlist, k) ? TOLERANCE_NONE
                                                   : vocabulary_column(circuit->spec.cell, k).tolerance;
    for (size_t i = 0; i < circuit->n; i++)
        draw_neuron(options, sampler, kinds, i, netlist);
    free(kinds);
    return true;
}

/* A crossbar's cells have errors of their own, and not the resistors' tolerance. */
static bool draw_cells(size_t number, Circuit *circuit, Error *error) {
    circuit->spec.crossbar.draw = number;
    return !crossbar_is_random(&circuit->spec.crossbar) ||
           (crossbar_redraw(&circuit->spec.crossbar, &circuit->netlist.crossbar, error) &&
            netlist_follow_crossbar(&circuit->netlist, error));
}

bool specimen_draw_parts(const Options *options, size_t number, const Network *network, Circuit *circuit,
                         Error *error) {
    Sampler sampler = sampler_start(options, STREAM_TRIAL, number);
    random_bits(&sampler.random);
    describe(options, number, circuit);
    const Tolerances drawn = specimen_tolerances(options, circuit);
    circuit->tolerances =
        (PartTolerances){drawn.resistors, drawn.capacitors, drawn.supply, drawn.offset_volts};
    circuit->netlist.pair_series = SERIES_EXACT; /* two resistors in series are drawn as one */
    if (circuit->spec.cell->real && !(draw_offsets(options, &sampler, circuit, error) &&
                                      draw_surroundings(options, number, circuit, error)))
        return false;
    circuit_set_start(network, circuit);
    return draw_cells(number, circuit, error) && draw_values(options, &sampler, circuit, error) &&
           literals_draw(options, number, &circuit->netlist, error);
}

bool specimen_prepare_deck(UserDeck *deck, const Monitor *monitor, LiteralCounts *counts, Error *error) {
    return literals_prepare(&deck->netlist, deck->path, monitor, counts, error) &&
           (counts->resistors || counts->capacitors ||
            FAIL(error,
                 "%s: trials would all be the same, since the deck has no resistor or capacitor to draw",
                 deck->path));
}

/* An offset adds to whatever the op-amp's model has. */
bool specimen_draw_deck(const Options *options, size_t number, Netlist *specimen, Error *error) {
    Sampler sampler = sampler_start(options, STREAM_TRIAL, number);
    for (Part part = parts_of(specimen, BLOCK_COMMON, 0);
         options->offset_tol > 0 && part_next_statement(&part);)
        if (part.statement->kind == PART_OPAMP && part.statement->built &&
            !part_deviate(specimen, &part, sampler_deviation(&sampler, options->offset_tol), error))
            return false;
    return literals_draw(options, number, specimen, error);
}
