#include "circuit/real.h"

#include "base/memory.h"
#include "base/number.h"
#include "circuit/standard.h"

#include <math.h>

static const double SWING_USED = 0.8;    /* of the op-amp's swing */
static const double LEAST_VOLTS = 2;     /* for V = 1: below it, the first diode cannot turn on in time */
static const double NODE_HEADROOM = 1.3; /* leaves a passive node's leak a share that rounding cannot eat */
static const double LOAD_SHARE = 0.2;    /* of the current limit, for the array and for the shaper each */
static const double MOST_LOAD_AMPS = 4e-3;
static const double LEAST_OHMS = 1e4, MIDDLE_OHMS = 1e5, MOST_OHMS = 1e6;
static const double SLOWEST_SECONDS = 0.01;

/* The amplifiers' lag, as a share of the network's shortest time constant: aimed at, and warned of. */
static const double LAG_SHARE = 0.005, HARMFUL_LAG_SHARE = 0.03;

/* Neurons whose reach lies within this ratio share a scale. A wider one would waste the op-amps' swing. */
static const double SHARED_RATIO = 4;

typedef struct {
    const Network *network;
    Circuit *circuit;
    double peak_volts; /* that any op-amp is asked for */
    double load_amps;
    double *reach; /* [n] of u */
    double least_ohms;
    bool alike;
} Design;

static bool choose_volts(Design *design, Error *error) {
    static const double choices[] = {10, 8, 6, 5, 4, 3, 2.5, 2};
    const CircuitSpec *spec = &design->circuit->spec;
    const double headroom = spec->opamp.figures[OPAMP_HEADROOM];
    design->peak_volts = SWING_USED * (spec->supply - headroom);
    design->load_amps = fmin(MOST_LOAD_AMPS, LOAD_SHARE * spec->opamp.figures[OPAMP_CURRENT_LIMIT]);
    /* Loads come to about three times that, and their drop in the output resistance comes out of the swing.
     */
    const double spare_volts = (1 - SWING_USED) * (spec->supply - headroom);
    design->load_amps = fmin(design->load_amps, spare_volts / (3 * spec->opamp.figures[OPAMP_OUTPUT_OHMS]));
    for (size_t k = 0; k < COUNT_OF(choices); k++) {
        design->circuit->volts_per_unit = choices[k];
        if (choices[k] <= design->peak_volts)
            return true;
    }
    return FAIL(error,
                "--supply: on +-%g V the %s swings only %.2g V, too little for a diode shaper; give at least "
                "%.1f V, or an op-amp that swings nearer its rails",
                spec->supply, spec->opamp.name, fmax(0, spec->supply - headroom),
                ceil(10 * (LEAST_VOLTS / SWING_USED + headroom)) / 10);
}

/* Returns the greatest. A neuron that barely moves still gets half the knee, or it would magnify offsets. */
static double find_reach(Design *design) {
    const Network *network = design->network;
    double least = INFINITY, greatest = 0;
    for (size_t i = 0; i < network->n; i++) {
        design->reach[i] = fmax(network_reach(network, i), 0.5 / network->transfer.gain);
        least = fmin(least, design->reach[i]);
        greatest = fmax(greatest, design->reach[i]);
    }
    design->alike = greatest <= SHARED_RATIO * least;
    for (size_t i = 0; design->alike && i < network->n; i++)
        design->reach[i] = greatest;
    return greatest;
}

static double least_shrink(const Design *design, size_t i) {
    const Circuit *circuit = design->circuit;
    return design->reach[i] * (circuit->spec.topology == TOPOLOGY_HOPFIELD
                                   ? NODE_HEADROOM
                                   : circuit->volts_per_unit / design->peak_volts);
}

/* An output drives its column of the array, and an integrator sinks its row's current and its leak's. Either
 * may meet the opposite voltage at the far end. */
static bool find_least_ohms(Design *design, Error *error) {
    const Network *network = design->network;
    double *columns, heaviest = 1;
    if (!ALLOCATE(columns, network->n, error))
        return false;
    for (size_t i = 0; i < network->n; i++) {
        const WeightRow row = weights_row(network->weights, i);
        const double scale = network->resistance[i] / least_shrink(design, i);
        for (size_t k = 0; k < row.count; k++)
            heaviest = fmax(heaviest, columns[weight_column(row, k)] += scale * fabs(row.values[k]));
    }
    free(columns);
    design->least_ohms = fmax(LEAST_OHMS, 2 * design->peak_volts * heaviest / design->load_amps);
    return true;
}

