#include "verify/tuning.h"

#include <math.h>

/* Of the tolerance. The rest is for another version of ngspice, whose steps fall elsewhere. */
static const double SHARE_AIMED_AT = 0.3;

/* An error this large, where the equations are sensitive, is chaos; finer steps only put it off. */
static const double PARTED_FOR_GOOD = 0.1;

/* Exact values in built-in cells leave no error but the simulator's. Any other circuit may have its own. */
static bool may_improve(const Circuit *circuit, const Verdict *verdict, double error_before) {
    const Deviation *deviation = &verdict->findings.deviation;
    const bool exact = circuit->spec.series == SERIES_EXACT && !circuit->spec.templates &&
                       !circuit->specimen[0] && !circuit->netlist.crossbar.n;
    if (deviation->max > PARTED_FOR_GOOD && deviation->trusted_max <= SHARE_AIMED_AT * verdict->tolerance)
        return false;
    return exact || fabs(deviation->max - error_before) > 0.1 * deviation->max;
}

Transient tune_for_a_file(const Network *network, const Plan *plan, const Circuit *circuit,
                          const Monitor *monitor) {
    const Monitor progress_only = {NULL, monitor ? monitor->progress : NULL, monitor ? monitor->user : NULL};
    const double aim = SHARE_AIMED_AT * plan->tolerance;
    Subject subject = subject_of_circuit(circuit);
    Plan trial = *plan; /* borrows */
    Transient best = plan->transient;
    double least = INFINITY;
    Error error = {.status = HS_OK};
    if (circuit->spec.cell->real)
        return best;
    subject.fixed = true;
    trial.transient.output_time_count = 0;
    trial.transient.solver = solver_whole_deck_is_quick(circuit) ? SOLVER_FLAT : SOLVER_AUTO;
    bool again = true;
    for (double before = INFINITY; again;) {
        Verdict verdict;
        const bool ran = check_subject(network, &trial, subject, &progress_only, &verdict, &error);
        const double now = ran ? verdict.findings.deviation.max : INFINITY;
        if (now < 0.9 * least)
            least = now, best = trial.transient;
        again = ran && now > aim && may_improve(circuit, &verdict, before) &&
                transient_refine(&trial.transient, fmin(30, fmax(3, 2 * now / aim)));
        before = now;
        verdict_free(&verdict);
    }
    if (isinf(least))
        monitor_warn(monitor, "the deck could not be tried: %s", error.message);
    else if (least > plan->tolerance)
        monitor_warn(monitor,
                     "this deck departs from the equations by %.2g, more than the tolerance; check says why",
                     least);
    return best;
}
