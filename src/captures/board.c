/* The model's parameters, and what they may be on a sound board. */
#include "captures/board.h"

#include "base/memory.h"

#include <math.h>

/* Rounding to E96 values, and what the model leaves out. */
static const double ROUNDING = 0.012, LEAST_TOLERANCE = 0.004;

/* The standard deviation of an op-amp's offset. */
static const double OFFSET_VOLTS = 3e-3;

/* How well a scale is known that the user gave, and one that was guessed from the record. An oscilloscope's
 * channel has an error of its own in gain and in offset, and a trimmer is set with a meter. */
static const double GIVEN_TAU = 0.15, GIVEN_VOLTS = 0.04, GUESSED_SCALE = 0.5;
static const double CHANNEL_GAIN = 0.01, CHANNEL_OFFSET = 0.01, START_SETTING = 0.02,
                    RELEASE_TIME_CONSTANTS = 0.5;

/* In time constants. Where the first sample is taken as the start, another release is only another start. */
static const double SAME_TIME = 1e-3;

/* A channel that is in doubt may be so many times further off. */
static const double UNKNOWN_CHANNEL = 30;

/* A mid-rail comes from a divider. */
static const double MID_RAIL_SHARE = 0.03;

/* A bench supply, and the guess at how far the drives load a passive node. */
static const double RAILS = 0.02, LOADING = 0.4;

/* In V: the bend of a diode pair against g is up to twice the first, and a shaper is within the second. */
static const double SHARED_BEND = 0.03, OWN_BEND = 0.004;

/* What the broken line misses of the real curves can look like a stray drive of this share of the row's
 * largest. */
static const double CURVE_AS_DRIVE = 0.1;

/* A step of this share of the fastest time, which is itself a cautious bound, keeps the midpoint rule's error
 * below a thousandth. */
static const double STEP_SHARE = 0.5;

/* A fit looks at so many of the fastest times, but within these multiples of the slowest time constant. By
 * then the first response is over, which tells most of the parts. Later ones magnify every small error. */
static const double HORIZON_FASTEST_TIMES = 16, SHORTEST_HORIZON = 0.6, LONGEST_HORIZON = 3;

/* Of `count` values in a product, each spread evenly within the tolerance. */
static Prior of_parts(double count, double tolerance) {
    return (Prior){sqrt(count / 3) * tolerance, count * tolerance / (1 - fmin(tolerance, 0.5))};
}

static Prior of_spread(double spread) {
    return (Prior){spread, 2 * spread};
}

static Prior sum_of(Prior first, Prior second) {
    return (Prior){hypot(first.spread, second.spread), first.bound + second.bound};
}

static double resistor_tolerance(const BoardKind *kind) {
    return kind->tolerances.resistor + (kind->real_parts ? ROUNDING : LEAST_TOLERANCE);
}

/* A state node carries u over the largest drive, so an offset there is a large one in u. */
static double offset_in_u(const Board *board) {
    double drive = 1 / board->network->transfer.gain;
    for (size_t i = 0; i < board->network->n; i++)
        drive = fmax(drive, network_drive(board->network, i));
    return (board->kind.real_parts ? 2 * OFFSET_VOLTS * drive / fabs(board->kind.scales.volts_per_unit) : 0) +
           LEAST_TOLERANCE / board->network->transfer.gain;
}

static void set_neuron_priors(Board *board, size_t i, double offset) {
    const Network *network = board->network;
    const BoardKind *kind = &board->kind;
    const double resistor = resistor_tolerance(kind), real = kind->real_parts;
    Prior *priors = board->priors + board_neuron(i, 0);
    double largest = 1 / (network->resistance[i] * network->transfer.gain);
    bool inverts = false;
    for (size_t j = 0; j < network->n; j++) {
        largest = fmax(largest, fabs(weights_at(network->weights, i, j)));
        inverts |= weights_at(network->weights, j, i) < 0;
    }
    for (size_t j = 0; j < network->n; j++)
        board->priors[board_weight(network->n, i, j)] =
            of_parts(1, resistor * fabs(weights_at(network->weights, i, j)) + LEAST_TOLERANCE * largest);
    const double of_curves = real * CURVE_AS_DRIVE * largest;
    for (size_t j = 0; j < network->n; j++)
        board->priors[board_weight(network->n, i, j)].bound +=
            weights_at(network->weights, i, j) == 0 ? of_curves : 0;
    priors[NEURON_SPEED] = of_parts(1, kind->tolerances.capacitor + LEAST_TOLERANCE);
    priors[NEURON_GAIN] = of_parts(kind->real_parts ? 2 + kind->is_passive : 1, resistor);
    priors[NEURON_LEAK] = of_parts(1, resistor);
    if (kind->is_passive &&
        kind->real_parts) /* as in our design; a board of another may still have the plain fault */
        priors[NEURON_FEEDING_LEAK] = priors[NEURON_LEAK], priors[NEURON_LEAK].spread = LEAST_TOLERANCE;
    priors[NEURON_BIAS] =
        sum_of(of_parts(1, resistor * fabs(network->bias[i])), of_spread(offset / network->resistance[i]));
    priors[NEURON_BIAS].bound += network->bias[i] == 0 ? of_curves : 0;
    priors[NEURON_INPUT] = of_parts(network->inputs && network->inputs[i].count ? 1 : 0, resistor);
    priors[NEURON_INVERTER] = of_parts(inverts ? 1 + real : 0, resistor);
    priors[NEURON_START_GAIN] = of_spread(real * 1.5 * resistor);
    priors[NEURON_START_SHIFT] =
        of_spread(real * offset + 2 * board->priors[BOARD_ZERO].spread / network->transfer.gain);
    for (size_t k = 0; k < 2 * (size_t)BEND_POINTS; k++) { /* a breakpoint is a ratio of two resistors */
        const double of_breakpoint = resistor * (double)(1 + k % BEND_POINTS) / BEND_POINTS;
        priors[NEURON_BEND + k] =
            (Prior){real * (OWN_BEND + of_breakpoint / 2), 2 * (OWN_BEND + of_breakpoint)};
    }
}

