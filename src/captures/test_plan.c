/* Captures are added one at a time. Each is the best of some random ones, by how far it narrows the weights
 * that are not yet known well enough. That is foreseen with the equations by which the captures will be
 * fitted. */
#include "captures/test_plan.h"

#include "base/cancel.h"
#include "base/linalg.h"
#include "base/memory.h"
#include "base/random.h"
#include "captures/bins.h"
#include "captures/board_values.h"
#include "captures/estimate.h"
#include "verify/recording.h"

#include <math.h>
#include <string.h>

static const char ACTIVITY[] = "choosing captures";

/* A weight is tested once a loss of this share of it would show. Its resistor may then be 50% too large. */
static const double AIM = 1.0 / 3;

/* A weight below this share of its row's largest would take too many captures, so it sets no aim. */
static const double SMALLEST_AIMED_AT = 0.1;

/* The plan ends when a capture does less than this for it: 5% off the threshold of one weight. */
static const double WORTH_A_CAPTURE = 0.05;

/* A start is a last resort if the outputs magnify this nudge of it, in V, so many times. */
static const double NUDGE = 0.05, MOST_MAGNIFIED = 5, LAST_RESORT = 1e6;

/* The oscilloscope that is assumed: its noise in V, and its samples over the horizon. */
static const double NOISE = 0.01;
enum { SAMPLES = 600 };

/* A start's |g|. The curve is still steep there, so that a meter sets it well. */
static const double START_LEVEL = 0.7;

typedef struct {
    Board board;
    Random random;
    Trace samples;
    double *information;  /* [parameters^2] of the captures so far */
    double *trial, *best; /* the same with one more */
    double *inverse;
    double *needs; /* [2 n] what each neuron's weights lack, now and in a trial */
    double *start; /* [n] */
    size_t *order; /* [n] */
    Error *error;
} Planner;

static double threshold_of(const Planner *planner, size_t parameter) {
    const Prior prior = planner->board.priors[parameter];
    return finding_of(0, prior.spread, planner->inverse[parameter * planner->board.count + parameter],
                      prior.bound)
        .threshold;
}

static bool invert(const Planner *planner, const double *information) {
    memcpy(planner->inverse, information, planner->board.count * planner->board.count * sizeof *information);
    return linalg_invert_positive(planner->board.count, planner->inverse, planner->error);
}

/* The sum of the logarithms by which thresholds miss the aim. With wide tolerances, the aim is three of them.
 */
static double find_needs(const Planner *planner, double *needs) {
    const Network *network = planner->board.network;
    double total = 0;
    for (size_t i = 0; i < network->n; i++) {
        double largest = 0;
        for (size_t j = 0; j < network->n; j++)
            largest = fmax(largest, fabs(weights_at(network->weights, i, j)));
        needs[i] = 0;
        for (size_t j = 0; j < network->n; j++) {
            const size_t parameter = board_weight(network->n, i, j);
            const double size = fabs(weights_at(network->weights, i, j)),
                         aim = fmax(AIM * size, 3 * planner->board.priors[parameter].bound);
            if (size > SMALLEST_AIMED_AT * largest)
                needs[i] += log(fmax(1, fmin(1e3, threshold_of(planner, parameter) / aim)));
        }
        total += needs[i];
    }
    return total;
}

/* In the captures before the last. */
static bool was_probed(const CaptureList *list, size_t i) {
    for (size_t k = 0; k < (list->count - 1) * list->channels; k++)
        if (list->items[k / list->channels].neurons[k % list->channels] == i)
            return true;
    return false;
}

/* Every neuron is probed once, and then the neediest are the likeliest to be. A start stays within what the
 * drives can reach, since a design leaves no room beyond. */
static void draw_capture(Planner *planner, const CaptureList *list, PlannedCapture *capture) {
    const Network *network = planner->board.network;
    const Transfer bipolar = transfer_bipolar(&network->transfer, network->transfer.gain);
    size_t *order = planner->order;
    for (size_t i = 0; i < network->n; i++) {
        const double level = fmax(
            0.1, fmin(START_LEVEL, floor(10 * transfer_output(&bipolar, network_reach(network, i))) / 10));
        const double weight =
            (planner->needs[i] + (was_probed(list, i) ? 1e-3 : 1e9)) * random_uniform(&planner->random, 0, 1);
        capture->outputs[i] =
            transfer_centre(&network->transfer) +
            transfer_swing(&network->transfer) * (random_below(&planner->random, 2) ? level : -level);
        size_t place = i;
        for (planner->start[i] = weight; place && planner->start[order[place - 1]] < weight; place--)
            order[place] = order[place - 1];
        order[place] = i;
    }
    for (size_t i = 0, taken = 0; i < network->n; i++)
        for (size_t k = 0; k < list->channels; k++)
            if (order[k] == i)
                capture->neurons[taken++] = i;
}

/* A start near a ridge promises much to the linear equations, but a board goes its own way from there. */
static bool is_near_a_ridge(const Planner *planner, Binned *binned) {
    const Board *board = &planner->board;
    const size_t count = binned->bins * binned->channels;
    double *nudged = planner->samples.outputs, largest = 0;
    board_predict(board, binned, binned->bins, binned->volts);
    for (size_t i = 0; i < board->network->n; i++) {
        for (int sign = -1; sign <= 1; sign += 2) {
            binned->own[OWN_START + i] = sign * NUDGE / board->network->transfer.gain;
            board_predict(board, binned, binned->bins, nudged);
            largest = fmax(largest, largest_difference(count, nudged, binned->volts));
        }
        binned->own[OWN_START + i] = 0;
    }
    return largest > MOST_MAGNIFIED * NUDGE * board->kind.scales.volts_per_unit;
}

