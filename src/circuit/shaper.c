#include "circuit/shaper.h"

#include <math.h>

/* A 1N4148: 0.6 V at 1.4 mA, and a few nA of leakage. */
const Diode SHAPER_DIODE = {2.5e-9, 1.75, 0.6, 1e-12, 0.025865};

/* SPICE's law, with its defaults for silicon. */
Diode shaper_diode_at(double celsius) {
    static const double KELVIN = 273.15, GAP_VOLTS = 1.11, EXPONENT = 3;
    const double ratio = (celsius + KELVIN) / (DESIGN_CELSIUS + KELVIN);
    Diode diode = SHAPER_DIODE;
    diode.thermal_volts *= ratio;
    diode.saturation_amps *=
        exp(((ratio - 1) * GAP_VOLTS / diode.thermal_volts + EXPONENT * log(ratio)) / diode.emission);
    return diode;
}

const char *curve_name(CurveId curve) {
    return curve == CURVE_PAIR ? "pair" : "shaper";
}

/* Wright's omega: the w with w + ln w = x, by the fourth-order iteration of Fritsch, Shafer and Crowley
 * (1973). */
static double omega(double x) {
    if (x < -20)
        return exp(x);
    double w = x < 1 ? exp(x) / (1 + exp(x)) : x - log(x);
    for (int iteration = 0; iteration < 2; iteration++) {
        const double miss = x - w - log(w), q = (1 + w) * (1 + w + 2 * miss / 3);
        w *= 1 + miss / (1 + w) * (q - miss / 2) / (q - miss);
    }
    return w;
}

typedef struct {
    double amps;
    double by_output, by_feed, by_rail; /* derivatives; by the logarithm for the resistors */
} Conduction;

/* Shockley's diode behind the divider's Thévenin equivalent. */
static Conduction conduct(const Diode *diode, Branch branch, double supply, double volts) {
    const double share = 1 / (1 + branch.feed_ohms / branch.rail_ohms);
    const double open_volts = share * volts - (1 - share) * supply, divider = share * branch.feed_ohms;
    const double ohms = divider + diode->series_ohms, scale = diode->emission * diode->thermal_volts;
    if (open_volts < -10 * scale)
        return (Conduction){.amps = -diode->saturation_amps};
    const double drop = diode->saturation_amps * ohms / scale;
    const double w = omega(log(drop) + drop + open_volts / scale);
    const double amps = w * scale / ohms - diode->saturation_amps, siemens = w / (1 + w) / ohms;
    const double shift = share * (1 - share) * (volts + supply);
    return (Conduction){amps, siemens * share, siemens * (-shift - amps * divider * share),
                        siemens * (shift - amps * divider * (1 - share))};
}

double branch_amps(const Diode *diode, Branch branch, double supply, double volts, double *siemens) {
    const Conduction found = conduct(diode, branch, supply, volts);
    *siemens = found.by_output;
    return found.amps;
}

/* `by_value` may be NULL. */
static double feedback_amps(const Shaper *shaper, double volts, double *siemens, double *by_value) {
    double amps = volts / shaper->feedback_ohms;
    *siemens = 1 / shaper->feedback_ohms;
    for (size_t k = 0; k < shaper->branch_count; k++) {
        const Conduction upper = conduct(&shaper->diode, shaper->branches[k], shaper->supply, volts);
        const Conduction lower = conduct(&shaper->diode, shaper->branches[k], shaper->supply, -volts);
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

double shaper_drift(const Shaper *shaper) {
    static const double DEGREES = 5;
    Shaper warm = *shaper, cold = *shaper;
    double largest = 0;
    warm.diode = shaper_diode_at(DESIGN_CELSIUS + DEGREES),
    cold.diode = shaper_diode_at(DESIGN_CELSIUS - DEGREES);
    for (int halvings = 0; halvings < 16; halvings++) {
        const double amps = ldexp(shaper->amps_per_unit * shaper->range, -halvings);
        largest = fmax(largest, fabs(shaper_output(&warm, amps, 0) - shaper_output(&cold, amps, 0)));
    }
    return largest / (2 * DEGREES * shaper->volts_per_unit);
}

double shaper_load_amps(const Shaper *shaper) {
    double amps = shaper->amps_per_unit * shaper->range;
    for (size_t k = 0; k < shaper->branch_count; k++)
        amps += 2 * shaper->volts_per_unit / (shaper->branches[k].feed_ohms + shaper->branches[k].rail_ohms);
    return amps;
}
