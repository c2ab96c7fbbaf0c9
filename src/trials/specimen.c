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

/* The first number of a trial's stream seeds its start. */
bool specimen_draw_start(const Options *options, const Recipe *recipe, size_t number, const Network *network,
                         double *start, Error *error) {
    Random random = random_stream(options->seed, STREAM_TRIAL, number);
    Options own = *options;
    own.seed = random_bits(&random) >> 16;
    return setup_start(&own, recipe, network, start, error);
}

/* Each op-amp's drawn offset takes the place of the typical one, which a vendor's model keeps inside. */
static bool draw_offsets(const Options *options, Sampler *sampler, Circuit *circuit, Error *error) {
    enum { DRAWS_PER_CELL = 6 }; /* at least, however few op-amps it has: the format of a seed */
    OpAmp *opamp = &circuit->spec.opamp;
    const double typical = opamp->figures[OPAMP_OFFSET],
                 bound = option_number_or(options, OPT_offset_tol, fabs(typical));
    for (size_t i = 0; i < circuit->n; i++) {
        size_t draws = 0;
        for (Part part = parts_of(&circuit->netlist, BLOCK_CELL, i); part_next_statement(&part);) {
            if (!part_is_chosen_opamp(&part) || !part.statement->built)
                continue;
            draws++;
            if (!part_deviate(&circuit->netlist, &part,
                              sampler_deviation(sampler, bound) - (opamp->model ? typical : 0), error))
                return false;
        }
        for (; draws < DRAWS_PER_CELL; draws++)
            sampler_deviation(sampler, bound);
    }
    opamp->figures[OPAMP_OFFSET] = 0;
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
    for (size_t k = 0, count = weights_row(&netlist->array, i).count; k < count; k++)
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

bool specimen_draw_parts(const Options *options, size_t number, const Network *network, Circuit *circuit,
                         Error *error) {
    Sampler sampler = sampler_start(options, STREAM_TRIAL, number);
    random_bits(&sampler.random);
    describe(options, number, circuit);
    if (circuit->spec.cell->real && !draw_offsets(options, &sampler, circuit, error))
        return false;
    circuit_set_start(network, circuit);
    return draw_values(options, &sampler, circuit, error) &&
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
