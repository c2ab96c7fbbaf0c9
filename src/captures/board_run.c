/* What the model's channels show. The midpoint rule takes fixed steps, so that the result is smooth in every
 * parameter and differences give its derivatives. */
#include "base/linalg.h"
#include "captures/board.h"

#include <math.h>

/* Our designs give the drives up to 0.77 of a passive node's conductance; this is the usual share. */
static const double USUAL_LOADING = 0.6, MOST_LOADING = 0.9;

/* The vectors are [n], and lie in the board's work. */
typedef struct {
    const Board *board;
    double rails; /* the factor on a shaper's breakpoints */
    double *drive_rates, *leak_rates, *biases;
    double *u, *middle, *outputs, *rates;
    double *weights; /* [n * n] by columns; NULL if they are the network's */
} Run;

static const double *values_of(const Board *board, size_t i) {
    return board->values + board_neuron(i, 0);
}

/* Returns the sum of the sizes of the row's weights, less that of the intended ones. */
static double build_weights(const Run *run, size_t i) {
    const Network *network = run->board->network;
    const size_t n = network->n;
    double added_load = 0;
    for (size_t j = 0; run->weights && j < n; j++) {
        const double intended = weights_at(network->weights, i, j),
                     built = intended + run->board->values[board_weight(n, i, j)];
        run->weights[j * n + i] = built * (intended < 0 ? 1 + values_of(run->board, j)[NEURON_INVERTER] : 1);
        added_load += fabs(built) - fabs(intended);
    }
    return added_load;
}

/* On a passive node the drives' resistors are part of the leak.
 */
static void build_neurons(const Run *run, const Binned *binned) {
    const Board *board = run->board;
    const Network *network = board->network;
    double largest_drive = 1e-9;
    for (size_t i = 0; i < network->n; i++)
        largest_drive = fmax(largest_drive, network_drive(network, i));
    const double loading =
        board->kind.is_passive
            ? fmin(MOST_LOADING, USUAL_LOADING * exp(board->values[BOARD_LOADING])) / largest_drive
            : 0;
    for (size_t i = 0; i < network->n; i++) {
        const double *own = values_of(board, i), leak = exp(own[NEURON_LEAK] + own[NEURON_FEEDING_LEAK]),
                     share = loading * network_drive(network, i);
        const double speed = exp(own[NEURON_SPEED]) / network->capacitance[i];
        run->leak_rates[i] =
            speed * ((leak * (1 - share) + share) / network->resistance[i] + loading * build_weights(run, i));
        run->drive_rates[i] = speed * exp(own[NEURON_GAIN] + own[NEURON_FEEDING_LEAK]);
        run->biases[i] = network->bias[i] * exp(board->values[BOARD_RAILS]) *
                             (1 + board->values[BOARD_REFERENCES + (network->bias[i] < 0)]) +
                         own[NEURON_BIAS];
        run->u[i] = (binned->start_is_unknown
                         ? binned->start[i]
                         : binned->start[i] * exp(own[NEURON_START_GAIN]) + own[NEURON_START_SHIFT]) +
                    (run->weights ? binned->own[OWN_START + i] : 0);
    }
}

/* A wrong part can make the board far faster than the network. Returns how many times as many steps it needs.
 */
static size_t extra_steps(const Run *run) {
    static const double MOST = 16, STILL_STABLE = 2;
    const Network *network = run->board->network;
    double fastest = 0;
    for (size_t i = 0; run->weights && i < network->n; i++) {
        double load = 0;
        for (size_t j = 0; j < network->n; j++)
            load += fabs(run->weights[j * network->n + i]);
        fastest = fmax(fastest, run->drive_rates[i] * load * run->board->peak_gain + run->leak_rates[i]);
    }
    return 1 + (size_t)fmin(MOST - 1, fastest / run->board->fastest_rate / STILL_STABLE);
}

/* `g` is the arctan's, from -1 to 1. That keeps rising where another shape is flat, as a circuit's curve
 * does. */
static double bend(const Board *board, size_t i, double g) {
    const double place = fmin(fabs(g) * BEND_POINTS, BEND_POINTS - 1e-9), sign = g < 0 ? -1 : 1;
    const double *shared = board->values + BOARD_BEND,
                 *own = values_of(board, i) + NEURON_BEND + (g < 0 ? BEND_POINTS : 0);
    const size_t above = (size_t)place;
    const double low = above ? shared[above - 1] + own[above - 1] : 0;
    return sign * (low + (shared[above] + own[above] - low) * (place - (double)above));
}

