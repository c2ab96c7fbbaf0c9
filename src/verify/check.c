#include "verify/check.h"

#include <math.h>
#include <stdlib.h>

/* Settled means within 1% of full scale, for good. */
static const double SETTLING_BAND = 0.01;

static bool play_circuit(const void *context, const Transient *transient, Sink sink, const Monitor *monitor,
                         Simulation *simulation, Error *error) {
    return solve_circuit(context, transient, sink, monitor, simulation, error);
}

/* A circuit descends the energy of its own g. A diode pair's is too far from the intended one for the usual
 * margin. */
static double curve_error(const Circuit *circuit) {
    if (!circuit->spec.cell->real || circuit->spec.curve != CURVE_PAIR)
        return 0;
    const Transfer transfer = circuit_steepest_transfer(circuit);
    Shaper shaper = circuit->shaper;
    shaper.diode = shaper_diode_at(circuit->spec.celsius);
    return transfer_swing(&transfer) *
           fmax(shaper.error, shaper_static_error(&shaper, &transfer, shaper.amps_per_unit));
}

Subject subject_of_circuit(const Circuit *circuit) {
    return (Subject){.play = play_circuit, .context = circuit, .static_error = curve_error(circuit)};
}

/* A run that fails leaves the verdict with what it had. */
static bool compare_once(const Network *network, const Transient *transient, Subject subject,
                         const Track *track, const Monitor *monitor, Verdict *verdict, Error *error) {
    const ComparisonRules rules = {verdict->t_end,
                                   verdict->tolerance,
                                   verdict->reference.step_tolerance,
                                   fmin(verdict->sensitive_from, verdict->reference.accurate_until),
                                   fmax(fmax(verdict->tolerance / 10, 5 * subject.noise),
                                        fmin(subject.static_error, verdict->tolerance)),
                                   track,
                                   subject.descends ? subject.descends : network};
    Comparison comparison;
    Findings findings;
    Simulation simulation = {0};
    const bool ok =
        comparison_init(&comparison, network, &rules, &findings, error) &&
        subject.play(subject.context, transient, comparison_sink(&comparison), monitor, &simulation, error) &&
        (comparison_is_complete(&comparison) ||
         FAIL_SIMULATOR(error, "the run stopped early, at t = %g of %g", comparison.last_time,
                        verdict->t_end));
    comparison_free(&comparison);
    findings_free(ok ? &verdict->findings : &findings);
    if (ok && subject.is_partial)
        findings.descent.applies = false, findings.descent.lacks_neurons = true;
    if (ok)
        verdict->findings = findings, verdict->simulation = simulation;
    return ok;
}

/* At the tightest tolerances ngspice can give up where it would manage looser ones. */
static bool compare_first(const Network *network, Transient *transient, Subject subject, const Track *track,
                          const Monitor *monitor, Verdict *verdict, Error *error) {
    const double deadline = monitor_clock() + transient->timeout_seconds;
    const double aimed_at = transient->reltol;
    while (!compare_once(network, transient, subject, track, monitor, verdict, error))
        if (subject.fixed || !error->gave_up || monitor_clock() >= deadline || !transient_coarsen(transient))
            return false;
    if (transient->reltol != aimed_at)
        monitor_warn(monitor, "ngspice gave up at reltol=%g, so it was run at %g", aimed_at,
                     transient->reltol);
    return true;
}

static bool energy_fails(const Verdict *verdict) {
    return verdict->findings.descent.applies && !verdict->findings.descent.monotone;
}

/* The largest mean error of an output over the last quarter of the run. Ringing has none. */
static double resting_error(const Findings *findings) {
    const Trace *observed = &findings->observed;
    const double from = 0.75 * observed->times[observed->rows - 1];
    double largest = 0;
    for (size_t i = 0; i < observed->n; i++) {
        double sum = 0, count = 0;
        for (size_t row = 0; row < observed->rows; row++)
            if (observed->times[row] >= from)
                sum += trace_row(observed, row)[i] - trace_row(&findings->expected, row)[i], count++;
        largest = fmax(largest, fabs(sum) / count);
    }
    return largest;
}

/* If an error shrinks with finer steps, it came from the simulator. If it stays, it belongs to the circuit.
 * So anything but a clear pass is simulated again, until it is one or its error stays. An error that comes
 * only once the equations have turned sensitive cannot fail the circuit, but finer steps may still remove it.
 */
