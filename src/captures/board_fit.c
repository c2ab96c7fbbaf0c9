#include "captures/board_fit.h"

#include "base/memory.h"
#include "captures/bins.h"
#include "captures/timing.h"

#include <math.h>
#include <string.h>

/* Early on, the outputs are nearly linear in the parameters. So a fit begins with a short span, and lengthens
 * it by this factor. */
static const double FIRST_SPAN = 0.16, GROWTH = 1.6;

/* In V: the noise that is assumed of a measurement with too few samples to show its own. */
static const double ASSUMED_NOISE = 0.01;

BoardKind board_kind(const Options *options, CellId parts, Scales scales, PartTolerances tolerances) {
    const bool is_real = cell_types[parts]->real;
    return (BoardKind){scales,
                       tolerances,
                       is_real,
                       topologies[options->topology]->summing_share > 0,
                       is_real && options->cell == CURVE_SHAPER,
                       !option_is_auto(options, OPT_tau),
                       !option_is_auto(options, OPT_volts_per_unit)};
}

static bool make_bins(const Experiment *experiment, const Trace *samples, const double *releases,
                      BoardFit *fit, Error *error) {
    const size_t n = fit->board.network->n;
    if (!ALLOCATE(fit->captures, experiment->count, error) ||
        !ALLOCATE(fit->neurons, experiment->count * n, error))
        return false;
    fit->count = experiment->count;
    for (size_t k = 0; k < fit->count; k++) {
        const Capture *capture = &experiment->captures[k];
        Binned *binned = &fit->captures[k];
        *binned =
            (Binned){.neurons = fit->neurons + k * n,
                     .start = capture->start,
                     .start_is_unknown = capture->start_is_observed,
                     .begins_at_release = capture->start_is_observed && releases[k] <= samples[k].times[0],
                     .release_seconds = releases[k]};
        for (size_t i = 0; i < n; i++)
            if (capture->recording.channels[i])
                fit->neurons[k * n + binned->channels++] = i;
        const double seen = samples_noise(&samples[k]),
                     noise = seen > 0 ? seen : ASSUMED_NOISE * fit->board.kind.scales.volts_per_unit;
        if (!bins_make(&fit->board, &samples[k], experiment->record.simulated ? 0 : noise, binned, error))
            return false;
    }
    return true;
}

/* Where the start is observed, the equations begin at the first sample, unless the release is to be found. */
static bool read_samples(const Options *options, const Experiment *experiment, Trace *samples,
                         double *releases, Error *error) {
    const bool is_auto = option_is_auto(options, OPT_t_zero);
    for (size_t k = 0; k < experiment->count; k++) {
        const Capture *capture = &experiment->captures[k];
        Alignment alignment;
        if (!recording_samples(&capture->recording, is_auto ? -INFINITY : options->t_zero, &samples[k],
                               &alignment, error))
            return false;
        releases[k] = capture->start_is_observed ? samples[k].times[0] : options->t_zero;
    }
    return true;
}

void board_fit_forget(BoardFit *fit) {
    memset(fit->board.values, 0, fit->board.count * sizeof *fit->board.values);
    for (const Binned *capture = fit->captures; capture < fit->captures + fit->count; capture++)
        memset(capture->own, 0, board_own_count(&fit->board, capture->channels) * sizeof *capture->own);
}

static bool lengthen(BoardFit *fit, double limit, Error *error) {
    fit->span = fmin(limit, fmax(FIRST_SPAN, fit->span * GROWTH));
    return estimate_fit(&fit->estimate, fit->span, error);
}

bool board_fit_anew(BoardFit *fit, double span, Error *error) {
    board_fit_forget(fit);
    return board_fit_gradually(fit, span, error);
}

bool board_fit_gradually(BoardFit *fit, double span, Error *error) {
    bool ok = true;
    for (fit->span = 0; ok && fit->span < span;)
        ok = lengthen(fit, fit->span < 1 ? fmin(1, span) : span, error);
    return ok;
}

bool board_fit_afar(BoardFit *fit, Error *error) {
    const double whole = board_horizon(fit->board.network) / board_response_time(fit->board.network);
    bool ok = board_fit_anew(fit, 1, error);
    while (ok && fit->span < whole && !estimate_misfit(&fit->estimate)) {
        const double good = fit->span;
        ok = lengthen(fit, whole, error);
        if (ok && estimate_misfit(&fit->estimate))
            return board_fit_anew(fit, good, error);
    }
    return ok;
}

bool board_fit(const Network *network, const Options *options, BoardKind kind, Experiment *experiment,
               BoardFit *fit, Error *error) {
    Trace *samples = NULL;
    double *releases = NULL;
    *fit = (BoardFit){0};
    bool ok = ALLOCATE(samples, experiment->count, error) && ALLOCATE(releases, experiment->count, error) &&
              read_samples(options, experiment, samples, releases, error) &&
              timing_guess(network, options, experiment, samples, &kind.scales, releases, error) &&
              board_init(&fit->board, network, kind, error) &&
              make_bins(experiment, samples, releases, fit, error) &&
              estimate_init(&fit->estimate, &fit->board, fit->captures, fit->count, error) &&
              board_fit_afar(fit, error);
    for (size_t k = 0; samples && k < experiment->count; k++)
        trace_free(&samples[k]);
    free(samples);
    free(releases);
    return ok;
}

void board_fit_free(BoardFit *fit) {
    for (size_t k = 0; k < fit->count; k++)
        bins_free(&fit->captures[k]);
    free(fit->captures);
    free(fit->neurons);
    estimate_free(&fit->estimate);
    board_free(&fit->board);
    *fit = (BoardFit){0};
}

Scales board_fit_scales(const BoardFit *fit) {
    Scales scales = fit->board.kind.scales;
    scales.zero_volts += scales.volts_per_unit * fit->board.values[BOARD_ZERO];
    scales.seconds_per_unit *= exp(fit->board.values[BOARD_TAU]);
    scales.volts_per_unit *= exp(fit->board.values[BOARD_VOLTS]);
    return scales;
}

double board_fit_release_seconds(const BoardFit *fit, size_t capture) {
    const Binned *binned = &fit->captures[capture];
    return binned->release_seconds + binned->own[OWN_RELEASE] * fit->board.kind.scales.seconds_per_unit;
}