static void find_outputs(const Run *run, double time, const double *u) {
    const Network *network = run->board->network;
    const Transfer transfer = network_transfer_at(network, time),
                   bipolar = transfer_bipolar(&transfer, transfer.gain / run->rails);
    const double centre = transfer_centre(&transfer), swing = transfer_swing(&transfer);
    transfer_outputs(&bipolar, network->n, u, run->outputs);
    const double *arctans = transfer.shape == SHAPE_ARCTAN ? run->outputs : run->rates;
    if (arctans == run->rates)
        transfer_outputs(&(Transfer){SHAPE_ARCTAN, .gain = bipolar.gain}, network->n, u, run->rates);
    for (size_t i = 0; i < network->n; i++)
        run->outputs[i] = centre + swing * (run->rails * run->outputs[i] + bend(run->board, i, arctans[i]));
}

VECTORISED static void multiply(size_t n, const double *restrict columns, const double *restrict x,
                                double *restrict y) {
    for (size_t i = 0; i < n; i++)
        y[i] = 0;
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < n; i++)
            y[i] += columns[j * n + i] * x[j];
}

/* The inputs are taken at `middle`, where they have their mean over the step. */
static void find_rates(const Run *run, double time, double middle, const double *u) {
    const Network *network = run->board->network;
    find_outputs(run, time, u);
    if (run->weights)
        multiply(network->n, run->weights, run->outputs, run->rates);
    else
        weights_multiply(network->weights, 1, run->outputs, run->rates);
    for (size_t i = 0; i < network->n; i++) {
        const double input = network->inputs ? waveform_at(&network->inputs[i], middle) *
                                                   (1 + values_of(run->board, i)[NEURON_INPUT])
                                             : 0;
        run->rates[i] =
            run->drive_rates[i] * (run->rates[i] + run->biases[i] + input) - run->leak_rates[i] * u[i];
    }
}

static void take_steps(const Run *run, double from, double to, size_t steps) {
    const size_t n = run->board->network->n;
    const double step = (to - from) / (double)steps;
    for (size_t k = 0; k < steps; k++) {
        const double time = from + (double)k * step, middle = time + step / 2;
        find_rates(run, time, middle, run->u);
        for (size_t i = 0; i < n; i++)
            run->middle[i] = run->u[i] + step / 2 * run->rates[i];
        find_rates(run, middle, middle, run->middle);
        for (size_t i = 0; i < n; i++)
            run->u[i] += step * run->rates[i];
    }
}

/* The number of steps to a bin comes from the scales that the bins were made with, so only a gross fault
 * changes it. */
void board_predict(const Board *board, const Binned *binned, size_t bins, double *volts) {
    const size_t n = board->network->n;
    const Scales *scales = &board->kind.scales;
    double *work = board->work, time = 0;
    const Run run = {board,        board->kind.has_shaper ? exp(board->values[BOARD_RAILS]) : 1,
                     work,         work + n,
                     work + 2 * n, work + 3 * n,
                     work + 4 * n, work + 5 * n,
                     work + 6 * n, board->count > BOARD_PARAMETERS ? work + 7 * n : NULL};
    const double tau = exp(board->values[BOARD_TAU]),
                 volts_per_unit = scales->volts_per_unit * exp(board->values[BOARD_VOLTS]);
    build_neurons(&run, binned);
    const size_t extra = extra_steps(&run);
    for (size_t bin = 0; bin < bins; bin++) {
        const double before =
            bin ? binned->seconds[bin - 1] : fmin(binned->release_seconds, binned->seconds[0]);
        const size_t steps =
            1 + (size_t)((binned->seconds[bin] - before) / scales->seconds_per_unit / board->longest_step);
        const double end = ((binned->seconds[bin] - binned->release_seconds) / scales->seconds_per_unit -
                            binned->own[OWN_RELEASE]) /
                           tau;
        while (time < end) {
            const double next = fmin(end, network_next_break(board->network, time));
            take_steps(&run, time, next, steps * extra);
            time = next;
        }
        find_outputs(&run, time, run.u);
        for (size_t k = 0; k < binned->channels; k++) {
            const double *errors = binned->own + OWN_START + n + 2 * k,
                         output = run.outputs[binned->neurons[k]];
            *volts++ = scales->zero_volts + scales->volts_per_unit * board->values[BOARD_ZERO] +
                       volts_per_unit * (run.weights ? errors[0] + (1 + errors[1]) * output : output);
        }
    }
}
