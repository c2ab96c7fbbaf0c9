/* Op-amps, a diode shaper and standard values. */
#include "circuit/cells/real.h"

#include "base/memory.h"
#include "base/number.h"
#include "circuit/practical.h"
#include "circuit/standard.h"
#include "circuit/support.h"

#include <math.h>
#include <string.h>

// clang-format off
#define RESISTOR(name) {name, TOLERANCE_RESISTOR, ROLE_NONE}
#define BRANCH(k) \
    RESISTOR("upper_feed" #k), RESISTOR("upper_rail" #k), RESISTOR("lower_feed" #k), RESISTOR("lower_rail" #k)
static const Column columns[VALUE_BRANCHES - COMMON_VALUES + BRANCH_VALUES * MAX_BRANCHES] = {
    [VALUE_FEEDBACK - COMMON_VALUES] = {"feedback", TOLERANCE_RESISTOR, ROLE_GAIN},
    [VALUE_INVERTER_INPUT - COMMON_VALUES] = RESISTOR("inverter_input"),
    [VALUE_INVERTER_FEEDBACK - COMMON_VALUES] = RESISTOR("inverter_feedback"),
    [VALUE_LEVEL_INPUT - COMMON_VALUES] = RESISTOR("level_input"),
    [VALUE_LEVEL_REFERENCE - COMMON_VALUES] = RESISTOR("level_reference"),
    [VALUE_BRANCHES - COMMON_VALUES] =
        BRANCH(1), BRANCH(2), BRANCH(3), BRANCH(4), BRANCH(5), BRANCH(6), BRANCH(7), BRANCH(8),
};
// clang-format on

static const ModelLabel labels[] = {
    {"shaper_diode", "1N4148"}, {"start_switch", ANALOG_SWITCH}, {"hs_vca", "VCA, as in an SSI2164"}};

static const double SWING_USED = 0.8;  /* of the op-amp's swing */
static const double LEAST_VOLTS = 0.6; /* for V = 1: below it, no diode can turn on in time */
static const double LOAD_SHARE = 0.2;  /* of the current limit, for the array and for the shaper each */
static const double MOST_LOAD_AMPS = 4e-3;
static const double HANDY_OHMS = 2.2e6; /* above it, dirt and a breadboard's leakage begin to count */
static const double LEAST_OHMS = 1e4, MIDDLE_OHMS = 1e5;
static const double ROOM_TO_ROUND = 2; /* for standard_scale to search in */
static const double PASSIVE_LEAK_RATIO =
    3; /* a passive node's leak is about so many times its whole resistance */
static const double SLOWEST_SECONDS = 0.01;

/* The drop of the bias current in a neuron's resistance, as a share of the volts for V = 1. */
static const double BIAS_DROP_SHARE = 0.005;

/* The amplifiers' lag, as a share of the network's shortest time constant: aimed at, and warned of. */
static const double LAG_SHARE = 0.005, HARMFUL_LAG_SHARE = 0.03;

/* The feedback resistors of the other stages together, which are chosen after the time scale. */
static const double USUAL_FEEDBACK_OHMS = 4e5;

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
    static const double choices[] = {10, 8, 6, 5, 4, 3, 2.5, 2, 1.8, 1.5, 1.2, 1, 0.8, 0.6};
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
        /* Of the cell's op-amps, only the unipolar range's follower has its inputs away from the middle. */
        if (choices[k] <= design->peak_volts && (!design->circuit->transfer.unipolar ||
                                                 opamp_takes_input(&spec->opamp, spec->supply, choices[k])))
            return true;
    }
    const double factor = circuit_supply_volts(design->circuit) / spec->supply;
    return FAIL(
        error, "--supply: on %s%g V the %s swings only %.2g V, too little for diodes; give at least %.1f V%s",
        spec->single_supply ? "" : "+-", factor * spec->supply, spec->opamp.name,
        fmax(0, spec->supply - headroom), ceil(10 * factor * (LEAST_VOLTS / SWING_USED + headroom)) / 10,
        headroom > LEAST_VOLTS / 2 ? ", or an op-amp that swings nearer its rails" : "");
}

