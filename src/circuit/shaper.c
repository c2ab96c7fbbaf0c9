#include "circuit/shaper.h"

#include <math.h>

/* A 1N4148: 0.6 V at 1.4 mA, and a few nA of leakage. */
const struct Diode SHAPER_DIODE = {2.5e-9, 1.75, 0.6, 1e-12};

static const double THERMAL_VOLTS = 0.025865; /* at SPICE's 27 °C */

/* Wright's omega: the w with w + ln w = x. */
static double omega(double x) {
    if (x < -20)
        return exp(x);
    double w = x < 1 ? exp(x) / (1 + exp(x)) : x - log(x);
    for (int iteration = 0; iteration < 4; iteration++)
        w *= (1 + x - log(w)) / (1 + w);
    return w;
}

typedef struct {
    double amps;
    double by_output, by_feed, by_rail; /* derivatives; by the logarithm for the resistors */
} Conduction;

/* Shockley's diode behind the divider's Thévenin equivalent. */
static Conduction conduct(Branch branch, double supply, double volts) {
    const double share = branch.rail_ohms / (branch.feed_ohms + branch.rail_ohms);
    const double open_volts = share * volts - (1 - share) * supply, divider = share * branch.feed_ohms;
    const double ohms = divider + SHAPER_DIODE.series_ohms, scale = SHAPER_DIODE.emission * THERMAL_VOLTS;
    const double drop = SHAPER_DIODE.saturation_amps * ohms / scale;
    const double w = omega(log(drop) + drop + open_volts / scale);
    const double amps = w * scale / ohms - SHAPER_DIODE.saturation_amps, siemens = w / (1 + w) / ohms;
    const double shift = share * (1 - share) * (volts + supply);
    return (Conduction){amps, siemens * share, siemens * (-shift - amps * divider * share),
                        siemens * (shift - amps * divider * (1 - share))};
}

/* `by_value` may be NULL. */
static double feedback_amps(const Shaper *shaper, double volts, double *siemens, double *by_value) {
    double amps = volts / shaper->feedback_ohms;
    *siemens = 1 / shaper->feedback_ohms;
    for (size_t k = 0; k < shaper->branch_count; k++) {
        const Conduction upper = conduct(shaper->branches[k], shaper->supply, volts);
        const Conduction lower = conduct(shaper->branches[k], shaper->supply, -volts);
        amps += upper.amps - lower.amps;
        *siemens += upper.by_output + lower.by_output;
        if (by_value) {
            by_value[2 * k] = upper.by_feed - lower.by_feed;
            by_value[2 * k + 1] = upper.by_rail - lower.by_rail;
        }
    }
    return amps;
}

/* The current is convex in a positive output, so Newton's method cannot go astray. */
double shaper_output(const Shaper *shaper, double amps, double guess) {
    double volts = fabs(guess), siemens;
    for (int iteration = 0; iteration < 100; iteration++) {
        const double step = (feedback_amps(shaper, volts, &siemens, NULL) - fabs(amps)) / siemens;
        volts = fmax(volts - step, 0);
        if (fabs(step) < 1e-4 * shaper->volts_per_unit)
            break;
    }
    return copysign(volts, amps);
}

void shaper_sensitivities(const Shaper *shaper, double amps, double volts, double *derivatives) {
    double siemens;
    feedback_amps(shaper, volts, &siemens, derivatives + 1);
    derivatives[0] = -amps;
    for (size_t k = 0; k <= 2 * shaper->branch_count; k++)
        derivatives[k] /= -siemens;
}

double shaper_load_amps(const Shaper *shaper) {
    double amps = shaper->amps_per_unit * shaper->range;
    for (size_t k = 0; k < shaper->branch_count; k++)
        amps += 2 * shaper->volts_per_unit / (shaper->branches[k].feed_ohms + shaper->branches[k].rail_ohms);
    return amps;
}