/* Each stage's noise gain over the bandwidth, and the diodes' capacitance across the shaper's feedback. */
static double lag_seconds(const Design *design) {
    const Shaper *shaper = &design->circuit->shaper;
    const double shaper_gain =
        shaper->feedback_ohms * shaper->amps_per_unit * shaper->range / design->peak_volts;
    const double *figures = design->circuit->spec.opamp.figures;
    return (shaper_gain + 6) / (2 * M_PI * figures[OPAMP_GBW]) +
           0.02 * design->peak_volts / figures[OPAMP_SLEW] +
           (double)shaper->branch_count * SHAPER_DIODE.farads * shaper->feedback_ohms;
}

static void choose_time(const Design *design, const Monitor *monitor) {
    Circuit *circuit = design->circuit;
    const double lag = lag_seconds(design) * network_fastest_rate(design->network);
    const double clear = number_round_up_125(lag / LAG_SHARE);
    if (circuit->seconds_per_unit == 0)
        circuit->seconds_per_unit = fmax(clear, scale_default_time(design->network, SLOWEST_SECONDS));
    else if (lag > HARMFUL_LAG_SHARE * circuit->seconds_per_unit)
        monitor_warn(monitor,
                     "--tau: the amplifiers lag by about %s, which is %.0f%% of the network's shortest time "
                     "constant; raise --tau to %g, or choose a faster op-amp than the %s",
                     number_with_unit(number_round_digits(lag_seconds(design), 2), "s").text,
                     100 * lag / circuit->seconds_per_unit, clear, circuit->spec.opamp.name);
    circuit->release_seconds =
        number_round_digits(1e-4 * circuit->seconds_per_unit / network_fastest_rate(design->network), 1);
}

static NeuronScale choose_scale(const Design *design, Group group) {
    const Network *network = design->network;
    const Circuit *circuit = design->circuit;
    NeuronScale least = {least_shrink(design, group.first), network->resistance[group.first]};
    double weakest = least.shrink;
    for (size_t i = group.first; i < group.last; i++)
        weakest = fmin(weakest, scale_spread(network, i).least);
    if (!scale_is_given_in_ohms(network, group.first))
        least.ohms = fmin(MOST_OHMS, MIDDLE_OHMS / sqrt(least.shrink / weakest));
    least.ohms = fmax(least.ohms, design->least_ohms);
    /* An integrator's state scale is the voltage that the shaper's input resistor takes. */
    const double tied = circuit->spec.topology == TOPOLOGY_INTEGRATOR
                            ? circuit->volts_per_unit / circuit->shaper.amps_per_unit
                            : 0;
    return standard_scale(network, group, least, tied, circuit);
}

/* The shaper's input current is that of the leak times preamp/input; the best pair of values that keeps the
 * preamplifier within its swing. */
static void set_preamplifier(const Design *design, size_t i) {
    const Circuit *circuit = design->circuit;
    const Series series = circuit->spec.series;
    Cell *cell = &circuit->cells[i];
    const double amps = circuit->shaper.amps_per_unit,
                 ratio = amps * cell->values[VALUE_LEAK] / cell->state_volts;
    const double largest = design->peak_volts / (design->reach[i] * amps);
    double least_miss = INFINITY;
    for (int places = 1; places <= 1 + series_size(series) / 6; places++) {
        const double input = series_step(series, largest, -places),
                     preamp = series_round(series, input * ratio);
        const double miss = fabs(preamp / (input * ratio) - 1);
        if (miss < least_miss - 1e-3) {
            least_miss = miss;
            cell->values[VALUE_INPUT] = input;
            cell->values[VALUE_PREAMP] = preamp;
        }
    }
}