bool board_init(Board *board, const Network *network, BoardKind kind, Error *error) {
    enum { WORK_VECTORS = 7 };
    const size_t n = network->n;
    const bool fits_parts = n <= MOST_FITTED_NEURONS;
    const double real = kind.real_parts;
    *board = (Board){network,
                     kind,
                     fits_parts ? board_weight(n, n, 0) : BOARD_PARAMETERS,
                     .fastest_rate = network_fastest_rate(network),
                     .peak_gain = network_peak_gain(network),
                     .longest_step = STEP_SHARE / network_fastest_rate(network)};
    if (!ALLOCATE(board->values, board_weight(n, fits_parts ? n : 0, 0), error) ||
        !ALLOCATE(board->priors, board->count, error) ||
        !ALLOCATE(board->work, (WORK_VECTORS + (fits_parts ? n : 0)) * n, error))
        return false;
    Prior *priors = board->priors;
    priors[BOARD_TAU] = of_spread(kind.tau_is_known ? GIVEN_TAU : GUESSED_SCALE);
    priors[BOARD_VOLTS] = of_spread(kind.volts_are_known ? GIVEN_VOLTS : GUESSED_SCALE);
    priors[BOARD_ZERO] =
        of_spread(real * MID_RAIL_SHARE * fabs(kind.scales.zero_volts / kind.scales.volts_per_unit));
    priors[BOARD_RAILS] = of_spread(real * (RAILS + kind.tolerances.supply));
    priors[BOARD_LOADING] = of_spread(kind.is_passive && fits_parts ? LOADING : 0);
    priors[BOARD_REFERENCES] = priors[BOARD_REFERENCES + 1] = of_parts(2 * real, resistor_tolerance(&kind));
    for (size_t k = 0; k < BEND_POINTS; k++)
        priors[BOARD_BEND + k] = of_spread(real * SHARED_BEND);
    const double offset = offset_in_u(board);
    for (size_t i = 0; fits_parts && i < n; i++)
        set_neuron_priors(board, i, offset);
    return true;
}

void board_free(Board *board) {
    free(board->values);
    free(board->priors);
    free(board->work);
    *board = (Board){0};
}

/* After the release come u at the start for each neuron, and then each channel's offset and gain. */
size_t board_own_count(const Board *board, size_t channels) {
    return board->count > BOARD_PARAMETERS ? 1 + board->network->n + 2 * channels : 1;
}

double board_own_spread(const Board *board, const Binned *binned, size_t k) {
    const Network *network = board->network;
    const double share = board->kind.real_parts ? 1 : 0.1; /* a simulator has no such errors */
    if (k == OWN_RELEASE)
        return (binned->begins_at_release ? SAME_TIME : RELEASE_TIME_CONSTANTS) *
               network_slowest_time(network);
    if (k <= network->n)
        return (binned->start_is_unknown ? 1 : share * START_SETTING) *
               (1 / network->transfer.gain + 2 * fabs(binned->start[k - 1]));
    return (binned->channels_are_unknown ? UNKNOWN_CHANNEL : share) *
           ((k - network->n) % 2 ? CHANNEL_OFFSET : CHANNEL_GAIN);
}

double board_response_time(const Network *network) {
    const double slowest = network_slowest_time(network);
    return fmax(SHORTEST_HORIZON * slowest,
                fmin(LONGEST_HORIZON * slowest, HORIZON_FASTEST_TIMES / network_fastest_rate(network)));
}

double board_horizon(const Network *network) {
    return network_last_break(network) + board_response_time(network);
}

bool board_is_affordable(const Network *network) {
    return board_horizon(network) * network_fastest_rate(network) / STEP_SHARE +
               (double)network->break_count <=
           MOST_FITTED_STEPS;
}