static bool foresee(const Planner *planner, const PlannedCapture *capture, double *need) {
    const Board *board = &planner->board;
    Binned binned = {planner->samples.n, .neurons = capture->neurons, .start = planner->start};
    start_from_outputs(board->network, capture->outputs, planner->start);
    memcpy(planner->trial, planner->information, board->count * board->count * sizeof *planner->trial);
    const bool ok = bins_make(board, &planner->samples, NOISE * board->kind.scales.volts_per_unit, &binned,
                              planner->error) &&
                    estimate_add_information(board, &binned, planner->trial, planner->error) &&
                    invert(planner, planner->trial);
    *need = ok ? find_needs(planner, planner->needs + board->network->n) +
                     (is_near_a_ridge(planner, &binned) ? LAST_RESORT : 0)
               : INFINITY;
    bins_free(&binned);
    return ok;
}

static void exchange(double **first, double **second) {
    double *kept = *first;
    *first = *second, *second = kept;
}

/* Draws into the row after the list's last, and keeps the best there. A large network gets fewer draws. */
static bool choose_capture(Planner *planner, CaptureList *list) {
    const size_t draws = 4 + 160 / (list->n + 2);
    Random best = planner->random;
    PlannedCapture *capture = capture_list_add(
        list, text_format(planner->error, "capture-%zu.csv", list->count + 1), planner->error);
    double least_need = INFINITY;
    for (size_t k = 0; capture && k < draws; k++) {
        const Random before = planner->random;
        double need;
        draw_capture(planner, list, capture);
        if (!cancel_allows(planner->error) || !foresee(planner, capture, &need))
            return false;
        if (need < least_need)
            least_need = need, best = before, exchange(&planner->trial, &planner->best);
    }
    if (!capture)
        return false;
    const Random after = planner->random;
    planner->random = best;
    draw_capture(planner, list, capture);
    planner->random = after;
    exchange(&planner->information, &planner->best);
    return invert(planner, planner->information);
}

/* A row has n weights to be told apart, so no plan needs each neuron probed from more than n + 2 starts. */
static bool choose_captures(Planner *planner, const Monitor *monitor, TestPlan *plan) {
    CaptureList *list = &plan->captures;
    const size_t rounds = (list->n + list->channels - 1) / list->channels, most = rounds * (list->n + 2);
    if (!invert(planner, planner->information))
        return false;
    const double first = find_needs(planner, planner->needs);
    for (double need = first, gain = INFINITY;
         list->count < rounds || (need > WORTH_A_CAPTURE && gain > WORTH_A_CAPTURE && list->count < most);) {
        const double before = need;
        monitor_progress(monitor, ACTIVITY,
                         fmax((double)list->count / (double)most, first > 0 ? 1 - sqrt(need / first) : 0));
        if (!choose_capture(planner, list))
            return false;
        need = find_needs(planner, planner->needs);
        gain = before - need;
    }
    monitor_progress(monitor, ACTIVITY, 1);
    for (size_t k = 0; k < planner->board.count; k++) {
        const double reach = board_reach(&planner->board, k, threshold_of(planner, k));
        if (!isnan(reach) &&
            !reach_add(&plan->reach, board_suspect(&planner->board, k), reach, planner->error))
            return false;
    }
    return true;
}

static bool planner_init(Planner *planner, size_t channels, double **storage) {
    const size_t count = planner->board.count, n = planner->board.network->n;
    const double seconds =
        board_horizon(planner->board.network) * planner->board.kind.scales.seconds_per_unit;
    if (!ALLOCATE(*storage, 4 * count * count + 3 * n, planner->error) ||
        !ALLOCATE(planner->order, n, planner->error) ||
        !trace_init(&planner->samples, channels, SAMPLES, 1.05 * seconds, planner->error))
        return false;
    planner->information = *storage, planner->trial = *storage + count * count,
    planner->best = *storage + 2 * count * count;
    planner->inverse = *storage + 3 * count * count, planner->needs = *storage + 4 * count * count,
    planner->start = planner->needs + 2 * n;
    for (size_t k = 0; k < count; k++)
        planner->information[k * count + k] = 1;
    for (planner->samples.rows = 0; planner->samples.rows < SAMPLES; planner->samples.rows++)
        planner->samples.times[planner->samples.rows] -= 0.05 * seconds;
    return true;
}

bool test_plan_make(const Network *network, BoardKind kind, size_t channels, uint64_t seed,
                    const Monitor *monitor, TestPlan *plan, Error *error) {
    Planner planner = {.random = random_stream(seed, STREAM_PROBES, 1), .error = error};
    double *storage = NULL;
    *plan = (TestPlan){{network->n, .channels = channels < network->n ? channels : network->n},
                       .kind = kind,
                       .response_time = board_response_time(network),
                       .horizon = board_horizon(network)};
    if (network->n > MOST_FITTED_NEURONS)
        return FAIL(error, "the network has %zu neurons, and a plan is for boards of at most %d", network->n,
                    MOST_FITTED_NEURONS);
    if (!board_is_affordable(network))
        return FAIL(error, "the network's fastest and slowest times are too far apart to fit a board to; "
                           "lower --gain, or even out the time constants");
    const bool ok = board_init(&planner.board, network, kind, error) &&
                    planner_init(&planner, plan->captures.channels, &storage) &&
                    choose_captures(&planner, monitor, plan);
    board_free(&planner.board);
    trace_free(&planner.samples);
    free(planner.order);
    free(storage);
    return ok;
}

void test_plan_free(TestPlan *plan) {
    capture_list_free(&plan->captures);
    free(plan->reach.untested);
    *plan = (TestPlan){0};
}
