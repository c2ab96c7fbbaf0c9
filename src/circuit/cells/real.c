/* Op-amps, a diode shaper and standard values. */
#include "base/memory.h"
#include "base/number.h"
#include "circuit/practical.h"
#include "circuit/standard.h"

#include <math.h>

/* All in ohms. Each branch has four: the upper feed, the upper rail, the lower feed and the lower rail. */
enum {
    VALUE_FEEDBACK = COMMON_VALUES,
    VALUE_INVERTER_INPUT,
    VALUE_INVERTER_FEEDBACK,
    VALUE_LEVEL_INPUT,
    VALUE_LEVEL_REFERENCE,
    VALUE_BRANCHES
};

// clang-format off
#define RESISTOR(name) {name, TOLERANCE_RESISTOR, ROLE_NONE}
#define BRANCH(k) \
    RESISTOR("upper_feed" #k), RESISTOR("upper_rail" #k), RESISTOR("lower_feed" #k), RESISTOR("lower_rail" #k)
static const Column columns[VALUE_BRANCHES - COMMON_VALUES + 4 * MAX_BRANCHES] = {
    [VALUE_FEEDBACK - COMMON_VALUES] = {"feedback", TOLERANCE_RESISTOR, ROLE_GAIN},
    [VALUE_INVERTER_INPUT - COMMON_VALUES] = RESISTOR("inverter_input"),
    [VALUE_INVERTER_FEEDBACK - COMMON_VALUES] = RESISTOR("inverter_feedback"),
    [VALUE_LEVEL_INPUT - COMMON_VALUES] = RESISTOR("level_input"),
    [VALUE_LEVEL_REFERENCE - COMMON_VALUES] = RESISTOR("level_reference"),
    [VALUE_BRANCHES - COMMON_VALUES] =
        BRANCH(1), BRANCH(2), BRANCH(3), BRANCH(4), BRANCH(5), BRANCH(6), BRANCH(7), BRANCH(8),
};
// clang-format on

static const ModelLabel labels[] = {{"shaper_diode", "1N4148"}, {"start_switch", "normally open"}};

static const double SWING_USED = 0.8; /* of the op-amp's swing */
static const double LEAST_VOLTS = 2;  /* for V = 1: below it, the first diode cannot turn on in time */
static const double LOAD_SHARE = 0.2; /* of the current limit, for the array and for the shaper each */
static const double MOST_LOAD_AMPS = 4e-3;
static const double LEAST_OHMS = 1e4, MIDDLE_OHMS = 1e5, MOST_OHMS = 1e6;
static const double SLOWEST_SECONDS = 0.01;

/* The drop of a vendor's bias current in a neuron's resistance, as a share of the volts for V = 1. */
static const double BIAS_DROP_SHARE = 0.005;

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

static Feed feed_of(const Design *design) {
    const Circuit *circuit = design->circuit;
    return (Feed){circuit->spec.series, circuit->volts_per_unit, design->peak_volts,
                  circuit->shaper.amps_per_unit};
}

static double least_state_scale(const Design *design, size_t i) {
    const Feed feed = feed_of(design);
    return design->reach[i] * design->circuit->spec.topology->least_scale(&feed);
}

/* An output drives its column of the array, and an integrator sinks its row's current and its leak's. Either
 * may meet the opposite voltage at the far end. */
static bool find_least_ohms(Design *design, Error *error) {
    const Network *network = design->network;
    double *loads, heaviest = 1;
    if (!ALLOCATE(loads, network->n, error))
        return false;
    for (size_t i = 0; i < network->n; i++) {
        const WeightRow row = weights_row(network->weights, i);
        const double scale = network->resistance[i] / least_state_scale(design, i);
        for (size_t k = 0; k < row.count; k++)
            heaviest = fmax(heaviest, loads[weight_column(row, k)] += scale * fabs(row.values[k]));
    }
    free(loads);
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

/* Fast op-amps draw microamperes at their inputs, and so need smaller resistors than the usual ones. */
static double low_enough_for_bias(const Design *design, double ohms) {
    Circuit *circuit = design->circuit;
    const OpAmp *opamp = &circuit->spec.opamp;
    const double most = BIAS_DROP_SHARE * circuit->volts_per_unit / fabs(opamp->figures[OPAMP_BIAS_CURRENT]);
    if (!opamp->model || ohms <= most)
        return ohms;
    circuit->is_sized_for_bias = true;
    return fmax(most, LEAST_OHMS);
}

static NeuronScale choose_scale(const Design *design, ScaleGroup group) {
    const Network *network = design->network;
    const Circuit *circuit = design->circuit;
    NeuronScale least = {least_state_scale(design, group.first), network->resistance[group.first]};
    double weakest = least.state_scale;
    for (size_t i = group.first; i < group.last; i++)
        weakest = fmin(weakest, scale_spread(network, i).least);
    if (!scale_is_given_in_ohms(network, group.first))
        least.ohms =
            low_enough_for_bias(design, fmin(MOST_OHMS, MIDDLE_OHMS / sqrt(least.state_scale / weakest)));
    least.ohms = fmax(least.ohms, design->least_ohms);
    const Feed feed = feed_of(design);
    return standard_scale(network, group, least, circuit->spec.topology->tied_ohms(&feed), circuit);
}

static void set_amplifiers(const Design *design, size_t i) {
    Circuit *circuit = design->circuit;
    const Shaper *shaper = &circuit->shaper;
    const Feed feed = feed_of(design);
    double *values = netlist_edit_row(&circuit->netlist, i);
    circuit->spec.topology->set_feed(&feed, design->reach[i], values);
    values[VALUE_FEEDBACK] = shaper->feedback_ohms;
    for (size_t k = 0; k < 4 * shaper->branch_count; k++)
        values[VALUE_BRANCHES + k] =
            k % 2 ? shaper->branches[k / 4].rail_ohms : shaper->branches[k / 4].feed_ohms;
    const double unity = number_nearest_decade(
        low_enough_for_bias(design, fmax(MIDDLE_OHMS, 10 * design->peak_volts / design->load_amps)));
    if (!isnan(values[VALUE_INVERTED]))
        values[VALUE_INVERTER_INPUT] = values[VALUE_INVERTER_FEEDBACK] = unity;
    if (circuit->transfer.unipolar)
        values[VALUE_LEVEL_INPUT] = values[VALUE_LEVEL_REFERENCE] = unity;
}

/* The stages before a shaper are rounded too, and their gain error belongs to its static error. */
static void include_gain_errors(Circuit *circuit) {
    Shaper *shaper = &circuit->shaper;
    double least = INFINITY, most = 0;
    for (size_t i = 0; i < circuit->n; i++) {
        const double amps = circuit->spec.topology->feed_amps(netlist_row(&circuit->netlist, i));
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

static bool design_cells(const Network *network, const Monitor *monitor, Circuit *circuit, Error *error) {
    Design design = {.network = network, .circuit = circuit};
    if (network->ramp.duration > 0)
        return FAIL(
            error,
            "--gain-to: a diode shaper's gain is fixed by its resistors, so real parts cannot make a ramp; "
            "use --parts ideal, or hold the gain by giving --gain and --gain-to one value");
    const bool ok = choose_volts(&design, error) && ALLOCATE(design.reach, network->n, error) &&
                    fit_shaper(&design, find_reach(&design), error) && find_least_ohms(&design, error);
    if (ok)
        choose_time(&design, monitor);
    for (size_t i = 0; ok && i < network->n;) {
        const ScaleGroup group = standard_group(network, i, design.alike);
        const NeuronScale scale = choose_scale(&design, group);
        for (; i < group.last; i++) {
            standard_apply(network, i, scale, circuit);
            set_amplifiers(&design, i);
        }
    }
    if (ok)
        include_gain_errors(circuit);
    free(design.reach);
    return ok;
}

/* As on a bench, where one turns the source until the output is right, this makes up for the op-amp's offset
 * and bias current. */
static double start_volts(const Circuit *circuit, const double *values, double u) {
    const double trim = circuit->spec.topology->start_trim(&circuit->spec.opamp, values);
    return number_round_digits(u * values[VALUE_STATE_VOLTS] + trim, 4);
}

static Stages stages(const Circuit *circuit) {
    Stages list = {0};
    stages_add(&list, "shaper", 0);
    for (size_t k = 0; k < circuit->shaper.branch_count; k++)
        stages_add(&list, "branch", k);
    if (circuit->transfer.unipolar)
        stages_add(&list, "unipolar", 0);
    stages_add(&list, "inverter", 0);
    return list;
}

static double output(const Circuit *circuit, const Transfer *intended, double u) {
    const Shaper *shaper = &circuit->shaper;
    return transfer_centre(intended) + transfer_swing(intended) *
                                           shaper_output(shaper, shaper->amps_per_unit * u, 0) /
                                           circuit->volts_per_unit;
}

const CellType real_cell = {
    .name = "real",
    .amplifier = "diode shaper",
    .real = true,
    .columns = columns,
    .column_count = COUNT_OF(columns),
    .labels = labels,
    .label_count = COUNT_OF(labels),
    .split_work = 10,
    .flat_work = 2,
    .part_count = 40,
    .design = design_cells,
    .start_volts = start_volts,
    .stages = stages,
    .output = output,
    .review = practical_warn,
};