/* Returns the greatest. A neuron that barely moves still gets half the knee, or it would magnify offsets. */
static double find_reach(Design *design) {
    const Network *network = design->network;
    double least = INFINITY, greatest = 0;
    for (size_t i = 0; i < network->n; i++) {
        design->reach[i] = fmax(network_reach(network, i), 0.5 / network_peak_gain(network));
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

/* Each stage's noise gain over the bandwidth, and the capacitance across the feedback resistors. */
static double lag_seconds(const Design *design) {
    const Shaper *shaper = &design->circuit->shaper;
    const double shaper_gain =
        shaper->feedback_ohms * shaper->amps_per_unit * shaper->range / design->peak_volts;
    const double *figures = design->circuit->spec.opamp.figures;
    const double across_shaper =
        (double)shaper->branch_count * SHAPER_DIODE.farads + fmax(0, support_compensation(design->circuit));
    return (shaper_gain + 6) / (2 * M_PI * figures[OPAMP_GBW]) +
           0.02 * design->peak_volts / figures[OPAMP_SLEW] + across_shaper * shaper->feedback_ohms +
           fmax(0, support_compensation(design->circuit)) * USUAL_FEEDBACK_OHMS;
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
    circuit->is_lagging = lag > 2 * LAG_SHARE * circuit->seconds_per_unit;
    circuit->release_seconds =
        number_round_digits(1e-4 * circuit->seconds_per_unit / network_fastest_rate(design->network), 1);
}

/* Fast op-amps draw microamperes at their inputs, and so need smaller resistors than the usual ones. */
static double low_enough_for_bias(const Design *design, double ohms) {
    const Circuit *circuit = design->circuit;
    const OpAmp *opamp = &circuit->spec.opamp;
    const double most = BIAS_DROP_SHARE * circuit->volts_per_unit / fabs(opamp->figures[OPAMP_BIAS_CURRENT]);
    return ohms <= most ? ohms : fmax(most, LEAST_OHMS);
}

static NeuronScale choose_scale(const Design *design, ScaleGroup group) {
    const Network *network = design->network;
    const Circuit *circuit = design->circuit;
    NeuronScale least = {least_state_scale(design, group.first), network->resistance[group.first]};
    double weakest = least.state_scale;
    for (size_t i = group.first; i < group.last; i++)
        weakest = fmin(weakest, scale_spread(network, i).least);
    const double leak_ratio = circuit->spec.topology->leak_feeds_amplifier ? PASSIVE_LEAK_RATIO : 1;
    const ScaleLimits limits = {low_enough_for_bias(design, INFINITY) / leak_ratio, HANDY_OHMS * weakest};
    const double spread = least.state_scale / weakest; /* the largest weight resistor over R */
    if (!scale_is_given_in_ohms(network, group.first))
        least.ohms = fmin(MIDDLE_OHMS / sqrt(spread), fmin(limits.ohms, HANDY_OHMS / spread) / ROOM_TO_ROUND);
    least.ohms = fmax(least.ohms, design->least_ohms);
    const Feed feed = feed_of(design);
    return standard_scale(network, group, least, limits, circuit->spec.topology->tied_ohms(&feed), circuit);
}

static void set_amplifiers(const Design *design, size_t i) {
    Circuit *circuit = design->circuit;
    const Shaper *shaper = &circuit->shaper;
    const Feed feed = feed_of(design);
    double *values = netlist_edit_row(&circuit->netlist, i);
    circuit->spec.topology->set_feed(&feed, design->reach[i], values);
    values[VALUE_INPUT] = standard_resistor(circuit, values[VALUE_INPUT],
                                            values[VALUE_INPUT] * circuit->spec.topology->feed_amps(values) /
                                                shaper->amps_per_unit);
    values[VALUE_FEEDBACK] = shaper->feedback_ohms;
    for (size_t k = 0; k < (circuit->spec.curve == CURVE_PAIR ? 1 : BRANCH_VALUES * shaper->branch_count);
         k++) {
        const Branch *branch = &shaper->branches[k / BRANCH_VALUES];
        values[VALUE_BRANCHES + k] = k % 2 ? branch->rail_ohms : branch->feed_ohms;
    }
    const double unity = number_nearest_decade(
        low_enough_for_bias(design, fmax(MIDDLE_OHMS, 10 * design->peak_volts / design->load_amps)));
    if (!isnan(values[VALUE_INVERTED]))
        values[VALUE_INVERTER_INPUT] = values[VALUE_INVERTER_FEEDBACK] = unity;
    if (circuit->spec.topology->inverts_start)
        values[VALUE_HOLD_INPUT] = values[VALUE_HOLD_FEEDBACK] = unity;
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
    const Transfer transfer = circuit_steepest_transfer(circuit);
    shaper->error =
        fmax(shaper_static_error(shaper, &transfer, least), shaper_static_error(shaper, &transfer, most));
}

/* With a ramp the shaper has the highest gain, and an amplifier before it takes some away. */
static bool fit_shaper(Design *design, double range, Error *error) {
    Circuit *circuit = design->circuit;
    const CircuitSpec *spec = &circuit->spec;
    const ShaperRequest request = {
        circuit_steepest_transfer(circuit),
        spec->supply,
        circuit->volts_per_unit,
        range,
        circuit->volts_per_unit / design->load_amps / 2,
        spec->series,
        spec->breakpoints,
        fmin(design->load_amps / 2, fabs(spec->opamp.figures[OPAMP_BIAS_CURRENT]) / BIAS_DROP_SHARE),
        spec->refinement.has_fine_shaper,
        spec->curve};
    const double gain = range * request.transfer.gain;
    if (gain > 1e4)
        return FAIL(error,
                    "--parts real: the shaper would need a gain of %.3g (--gain times the largest R (sum |T| "
                    "+ |I|)), "
                    "and an op-amp's offset alone would saturate it; lower --gain, or scale the weights down",
                    gain);
    if (spec->fitted_shaper)
        circuit->shaper = *spec->fitted_shaper;
    else if (!shaper_fit(&request, &circuit->shaper, error))
        return false;
    circuit->volts_per_unit = circuit->shaper.volts_per_unit;
    if (spec->curve ==
        CURVE_PAIR) /* its small output needs no large input, which would take a large resistor */
        design->peak_volts = fmin(design->peak_volts, circuit->volts_per_unit * fmax(1, gain));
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
    if (network->ramp.duration > 0 && circuit->spec.dialect == DIALECT_SPICE3)
        return FAIL(error, "--gain-to: a ramp needs a voltage-controlled amplifier, which plain elements "
                           "cannot make; choose another --dialect");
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
    if (ok) {
        include_gain_errors(circuit);
        support_design_references(circuit, 2 * design.load_amps);
    }
    free(design.reach);
    return ok;
}

/* As on a bench, where one turns the trimmer until the output is right, this makes up for the op-amp's offset
 * and bias current. The shaper's input is linear in the trimmer's volts, so two settings give the right one.
 */
static double start_volts(const Circuit *circuit, const double *values, double u) {
    const double *figures = circuit->spec.opamp.figures;
    const Surroundings around = {0, circuit->has_junction ? SWITCH_OHMS : 0, figures[OPAMP_OFFSET],
                                 figures[OPAMP_BIAS_CURRENT]};
    double trial[COMMON_VALUES], fed[2];
    memcpy(trial, values, sizeof trial);
    for (int volts = 0; volts < 2; volts++) {
        trial[VALUE_START] = volts;
        const FirstStage stage = circuit->spec.topology->first_stage(trial, around);
        fed[volts] = -(stage.output_gain * stage.start_volts + stage.output_volts) / values[VALUE_INPUT];
    }
    /* Behind a ramp's amplifier, the shaper's own errors do not act on the input resistor. */
    const double of_shaper =
        circuit->ramp.duration > 0 ? 0 : around.offset_volts / values[VALUE_INPUT] + around.bias_amps;
    return number_round_digits(
        (u * circuit->spec.topology->feed_amps(values) - of_shaper - fed[0]) / (fed[1] - fed[0]), 4);
}

static Stages stages(const Circuit *circuit) {
    Stages list = {0};
    stages_add(&list, "shaper", 0);
    for (size_t k = 0; k < circuit->shaper.branch_count; k++)
        stages_add(&list, circuit->spec.curve == CURVE_PAIR ? "pair" : "branch", k);
    if (circuit->transfer.unipolar)
        stages_add(&list, "unipolar", 0);
    stages_add(&list, "inverter", 0);
    if (circuit->ramp.duration > 0)
        stages_add(&list, "ramp", 0);
    stages_add(&list, "probe", 0);
    return list;
}

static Stages common_stages(const Circuit *circuit) {
    Stages list = {0};
    stages_add(&list, "support", 0);
    if (circuit->spec.single_supply)
        stages_add(&list, "mid-rail", 0);
    for (size_t negative = 0; negative < 2; negative++)
        if (circuit->references[negative].upper_ohms > 0)
            stages_add(&list, negative ? "negative-reference" : "reference", 0);
    if (circuit->ramp.duration > 0)
        stages_add(&list, "ramp-control", 0);
    return list;
}

static double output(const Circuit *circuit, const Transfer *intended, double u) {
    Shaper shaper = circuit->shaper;
    shaper.diode = shaper_diode_at(circuit->spec.celsius);
    return transfer_centre(intended) + transfer_swing(intended) *
                                           shaper_output(&shaper,
                                                         shaper.amps_per_unit * u * intended->gain /
                                                             circuit_steepest_transfer(circuit).gain,
                                                         0) /
                                           circuit->volts_per_unit;
}

static double light_siemens(const CircuitSpec *spec) {
    (void)spec;
    return 1 / MIDDLE_OHMS;
}

const CellType real_cell = {
    .name = "real",
    .amplifier = "diode shaper",
    .real = true,
    .tolerance = 0.1,
    .columns = columns,
    .column_count = COUNT_OF(columns),
    .labels = labels,
    .label_count = COUNT_OF(labels),
    .split_work = 10,
    .flat_work = 2,
    .part_count = 45,
    .design = design_cells,
    .start_volts = start_volts,
    .stages = stages,
    .common_stages = common_stages,
    .output = output,
    .light_siemens = light_siemens,
    .review = practical_warn,
};
