/* Amplifiers that are formulas, with nothing to limit them. */
#include "base/memory.h"
#include "base/number.h"
#include "circuit/standard.h"

#include <math.h>

/* The output is height * shape(slope * volts at the state node). */
enum { VALUE_SLOPE = COMMON_VALUES, VALUE_HEIGHT };
static const Column columns[] = {[VALUE_SLOPE - COMMON_VALUES] = {"slope", TOLERANCE_NONE, ROLE_GAIN},
                                 [VALUE_HEIGHT - COMMON_VALUES] = {"height", TOLERANCE_NONE, ROLE_NONE}};

static const double VOLTS_PER_UNIT = 1;     /* so that a plot of v<i> reads as V */
static const double SLOWEST_SECONDS = 0.01; /* 100 kΩ and 100 nF */
static const double MIDDLE_OHMS = 1e5, LEAST_OHMS = 1e3, MOST_OHMS = 1e6;
static const double HEADROOM = 1.2; /* leaves a sixth of a passive node's conductance to the leak */

/* Neurons whose loads lie within this ratio share one scale, so that equal weights are equal resistors. */
static const double SHARED_RATIO = 30;

typedef struct {
    double state_scale; /* the least that will do */
    Spread spread;
} Need;

static Need need_of(const Network *network, size_t i) {
    const double reach = fmax(HEADROOM * network_drive(network, i), fabs(network->start[i]) / 10);
    return (Need){fmax(reach, 0.1 / network->transfer.gain), scale_spread(network, i)};
}

/* Centres the resistors on MIDDLE_OHMS. R itself is the smallest, since k exceeds every R_i |T_ij|. */
static NeuronScale scale_for(Need need) {
    const double state_scale = number_round_up_125(need.state_scale);
    const double ratio = need.spread.greatest > 0 ? state_scale / need.spread.least : 1;
    return (NeuronScale){state_scale,
                         fmin(MOST_OHMS, fmax(LEAST_OHMS, number_nearest_decade(MIDDLE_OHMS / sqrt(ratio))))};
}

static void set_amplifier(const Transfer *transfer, double *values) {
    const double stretch = transfer->shape == SHAPE_ARCTAN ? M_PI_2 : 1;
    values[VALUE_SLOPE] = stretch * transfer->gain / values[VALUE_STATE_VOLTS];
    values[VALUE_HEIGHT] = VOLTS_PER_UNIT * transfer_swing(transfer) / stretch;
}

static bool design(const Network *network, const Monitor *monitor, Circuit *circuit, Error *error) {
    (void)monitor;
    Need *needs, all = {0, {INFINITY, 0}};
    double least_state_scale = INFINITY;
    if (!ALLOCATE(needs, network->n, error))
        return false;
    for (size_t i = 0; i < network->n; i++) {
        needs[i] = need_of(network, i);
        all.state_scale = fmax(all.state_scale, needs[i].state_scale);
        all.spread = (Spread){fmin(all.spread.least, needs[i].spread.least),
                              fmax(all.spread.greatest, needs[i].spread.greatest)};
        least_state_scale = fmin(least_state_scale, needs[i].state_scale);
    }
    circuit->volts_per_unit = VOLTS_PER_UNIT;
    if (circuit->seconds_per_unit == 0)
        circuit->seconds_per_unit = scale_default_time(network, SLOWEST_SECONDS);
    const bool alike = all.state_scale <= SHARED_RATIO * least_state_scale;
    for (size_t i = 0; i < network->n;) {
        const ScaleGroup group = standard_group(network, i, alike);
        NeuronScale scale = scale_for(alike ? all : needs[i]);
        if (scale_is_given_in_ohms(network, i))
            scale.ohms = network->resistance[i];
        scale = standard_scale(network, group, scale, (ScaleLimits){INFINITY, INFINITY}, 0, circuit);
        for (; i < group.last; i++) {
            standard_apply(network, i, scale, circuit);
            set_amplifier(&network->transfer, netlist_edit_row(&circuit->netlist, i));
        }
    }
    free(needs);
    return true;
}

static double start_volts(const Circuit *circuit, const double *values, double u) {
    (void)circuit;
    return u * values[VALUE_STATE_VOLTS];
}

static const char *shape_template(const Transfer *transfer) {
    return transfer->table ? "table" : transfer_name(transfer);
}

static Stages stages(const Circuit *circuit) {
    return (Stages){{{shape_template(&circuit->transfer), 0}, {"inverter", 0}}, 2};
}

/* ngspice's pwl goes straight on beyond its ends, so it gets a level piece at each. */
static void write_definitions(FILE *stream, const Circuit *circuit) {
    enum { CORNERS_PER_LINE = 3 };
    const ShapeTable *table = circuit->transfer.table;
    if (!table)
        return;
    const ShapeCorner *first = table->corners, *last = first + table->count - 1;
    fprintf(stream,
            "\n* ---- The shape of g, as an input and an output for each corner\n.func hs_shape(x) {%s(x, "
            "%.12g,%.12g",
            circuit->spec.dialect == DIALECT_LTSPICE ? "table" : "pwl", 2 * first->x, first->y);
    for (size_t k = 0; k < table->count; k++)
        fprintf(stream, ",%s%.12g,%.12g", k % CORNERS_PER_LINE ? " " : "\n+ ", first[k].x, first[k].y);
    fprintf(stream, ",\n+ %.12g,%.12g)}\n", 2 * last->x, last->y);
}

static double output(const Circuit *circuit, const Transfer *intended, double u) {
    (void)circuit;
    return transfer_output(intended, u);
}

const CellType ideal_cell = {
    .name = "ideal",
    .amplifier = "ideal amplifier",
    .tolerance = 1e-3,
    .columns = columns,
    .column_count = COUNT_OF(columns),
    .split_work = 1,
    .flat_work = 1,
    .part_count = 5,
    .design = design,
    .start_volts = start_volts,
    .stages = stages,
    .write_definitions = write_definitions,
    .output = output,
};