static bool compare_until_converged(const Network *network, const Plan *plan, Subject subject,
                                    const Track *track, const Monitor *monitor, Verdict *verdict,
                                    bool *converged, Error *error) {
    Transient transient = plan->transient;
    double before = NAN, whole_before = INFINITY;
    size_t points_before = 0;
    if (!compare_first(network, &transient, subject, track, monitor, verdict, error))
        return false;
    /* A board of real parts descends to a minimum of its own, which may lie beyond the intended one. */
    if (subject.foreign && plan->real_parts && energy_fails(verdict) &&
        verdict->findings.deviation.max <= verdict->tolerance) {
        subject.static_error += resting_error(&verdict->findings);
        if (!compare_once(network, &transient, subject, track, monitor, verdict, error))
            return false;
    }
    for (;;) {
        const double now = verdict->findings.deviation.trusted_max;
        /* Finer settings that gave no more steps prove nothing. */
        const bool finer = 4 * verdict->simulation.points >= 5 * points_before;
        *converged = subject.fixed ||
                     (now <= plan->clear_share * verdict->tolerance && !energy_fails(verdict)) ||
                     (finer && fabs(now - before) <= 0.1 * now);
        const double whole = verdict->findings.deviation.max;
        const bool may_yet_pass = !subject.fixed && !plan->real_parts && now <= verdict->tolerance &&
                                  whole > verdict->tolerance && whole < whole_before / 2;
        const double factor =
            isnan(before) ? 5 : fmin(100, fmax(5, 4 * (may_yet_pass ? whole : now) / verdict->tolerance));
        if ((*converged && !may_yet_pass) || !transient_refine(&transient, factor))
            return true;
        before = now, whole_before = whole, points_before = verdict->simulation.points;
        if (!compare_once(network, &transient, subject, track, monitor, verdict, error))
            break;
    }
    if (!error->gave_up)
        return false;
    monitor_warn(monitor, "the run with finer steps failed: %s", error->message);
    verdict->doubt = *converged ? DOUBT_NONE : DOUBT_SIMULATOR;
    return true;
}

static bool stands_still(const Verdict *verdict) {
    const Trace *expected = &verdict->findings.expected;
    for (size_t row = 1; row < expected->rows; row++)
        if (largest_difference(expected->n, trace_row(expected, row), expected->outputs) > verdict->tolerance)
            return false;
    return true;
}

static void judge(Verdict *verdict, Subject subject, bool converged) {
    const Deviation *deviation = &verdict->findings.deviation;
    const bool agrees = deviation->max <= verdict->tolerance && !energy_fails(verdict);
    const bool at_fault =
        deviation->trusted_max > verdict->tolerance + 5 * subject.noise * verdict->amplification ||
        energy_fails(verdict);
    if (verdict->doubt != DOUBT_NONE) {
        verdict->outcome = OUTCOME_INCONCLUSIVE;
    } else if (subject.doubt != DOUBT_NONE && !at_fault) {
        verdict->outcome = OUTCOME_INCONCLUSIVE;
        verdict->doubt = subject.doubt;
    } else if (agrees && subject.foreign && stands_still(verdict)) {
        verdict->outcome = OUTCOME_INCONCLUSIVE;
        verdict->doubt = DOUBT_STILL;
    } else if (agrees && deviation->max > fmax(deviation->signal / 2, verdict->tolerance / 5)) {
        verdict->outcome = OUTCOME_INCONCLUSIVE;
        verdict->doubt = DOUBT_TOLERANCE;
    } else if (agrees && isinf(verdict->reference.accurate_until)) {
        verdict->outcome = OUTCOME_PASS;
    } else if (at_fault && converged) {
        verdict->outcome = OUTCOME_FAIL;
    } else {
        verdict->outcome = OUTCOME_INCONCLUSIVE;
        verdict->doubt = isfinite(verdict->sensitive_from)          ? DOUBT_SENSITIVE
                         : at_fault                                 ? DOUBT_SIMULATOR
                         : isinf(verdict->reference.accurate_until) ? DOUBT_NOISE
                                                                    : DOUBT_REFERENCE;
    }
}

/* Any run is near its last point just before the end; only a stay of some length shows that it has settled.
 */
static double settling_time(const Network *network, const Verdict *verdict) {
    const double time =
        trace_settling_time(&verdict->findings.observed, SETTLING_BAND * transfer_swing(&network->transfer));
    return verdict->t_end - time >= network_slowest_time(network) && !verdict->unsettled &&
                   network->noise.duration == 0
               ? time
               : NAN;
}

bool check_subject(const Network *network, const Plan *plan, Subject subject, const Monitor *monitor,
                   Verdict *verdict, Error *error) {
    const Survey *survey = &plan->survey;
    *verdict = (Verdict){.n = network->n,
                         .tolerance = plan->tolerance,
                         .t_end = survey->t_end,
                         .noise = subject.noise,
                         .unsettled = survey->unsettled,
                         .nudge = survey->nudge,
                         .amplification = survey->amplification,
                         .sensitive_from = survey->sensitive_from};
    bool converged;
    Track track = {0};
    const bool ok =
        reference_solve(network, verdict->t_end, verdict->tolerance / 10,
                        deadline_start(plan->transient.timeout_seconds, plan->survey_seconds), monitor, NULL,
                        &track, &verdict->reference, error) &&
        compare_until_converged(network, plan, subject, &track, monitor, verdict, &converged, error);
    free(track.data);
    if (!ok)
        return false;
    const Aid *aid = verdict->simulation.aid;
    if (aid)
        monitor_warn(monitor, "ngspice failed on the circuit as it is, so it was run with %s", aid->words);
    /* A start that ngspice has only guessed proves nothing against the circuit. */
    judge(verdict, subject,
          converged && !(aid && aid->may_guess_start && verdict->findings.deviation.first_time == 0));
    verdict->settling_time = settling_time(network, verdict);
    return true;
}

void verdict_free(Verdict *verdict) {
    findings_free(&verdict->findings);
}

const char *verdict_word(const Verdict *verdict) {
    static const char *const words[] = {"pass", "fail", "inconclusive"};
    return words[verdict->outcome];
}
