#include "trials/specimen.h"

#include "base/memory.h"
#include "base/random.h"
#include "circuit/vocabulary.h"
#include "netlist/part.h"
#include "setup/setup.h"

#include <math.h>
#include <string.h>

typedef struct {
    Random random;
    bool normal; /* with the tolerance at three standard deviations */
} Sampler;

static double deviation(Sampler *sampler, double tolerance) {
    return tolerance *
           (sampler->normal ? random_normal(&sampler->random) / 3 : random_uniform(&sampler->random, -1, 1));
}

static double factor(Sampler *sampler, double tolerance) {
    for (;;) {
        const double value = 1 + deviation(sampler, tolerance);
        if (value > 0)
            return value;
    }
}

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

static bool deviate(Netlist *netlist, const Part *part, double amount, Error *error) {
    Block *block = &netlist->blocks[part->block];
    const bool in_cell = part->block == BLOCK_CELL;
    if (!block->deviations && !ALLOCATE(block->deviations, (in_cell ? netlist->n : 1) * block->count, error))
        return false;
    block->deviations[(in_cell ? part->neuron : 0) * block->count +
                      (size_t)(part->statement - block->statements)] = amount;
    return true;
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
            if (!deviate(&circuit->netlist, &part, deviation(sampler, bound) - (opamp->model ? typical : 0),
                         error))
                return false;
        }
        for (; draws < DRAWS_PER_CELL; draws++)
            deviation(sampler, bound);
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

static void draw_neuron(const Options *options, Sampler *sampler, size_t i, Circuit *circuit) {
    Netlist *netlist = &circuit->netlist;
    double *siemens = weights_edit_row(&netlist->array, i), *values = netlist_edit_row(netlist, i);
    for (size_t k = 0, count = weights_row(&netlist->array, i).count; k < count; k++)
        if (siemens[k] != 0)
            siemens[k] /= factor(sampler, options->resistor_tol);
    for (size_t k = 0; k < netlist->columns; k++) {
        const Tolerance kind = vocabulary_column(circuit->spec.cell, k).tolerance;
        if (kind != TOLERANCE_NONE && !isnan(values[k]))
            values[k] *= factor(sampler, tolerance_of(options, kind));
    }
}

bool specimen_draw_parts(const Options *options, size_t number, const Network *network, Circuit *circuit,
                         Error *error) {
    Sampler sampler = {random_stream(options->seed, STREAM_TRIAL, number),
                       options->distribution == DISTRIBUTION_NORMAL};
    random_bits(&sampler.random);
    describe(options, number, circuit);
    if (circuit->spec.cell->real && !draw_offsets(options, &sampler, circuit, error))
        return false;
    circuit_set_start(network, circuit);
    for (size_t i = 0; i < circuit->n; i++)
        draw_neuron(options, &sampler, i, circuit);
    return true;
}
