#include "captures/bins.h"

#include "base/memory.h"

#include <math.h>

/* The bins are one step apart at the release and at each corner of an input. Their distance then grows by
 * this share of the time since, up to a share of the slowest time constant. A bin is at most so many steps
 * wide, so that its mean stays near the value at its middle. */
static const double GROWTH = 0.15, FARTHEST = 0.25, WIDEST_STEPS = 5;

/* So many time constants before the release show the start. */
static const double HELD = 0.5;

/* In V: what the model leaves out, with real parts and with ideal ones. No mean is trusted further. */
static const double REAL_ERROR = 0.004, IDEAL_ERROR = 0.002;

/* Diodes round a sharp knee in a way that the model's bend follows less well. */
static double factor_of(const Transfer *transfer) {
    return transfer_has_corners(transfer) ? 2.5 : transfer->shape == SHAPE_TANH ? 1.5 : 1;
}

enum { MOST_BINS = 400 };

static double model_time(const Board *board, const Binned *binned, double seconds) {
    return (seconds - binned->release_seconds) / board->kind.scales.seconds_per_unit;
}

/* A record that starts late is followed for as long from there on, as far as the steps allow. */
static double last_time(const Board *board, const Binned *binned, double first_seconds, double duration) {
    return fmin(fmax(0, model_time(board, binned, first_seconds)) + duration,
                2 * MOST_FITTED_STEPS * board->longest_step);
}

static double distance_to_next(const Board *board, double time) {
    const Network *network = board->network;
    double corner = 0;
    for (size_t k = 0; k < network->break_count; k++)
        corner = fabs(time - network->breaks[k]) < fabs(time - corner) ? network->breaks[k] : corner;
    return fmin(board->longest_step + GROWTH * fabs(time - corner),
                fmax(FARTHEST * network_slowest_time(network), 2 * board_horizon(network) / MOST_BINS));
}

bool bins_make(const Board *board, const Trace *samples, double noise_volts, Binned *binned, Error *error) {
    const size_t channels = binned->channels;
    const double model_volts =
        (board->kind.real_parts ? REAL_ERROR * factor_of(&board->network->transfer) : IDEAL_ERROR) *
        board->kind.scales.volts_per_unit;
    const double last = last_time(board, binned, samples->times[0], board_horizon(board->network));
    if (!ALLOCATE(binned->seconds, MOST_BINS * (2 + channels) + board_own_count(board, channels), error))
        return false;
    binned->errors = binned->seconds + MOST_BINS;
    binned->volts = binned->errors + MOST_BINS;
    binned->own = binned->volts + MOST_BINS * channels;
    binned->bins = 0;
    size_t row = 0;
    while (row < samples->rows &&
           model_time(board, binned, samples->times[row]) < -HELD * network_slowest_time(board->network))
        row++;
    while (row < samples->rows && binned->bins < MOST_BINS &&
           model_time(board, binned, samples->times[row]) <= last) {
        const double time = model_time(board, binned, samples->times[row]),
                     distance = distance_to_next(board, time);
        const double end = time + fmin(distance, WIDEST_STEPS * board->longest_step);
        double *seconds = binned->seconds + binned->bins, *volts = binned->volts + binned->bins * channels,
               count = 0;
        do {
            count++;
            *seconds += (samples->times[row] - *seconds) / count;
            for (size_t k = 0; k < channels; k++)
                volts[k] += (trace_row(samples, row)[k] - volts[k]) / count;
        } while (++row < samples->rows && model_time(board, binned, samples->times[row]) < end);
        binned->errors[binned->bins++] = hypot(noise_volts / sqrt(count), model_volts);
        while (row < samples->rows && model_time(board, binned, samples->times[row]) < time + distance)
            row++;
    }
    return true;
}

void bins_free(Binned *binned) {
    free(binned->seconds);
    binned->seconds = NULL;
}

size_t bins_within(const Board *board, const Binned *binned, double span) {
    const double last =
        last_time(board, binned, binned->seconds[0], span * board_response_time(board->network));
    size_t count = 0;
    while (count < binned->bins && model_time(board, binned, binned->seconds[count]) <= last)
        count++;
    return count;
}
