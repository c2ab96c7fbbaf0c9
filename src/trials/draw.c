#include "trials/draw.h"

#include "base/random.h"
#include "circuit/real.h"
#include "setup/setup.h"

#include <math.h>
#include <string.h>

typedef struct {
    Random random;
    bool normal; /* with the tolerance at three standard deviations */
} Dice;

static double deviation(Dice *dice, double tolerance) {
    return tolerance *
           (dice->normal ? random_normal(&dice->random) / 3 : random_uniform(&dice->random, -1, 1));
}

static double factor(Dice *dice, double tolerance) {
    for (;;) {
        const double value = 1 + deviation(dice, tolerance);
        if (value > 0)
            return value;
    }
}

bool draw_start_is_random(const Options *options) {
    const char *text = option_text(options, option_is_set(options, OPT_u0) ? OPT_u0 : OPT_v0);
    return !text || strcmp(text, "random") == 0 || options->flip > 0;
}

/* The first number of a trial's stream seeds its start. */
bool draw_start(const Options *options, const Recipe *recipe, size_t number, const Network *network,
                double *start, Error *error) {
    Random random = random_stream(options->seed, STREAM_TRIAL, number);
    Options own = *options;
    own.seed = random_bits(&random) >> 16;
    return setup_start(&own, recipe, network, start, error);
}

/* Each op-amp's drawn offset takes the place of the typical one, which a vendor's model keeps inside. */
static void draw_offsets(const Options *options, Dice *dice, Circuit *circuit) {
    OpAmp *opamp = &circuit->spec.opamp;
    const double typical = opamp->figures[OPAMP_OFFSET],
                 bound = option_number_or(options, OPT_offset_tol, fabs(typical));
    for (size_t i = 0; i < circuit->n; i++)
        for (size_t k = 0; k < MOST_OPAMPS_IN_A_CELL; k++)
            circuit->cells[i].offsets[k] = deviation(dice, bound) - (opamp->model ? typical : 0);
    opamp->figures[OPAMP_OFFSET] = 0;
}

static void describe(const Options *options, size_t number, Circuit *circuit) {
    snprintf(circuit->specimen, sizeof circuit->specimen,
             "trial %zu of seed %zu: %s draws, resistors %g%%, capacitors %g%%%s", number, options->seed,
             options->distribution == DISTRIBUTION_NORMAL ? "normal" : "uniform", 100 * options->resistor_tol,
             100 * options->capacitor_tol, circuit->spec.real ? ", and offsets" : "");
}

void draw_parts(const Options *options, size_t number, const Network *network, Circuit *circuit) {
    const double resistors = options->resistor_tol, capacitors = options->capacitor_tol;
    Dice dice = {random_stream(options->seed, STREAM_TRIAL, number),
                 options->distribution == DISTRIBUTION_NORMAL};
    random_bits(&dice.random);
    circuit->start_checksum = network_start_checksum(network);
    describe(options, number, circuit);
    for (size_t i = 0; i < circuit->n; i++)
        circuit->cells[i].values[VALUE_START] = network->start[i] * circuit->cells[i].state_volts;
    if (circuit->spec.real) {
        draw_offsets(options, &dice, circuit);
        real_set_start(network, circuit);
    }
    for (size_t i = 0; i < circuit->n; i++) {
        const WeightRow row = weights_row(&circuit->array, i);
        for (size_t k = 0; k < row.count; k++)
            if (row.values[k] != 0)
                weights_edit_row(&circuit->array, i)[k] /= factor(&dice, resistors);
        for (ValueId id = VALUE_CAPACITOR; id < VALUE_COUNT; id++)
            if (!isnan(circuit->cells[i].values[id]))
                circuit->cells[i].values[id] *= factor(&dice, id == VALUE_CAPACITOR ? capacitors : resistors);
    }
}
