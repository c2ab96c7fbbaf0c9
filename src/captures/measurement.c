#include "captures/measurement.h"

#include "base/memory.h"
#include "captures/board_faults.h"
#include "diagnosis/diagnosis.h"
#include "diagnosis/naming.h"
#include "spice/header.h"
#include "verify/scales.h"

#include <math.h>

/* Given scales misfit if the fitted ones leave less than this share of the error. */
static const double FAR_BETTER = 0.5;

typedef struct {
    const Network *network;
    const Options *options;
    const Monitor *monitor;
    Measurement *measurement;
    Error *error;
} Work;

/* One capture's check. It borrows from itself. */
typedef struct {
    Network *network;
    Plan *plan;
    Verdict *verdict;
} Judgement;

/* On a single supply, a record may count from the mid-rail or from ground. */
static bool is_about_zero(const Experiment *experiment, double mid_rail_volts) {
    const Channel *channel = recording_first_channel(&experiment->captures[0].recording);
    double sum = 0, count = 0;
    for (size_t k = 0; k < channel->samples; k++)
        if (isfinite(channel_volts(channel, k)))
            sum += channel_volts(channel, k), count++;
    return sum < count * mid_rail_volts / 2;
}

/* A measurement has real parts, unless --parts says otherwise. */
bool measurement_read(const Network *network, const Options *options, const Monitor *monitor,
                      Measurement *measurement, Error *error) {
    *measurement =
        (Measurement){.has_auto = option_is_auto(options, OPT_t_zero) || option_is_auto(options, OPT_tau) ||
                                  option_is_auto(options, OPT_volts_per_unit)};
    if (!experiment_read(network, options, monitor, &measurement->experiment, error))
        return false;
    const bool is_simulated = measurement->experiment.record.simulated;
    measurement->parts = is_simulated || option_is_set(options, OPT_parts) ? options->parts : CELL_REAL;
    measurement->tolerances =
        tolerances_stated(options, is_simulated || !cell_types[measurement->parts]->real ? (PartTolerances){0}
                                                                                         : BENCH_TOLERANCES);
    if (!ALLOCATE(measurement->results, measurement->experiment.count, error) ||
        !scales_find(network, options, measurement->parts, &(DeckHeader){0}, &measurement->scales, error))
        return false;
    if (!option_is_set(options, OPT_zero_volts) &&
        is_about_zero(&measurement->experiment, measurement->scales.zero_volts))
        measurement->scales.zero_volts = 0;
    for (size_t k = 0; k < measurement->experiment.count; k++)
        measurement->results[k] = (CaptureResult){.release_seconds = options->t_zero, .fitted_seconds = NAN};
    return true;
}

void measurement_free(Measurement *measurement) {
    board_fit_free(&measurement->fit);
    experiment_free(&measurement->experiment);
    free(measurement->results);
    *measurement = (Measurement){0};
}

/* A planned capture need only last until the horizon of the fit. */
static bool judge_capture(const Work *work, size_t k, Scales scales, double release_seconds, Judgement out) {
    const Measurement *measurement = work->measurement;
    Capture *capture = &measurement->experiment.captures[k];
    Recording *recording = &capture->recording;
    Options options = *work->options;
    const Criteria criteria =
        criteria_of(&options, measurement->parts,
                    measurement->tolerances.resistor + measurement->tolerances.capacitor > 0);
    Doubt doubt = DOUBT_NONE;
    *out.network = network_starting_at(work->network, capture->start);
    plan_free(out.plan);
    verdict_free(out.verdict);
    recording->release_seconds = release_seconds;
    if (!recording_prepare(out.network, scales, criteria.tolerance, capture->start_is_observed, recording,
                           work->error))
        return false;
    if (capture->start_is_observed)
        start_from_outputs(out.network, recording->trace.outputs, capture->start);
    options.t_end = measurement->experiment.plan.count ? board_horizon(out.network) : options.t_end;
    if (!plan_make(out.network, &options, criteria, work->monitor, out.plan, work->error))
        return false;
    out.plan->duration_is_given |= measurement->experiment.plan.count > 0;
    return recording_fit_plan(recording, out.network, out.plan, &doubt, work->error) &&
           check_subject(out.network, out.plan, subject_of_recording(recording, doubt), work->monitor,
                         out.verdict, work->error);
}

/* A capture that starts at rest tests little, but casts no doubt on the others. */
static int rank(CaptureResult result) {
    return result.outcome == OUTCOME_FAIL   ? 3
           : result.outcome == OUTCOME_PASS ? 1
           : result.doubt == DOUBT_STILL    ? 0
                                            : 2;
}

static bool is_worse(CaptureResult first, CaptureResult second) {
    return rank(first) != rank(second) ? rank(first) > rank(second) : first.error > second.error;
}

static bool judge_all(const Work *work, Judgement out) {
    Measurement *measurement = work->measurement;
    CaptureResult *results = measurement->results;
    for (size_t k = 0; k < measurement->experiment.count; k++) {
        if (!judge_capture(work, k, measurement->scales, results[k].release_seconds, out))
            return false;
        results[k].outcome = out.verdict->outcome, results[k].doubt = out.verdict->doubt;
        results[k].error = out.verdict->findings.deviation.max;
        measurement->worst = !k || is_worse(results[k], results[measurement->worst]) ? k : measurement->worst;
    }
    return true;
}

/* A poor fit may have put a release anywhere. It is then kept within the record, so that this can be judged.
 */
