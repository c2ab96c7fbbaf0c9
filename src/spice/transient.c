#include "spice/transient.h"

#include "base/number.h"

#include <float.h>
#include <math.h>

/* ngspice holds each step's error to reltol, and the trapezoidal rule's steps go as its cube root. So the
 * error of a whole run goes as reltol^(2/3). The constant is measured on seeded random networks, with room to
 * spare. */
static const double ERROR_AT_UNIT_RELTOL = 1.5;
static const double LOOSEST_RELTOL = 1e-4, HARMLESS_RELTOL = 1e-7, TIGHTEST_RELTOL = 1e-12;

/* Beyond this, a check first tries its luck: the errors that ngspice really makes are seldom magnified as
 * much as the worst nudge, and a second, finer run costs little more than the first. */
static const double AMPLIFICATION_CAP = 30;

/* ngspice gives up at a step of this share of its longest one. */
static const double SHORTEST_STEP_SHARE = 1e-11;
static const double FEWEST_STEPS = 50, MOST_FORCED_STEPS = 2e4, ROOM_TO_REFINE = 30;

/* The most that the inputs' slopes add to an output's second derivative, between two corners. */
static double bend_between(const Network *network, double from, double to) {
    double change = 0;
    for (size_t i = 0; network->inputs && i < network->n; i++)
        change = fmax(change, fabs(network_bias_at(network, i, to) - network_bias_at(network, i, from)) /
                                  network->capacitance[i]);
    return fmax(DBL_MIN, network_peak_gain(network) * change / (to - from));
}

/* At an input's corner ngspice takes a first-order step h, whose error in V is bend h^2 / 2. The longest step
 * is lowered until the h that meets reltol is one that ngspice will take. */
static double longest_step(const Network *network, double t_end, double reltol) {
    double bend = DBL_MIN;
    for (size_t k = 0; k < network->break_count; k++)
        bend = fmax(bend, bend_between(network, k ? network->breaks[k - 1] : 0, network->breaks[k]));
    const double at_a_corner = sqrt(reltol / bend);
    return fmax(t_end / MOST_FORCED_STEPS,
                fmin(t_end / FEWEST_STEPS, at_a_corner / ROOM_TO_REFINE / SHORTEST_STEP_SHARE));
}

Transient transient_plan(const Network *network, double t_end, double tolerance, double amplification) {
    const double error = tolerance / 10 / sqrt(fmin(amplification, AMPLIFICATION_CAP * AMPLIFICATION_CAP));
    const double reltol = fmax(TIGHTEST_RELTOL, fmin(LOOSEST_RELTOL, pow(error / ERROR_AT_UNIT_RELTOL, 1.5)));
    /* ngspice opens with two unchecked backward Euler steps, of a hundredth of the .tran step. */
    const double first_step = fmin(t_end / 200, 30 * sqrt(reltol) / network_fastest_rate(network));
    return (Transient){.tolerance = tolerance,
                       .t_end = t_end,
                       .first_step = first_step,
                       .longest_step = longest_step(network, t_end, reltol),
                       .network = network,
                       .reltol = number_round_digits(reltol, 1),
                       .timeout_seconds = 600};
}

bool transient_refine(Transient *transient, double factor) {
    const double reltol = number_round_digits(fmax(TIGHTEST_RELTOL, transient->reltol / pow(factor, 1.5)), 1);
    if (reltol > transient->reltol / 4)
        return false;
    const double shorter = cbrt(reltol / transient->reltol);
    transient->reltol = reltol;
    transient->longest_step *= shorter;
    transient->first_step *= shorter;
    return true;
}

bool transient_coarsen(Transient *transient) {
    if (transient->reltol >= HARMLESS_RELTOL)
        return false;
    transient->reltol = number_round_digits(100 * transient->reltol, 1);
    return true;
}

/* That step is a tenth of the way to the next breakpoint. ngspice hardly checks it, since it takes the error
 * from the long step before. Its bend h^2 / 2 may be a tenth of the run's whole error. Breakpoints that are
 * nearer than ten of ngspice's shortest steps count as one. */
double transient_after_corner(const Transient *transient, double from, double to) {
    const double allowed = ERROR_AT_UNIT_RELTOL * pow(transient->reltol, 2.0 / 3) / 10;
    return fmax(10 * sqrt(2 * allowed / bend_between(transient->network, from, to)),
                100 * SHORTEST_STEP_SHARE * transient->longest_step);
}
