/* The diode shaper: an inverting amplifier whose feedback resistor is shunted by biased diodes.
 *
 * Its input is a current, and its output v is the voltage at which the feedback carries that current:
 *     i(v) = v/feedback + sum over the branches of [d(v) - d(-v)]
 * where d is the current of a diode behind a divider from the output (feed) to the far rail (rail).
 *
 * A pair is a shaper with one branch and no rail resistor. Its two diodes share their feed.
 */
#pragma once

#include "base/error.h"
#include "model/transfer.h"
#include "netlist/series.h"

enum { MAX_BRANCHES = 8 };

static const double DESIGN_CELSIUS = 27; /* SPICE's own */

typedef struct {
    double saturation_amps, emission, series_ohms, farads;
    double thermal_volts;
} Diode;

/* The diode of the fit and of the deck, at DESIGN_CELSIUS. */
extern const Diode SHAPER_DIODE;

Diode shaper_diode_at(double celsius);

/* "shaper" or "pair". */
const char *curve_name(CurveId curve);

typedef struct {
    double feed_ohms, rail_ohms;
} Branch;

typedef struct {
    Diode diode;
    double supply, volts_per_unit;
    double range;         /* it is fitted for |u| up to this */
    double amps_per_unit; /* the input current for u = 1 */
    double feedback_ohms;
    size_t branch_count; /* on each side */
    Branch branches[MAX_BRANCHES];
    double error; /* the largest within the range, in units of the bipolar g */
} Shaper;

/* d(volts), and its derivative. `supply` is the distance to the divider's rail. */
double branch_amps(const Diode *diode, Branch branch, double supply, double volts, double *siemens);

/* The output in volts. `guess` only speeds it up. */
double shaper_output(const Shaper *shaper, double amps, double guess);

/* d(output)/d(ln value) for the input current, then each branch's feed and rail: [1 + 2 branch_count]. */
void shaper_sensitivities(const Shaper *shaper, double amps, double volts, double *derivatives);

/* The most that the bipolar g changes within the range, for each degree. */
double shaper_drift(const Shaper *shaper);

/* What the dividers and the feedback draw from the op-amp at full output. */
double shaper_load_amps(const Shaper *shaper);

typedef struct {
    Transfer transfer;
    double supply, volts_per_unit, range;
    double least_ohms; /* of a feed resistor, for the op-amp's sake */
    Series series;
    size_t branch_count; /* 0: the fewest that fit well */
    double least_amps;   /* at the end of the range, to outweigh the op-amp's bias current */
    bool is_fine;        /* it may take more branches for a closer fit */
    CurveId curve;       /* a pair chooses its own volts_per_unit, up to the one that is asked for */
} ShaperRequest;

/* shaper_fit.c */
bool shaper_fit(const ShaperRequest *request, Shaper *shaper, Error *error);

/* The largest error of the bipolar g within the range, when u = 1 brings this input current. */
double shaper_static_error(const Shaper *shaper, const Transfer *transfer, double amps_per_unit);