static void set_amplifiers(const Design *design, size_t i) {
    const Circuit *circuit = design->circuit;
    const Shaper *shaper = &circuit->shaper;
    Cell *cell = &circuit->cells[i];
    if (circuit->spec.topology == TOPOLOGY_HOPFIELD)
        set_preamplifier(design, i);
    else
        cell->values[VALUE_INPUT] =
            series_round(circuit->spec.series, -cell->state_volts / shaper->amps_per_unit);
    cell->values[VALUE_FEEDBACK] = shaper->feedback_ohms;
    for (size_t k = 0; k < 4 * shaper->branch_count; k++)
        cell->values[VALUE_BRANCHES + k] =
            k % 2 ? shaper->branches[k / 4].rail_ohms : shaper->branches[k / 4].feed_ohms;
    const double unity =
        number_nearest_decade(fmax(MIDDLE_OHMS, 10 * design->peak_volts / design->load_amps));
    if (cell->inverted)
        cell->values[VALUE_INVERTER_INPUT] = cell->values[VALUE_INVERTER_FEEDBACK] = unity;
    if (circuit->transfer.unipolar)
        cell->values[VALUE_LEVEL_INPUT] = cell->values[VALUE_LEVEL_REFERENCE] = unity;
}

void real_set_start(const Network *network, Circuit *circuit) {
    const double *figures = circuit->spec.opamp.figures, bias = figures[OPAMP_BIAS_CURRENT];
    for (size_t i = 0; i < network->n; i++) {
        double *values = circuit->cells[i].values;
        const double trim =
            circuit->spec.topology == TOPOLOGY_INTEGRATOR
                ? bias * values[VALUE_INPUT]
                : figures[OPAMP_OFFSET] +
                      bias * values[VALUE_LEAK] * (1 - values[VALUE_INPUT] / values[VALUE_PREAMP]);
        values[VALUE_START] =
            number_round_digits(network->start[i] * circuit->cells[i].state_volts + trim, 4);
    }
}

/* The stages before a shaper are rounded too, and their gain error belongs to its static error. */
static void include_gain_errors(Circuit *circuit) {
    Shaper *shaper = &circuit->shaper;
    double least = INFINITY, most = 0;
    for (size_t i = 0; i < circuit->n; i++) {
        const double *values = circuit->cells[i].values;
        const double gain = isnan(values[VALUE_PREAMP]) ? 1 : values[VALUE_PREAMP] / values[VALUE_LEAK];
        const double amps = fabs(circuit->cells[i].state_volts) * gain / values[VALUE_INPUT];
        least = fmin(least, amps);
        most = fmax(most, amps);
    }
    shaper->error = fmax(shaper_static_error(shaper, &circuit->transfer, least),
                         shaper_static_error(shaper, &circuit->transfer, most));
}

static bool fit_shaper(const Design *design, double range, Error *error) {
    Circuit *circuit = design->circuit;
    const CircuitSpec *spec = &circuit->spec;
    const ShaperRequest request = {circuit->transfer,
                                   spec->supply,
                                   circuit->volts_per_unit,
                                   range,
                                   circuit->volts_per_unit / design->load_amps / 2,
                                   spec->series,
                                   spec->breakpoints};
    if (range * circuit->transfer.gain > 1e4)
        return FAIL(error,
                    "--parts real: the shaper would need a gain of %.3g (--gain times the largest R (sum |T| "
                    "+ |I|)), "
                    "and an op-amp's offset alone would saturate it; lower --gain, or scale the weights down",
                    range * circuit->transfer.gain);
    if (!shaper_fit(&request, &circuit->shaper, error))
        return false;
    const double needed = shaper_load_amps(&circuit->shaper) + design->load_amps;
    return needed <= spec->opamp.figures[OPAMP_CURRENT_LIMIT] ||
           FAIL(error,
                "--parts real: the shaper needs %s, and the %s gives %s; choose a stronger op-amp or fewer "
                "--breakpoints",
                number_with_unit(needed, "A").text, spec->opamp.name,
                number_with_unit(spec->opamp.figures[OPAMP_CURRENT_LIMIT], "A").text);
}

bool real_design(const Network *network, const Monitor *monitor, Circuit *circuit, Error *error) {
    Design design = {.network = network, .circuit = circuit};
    const bool ok = choose_volts(&design, error) && ALLOCATE(design.reach, network->n, error) &&
                    fit_shaper(&design, find_reach(&design), error) && find_least_ohms(&design, error);
    if (ok)
        choose_time(&design, monitor);
    for (size_t i = 0; ok && i < network->n;) {
        const Group group = standard_group(network, i, design.alike);
        const NeuronScale scale = choose_scale(&design, group);
        for (; i < group.last; i++) {
            standard_apply(network, i, scale, circuit);
            set_amplifiers(&design, i);
        }
    }
    if (ok) {
        real_set_start(network, circuit);
        include_gain_errors(circuit);
    }
    free(design.reach);
    return ok;
}
