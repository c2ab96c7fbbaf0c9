#include "spice/transient.h"

#include "base/number.h"

#include <math.h>

/* ngspice holds each step's error to reltol, and the trapezoidal rule's steps go as its cube root. So the
 * error of a whole run goes as reltol^(2/3). The constant is measured on seeded random networks, with room
 * for those that magnify errors in a direction that the nudge misses. */
static const double ERROR_AT_UNIT_RELTOL = 1.5;
static const double LOOSEST_RELTOL = 1e-4, HARMLESS_RELTOL = 1e-7, TIGHTEST_RELTOL = 1e-12;

/* Beyond this, a check first tries its luck: the errors that ngspice really makes are seldom magnified as
 * much as the worst nudge, and a second, finer run costs little more than the first. */
static const double AMPLIFICATION_CAP = 30;

/* ngspice gives up at a step of this share of its longest one. */
static const double SHORTEST_STEP_SHARE = 1e-11;
static const double FEWEST_STEPS = 50, MOST_FORCED_STEPS = 2e4, ROOM_TO_REFINE = 30;

/* At an input's corner ngspice takes a first-order step h, whose error in u is bend h^2 / 2. The longest step
 * is lowered until the h that meets reltol is one that ngspice will take. */
static double longest_step(const Network *network, double t_end, double reltol) {
    const double at_a_corner =
        sqrt(reltol / (network_peak_gain(network) * network_sharpest_bend(network) + 1e-300));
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