static void note_fit(Measurement *measurement) {
    measurement->fitted = board_fit_scales(&measurement->fit);
    for (size_t k = 0; k < measurement->experiment.count; k++) {
        const Channel *channel = recording_first_channel(&measurement->experiment.captures[k].recording);
        const double first = channel_seconds(channel, 0),
                     last = channel_seconds(channel, channel->samples - 1);
        const double fitted = board_fit_release_seconds(&measurement->fit, k);
        measurement->results[k].fitted_seconds = estimate_misfit(&measurement->fit.estimate)
                                                     ? fmax(first, fmin(fitted, first + 0.9 * (last - first)))
                                                     : fitted;
    }
}

static bool fit_board(const Work *work, Faults *faults) {
    Measurement *measurement = work->measurement;
    const BoardKind kind =
        board_kind(work->options, measurement->parts, measurement->scales, measurement->tolerances);
    if (!board_fit(work->network, work->options, kind, &measurement->experiment, &measurement->fit,
                   work->error))
        return false;
    note_fit(measurement);
    if (!work->options->diagnose || work->network->n > MOST_FITTED_NEURONS)
        return true;
    if (!board_find_faults(&measurement->fit, work->monitor, faults, work->error))
        return false;
    if (!faults->count ||
        faults->items[0].kind < FAULT_DEAD) /* after any other fault, the fit is no better */
        note_fit(measurement);
    return true;
}

static void take_fitted(const Options *options, Measurement *measurement) {
    if (option_is_auto(options, OPT_tau))
        measurement->scales.seconds_per_unit = measurement->fitted.seconds_per_unit;
    if (option_is_auto(options, OPT_volts_per_unit))
        measurement->scales.volts_per_unit = measurement->fitted.volts_per_unit;
    for (size_t k = 0; option_is_auto(options, OPT_t_zero) && k < measurement->experiment.count; k++)
        measurement->results[k].release_seconds = measurement->results[k].fitted_seconds;
}

/* Judges every capture by the fitted scales, and keeps the worst result. One that cannot be judged so fails.
 */
static bool try_fitted_scales(const Work *work, Judgement out, CaptureResult *worst) {
    const Measurement *measurement = work->measurement;
    Error failure = {0};
    const Work quiet = {work->network, work->options, NULL, work->measurement, &failure};
    *worst = (CaptureResult){.outcome = OUTCOME_PASS};
    for (size_t k = 0; k < measurement->experiment.count; k++) {
        const bool ok =
            judge_capture(&quiet, k, measurement->fitted, measurement->results[k].fitted_seconds, out);
        const CaptureResult next = {ok ? out.verdict->outcome : OUTCOME_FAIL,
                                    .error = ok ? out.verdict->findings.deviation.max : INFINITY};
        *worst = is_worse(next, *worst) ? next : *worst;
        if (!ok && memory_was_exhausted(&failure))
            return memory_exhausted(work->error);
    }
    return true;
}

/* The parts get the names that our own circuit has. */
static bool name_parts(const Work *work, Faults *faults) {
    const Options *options = work->options;
    const DeckHeader header = {
        .parts = work->measurement->parts, .topology = options->topology, .curve = options->cell};
    Circuit outline;
    const bool ok = header_outline(&header, work->network, &outline, work->error);
    if (ok)
        faults_name_parts(&outline.netlist, NULL, faults);
    circuit_free(&outline);
    return ok;
}

/* A record that fails is also tried with scales of its own. If it then passes, the user's may be at fault. */
bool measurement_check(const Network *network, const Options *options, const Monitor *monitor,
                       Measurement *measurement, Plan *plan, Verdict *verdict, Faults *faults, Error *error) {
    const Work work = {network, options, monitor, measurement, error};
    const Judgement out = {&measurement->network, plan, verdict};
    const bool fits_parts = network->n <= MOST_FITTED_NEURONS && board_is_affordable(network);
    CaptureResult with_fitted = {OUTCOME_FAIL, .error = INFINITY};
    faults->tolerances = measurement->tolerances;
    if (measurement->has_auto && !board_is_affordable(network))
        return FAIL(error, "auto: the network's fastest and slowest times are too far apart for a fit; give "
                           "--t-zero, --tau and --volts-per-unit as numbers");
    if (measurement->has_auto && !fit_board(&work, faults))
        return false;
    take_fitted(options, measurement);
    if (!judge_all(&work, out))
        return false;
    const CaptureResult worst = measurement->results[measurement->worst];
    const bool fails = worst.outcome == OUTCOME_FAIL;
    if (!measurement->has_auto && fits_parts && (fails || options->diagnose) && !fit_board(&work, faults))
        return false;
    if (fails && measurement->fit.count && !try_fitted_scales(&work, out, &with_fitted))
        return false;
    if ((measurement->fit.count || measurement->worst + 1 < measurement->experiment.count) &&
        !judge_capture(&work, measurement->worst, measurement->scales, worst.release_seconds, out))
        return false;
    measurement->misfits =
        with_fitted.outcome != OUTCOME_FAIL || with_fitted.error < FAR_BETTER * worst.error;
    if (with_fitted.outcome != OUTCOME_FAIL && with_fitted.error <= verdict->tolerance)
        verdict->outcome = OUTCOME_INCONCLUSIVE, verdict->doubt = DOUBT_SCALES;
    if (!options->diagnose || (!fits_parts && measurement->misfits))
        return true;
    return fits_parts ? name_parts(&work, faults)
                      : diagnose_trajectory(
                            &measurement->network,
                            subject_of_recording(&measurement_worst(measurement)->recording, DOUBT_NONE),
                            plan, verdict, faults, error);
}
