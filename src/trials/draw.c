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

bool draw_assume_tolerance(Settings *settings, Error *error) {
    return settings_has(settings, OPT_TOL) || settings_set(settings, OPT_TOL, "0.1", NULL, 0, error);
}

bool draw_start_is_random(const Settings *settings) {
    const char *text = settings_text(settings, settings_has(settings, OPT_U0) ? OPT_U0 : OPT_V0);
    return !text || strcmp(text, "random") == 0 || settings_number(settings, OPT_FLIP) > 0;
}

static bool draw_start(const Settings *settings, const Recipe *recipe, uint64_t bits, Network *network,
                       Error *error) {
    char seed[24];
    Settings own = *settings; /* borrows */
    snprintf(seed, sizeof seed, "%llu", (unsigned long long)(bits >> 16));
    own.values[OPT_SEED] = (Setting){seed, "--seed", NULL};
    return setup_start(&own, recipe, network, error);
}

/* Each op-amp's drawn offset takes the place of the typical one, which a vendor's model keeps inside. */
static void draw_offsets(const Settings *settings, Dice *dice, Circuit *circuit) {
    OpAmp *opamp = &circuit->spec.opamp;
    const double typical = opamp->figures[OPAMP_OFFSET],
                 bound = settings_number_or(settings, OPT_OFFSET_TOL, fabs(typical));
    for (size_t i = 0; i < circuit->n; i++)
        for (size_t k = 0; k < MOST_OPAMPS_IN_A_CELL; k++)
            circuit->cells[i].offsets[k] = deviation(dice, bound) - (opamp->model ? typical : 0);
    opamp->figures[OPAMP_OFFSET] = 0;
}

static void describe(const Settings *settings, size_t number, Circuit *circuit) {
    snprintf(circuit->specimen, sizeof circuit->specimen,
             "trial %zu of seed %zu: %s draws, resistors %g%%, capacitors %g%%%s", number,
             settings_count(settings, OPT_SEED),
             settings_choice(settings, OPT_DISTRIBUTION) ? "normal" : "uniform",
             100 * settings_number(settings, OPT_RESISTOR_TOL),
             100 * settings_number(settings, OPT_CAPACITOR_TOL), circuit->spec.real ? ", and offsets" : "");
}

bool draw_trial(const Settings *settings, const Recipe *recipe, size_t number, Network *network,
                Circuit *circuit, Error *error) {
    const double resistors = settings_number(settings, OPT_RESISTOR_TOL),
                 capacitors = settings_number(settings, OPT_CAPACITOR_TOL);
    Dice dice = {random_stream(settings_count(settings, OPT_SEED), STREAM_TRIAL, number),
                 settings_choice(settings, OPT_DISTRIBUTION) == 1};
    const uint64_t start_seed = random_bits(&dice.random);
    if (draw_start_is_random(settings) && !draw_start(settings, recipe, start_seed, network, error))
        return false;
    circuit->start_checksum = network_start_checksum(network);
    describe(settings, number, circuit);
    for (size_t i = 0; i < circuit->n; i++)
        circuit->cells[i].values[VALUE_START] = network->start[i] * circuit->cells[i].state_volts;
    if (circuit->spec.real) {
        draw_offsets(settings, &dice, circuit);
        real_set_start(network, circuit);
    }
    for (size_t i = 0; i < circuit->n; i++) {
        const WeightRow row = weights_row(&circuit->array, i);
        for (size_t k = 0; k < row.count; k++)
            if (row.values[k] != 0)
                row.values[k] /= factor(&dice, resistors);
        for (ValueId id = VALUE_CAPACITOR; id < VALUE_COUNT; id++)
            if (!isnan(circuit->cells[i].values[id]))
                circuit->cells[i].values[id] *= factor(&dice, id == VALUE_CAPACITOR ? capacitors : resistors);
    }
    return true;
}
