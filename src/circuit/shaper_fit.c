/* Fits the shaper by Levenberg-Marquardt on the logarithms of its values, then rounds them one branch at a
 * time, so that the branches still free can make up for it. */
#include "base/linalg.h"
#include "base/memory.h"
#include "base/number.h"
#include "circuit/shaper.h"

#include <math.h>

enum { POINTS = 48, CHECK_POINTS = 300, MAX_VALUES = 1 + 2 * MAX_BRANCHES, AUTOMATIC_BRANCHES = 6 };

static const double GOOD_ERROR = 0.006, FINE_ERROR = 0.0015;
/* Resistors stay below the first, unless the second allows a clearly better fit. */
static const double HANDY_OHMS = 2.2e6, MOST_OHMS = 2e7;

static const double LEAST_PAIR_OHMS = 10;

/* The input current at the end of the range. Less makes the feedback resistor large and slow; more needs
 * feed resistors too small for the op-amp. */
static const double FULL_SCALE_AMPS = 150e-6;

typedef struct {
    const ShaperRequest *request;
    Transfer bipolar;
    double most_ohms;
    double u[POINTS], target[POINTS], weight[POINTS];
    double volts[POINTS]; /* at the last evaluation */
} ShaperFit;

/* Spaced evenly in g over the first two thirds, then evenly in ln u, to cover a long flat tail too. */
static double point_at(const Transfer *bipolar, double range, double fraction) {
    const double top = fmin(0.95, 0.9 * transfer_output(bipolar, range));
    const double knee = transfer_input(bipolar, top);
    return fraction < 2.0 / 3 ? transfer_input(bipolar, 1.5 * fraction * top)
                              : knee * pow(range / knee, 3 * fraction - 2);
}

/* The sum of fourth powers comes near the least maximum, and stays smooth. */
static double cost_of(ShaperFit *fit, const Shaper *shaper) {
    double cost = 0;
    for (size_t p = 0; p < POINTS; p++) {
        fit->volts[p] = shaper_output(shaper, shaper->amps_per_unit * fit->u[p], fit->volts[p]);
        cost += pow(fit->weight[p] * (fit->volts[p] / shaper->volts_per_unit - fit->target[p]), 4);
    }
    return cost;
}

static Branch bounded(const ShaperFit *fit, double feed_ohms, double ratio) {
    feed_ohms = fmax(fit->request->least_ohms, fmin(fit->most_ohms / fmax(ratio, 1), feed_ohms));
    return (Branch){feed_ohms, fmin(fit->most_ohms, feed_ohms * ratio)};
}

static bool is_pair(const ShaperFit *fit) {
    return fit->request->curve == CURVE_PAIR;
}

/* A step changes the input current, and for each branch its feed resistor and its divider's ratio. A pair has
 * no divider, and changes the volts for V = 1. */
static void move(const ShaperFit *fit, size_t free_branches, const double *step, Shaper *shaper) {
    shaper->amps_per_unit *= exp(fmax(-0.5, fmin(0.5, step[0])));
    for (size_t k = 0; k < free_branches; k++) {
        Branch *branch = &shaper->branches[k];
        const double feed = branch->feed_ohms * exp(fmax(-1, fmin(1, step[1 + 2 * k])));
        const double factor = exp(fmax(-0.3, fmin(0.3, step[2 + 2 * k])));
        if (is_pair(fit)) {
            branch->feed_ohms = fmax(LEAST_PAIR_OHMS, feed);
            shaper->volts_per_unit = fmin(fit->request->volts_per_unit, shaper->volts_per_unit * factor);
        } else {
            *branch = bounded(fit, feed, branch->rail_ohms / branch->feed_ohms * factor);
        }
    }
}

static bool damped_step(ShaperFit *fit, const Shaper *shaper, size_t count, double damping, double *step,
                        Error *error) {
    double matrix[(POINTS + MAX_VALUES) * MAX_VALUES] = {0}, side[POINTS + MAX_VALUES] = {0}, row[MAX_VALUES];
    const double typical = pow(cost_of(fit, shaper) / POINTS, 0.25) + 1e-12;
    for (size_t p = 0; p < POINTS; p++) {
        const double residual = fit->weight[p] * (fit->volts[p] / shaper->volts_per_unit - fit->target[p]);
        const double emphasis = fabs(residual) / typical;
        shaper_sensitivities(shaper, shaper->amps_per_unit * fit->u[p], fit->volts[p], row);
        for (size_t k = 1; k < count; k += 2)
            row[k] += row[k + 1]; /* the rail resistor moves with the feed */
        if (is_pair(fit))
            row[2] = -fit->volts[p];
        for (size_t k = 0; k < count; k++)
            matrix[p * count + k] = 2 * emphasis * fit->weight[p] * row[k] / shaper->volts_per_unit;
        side[p] = -emphasis * residual;
    }
    for (size_t k = 0; k < count; k++) {
        double pull = 0;
        for (size_t p = 0; p < POINTS; p++)
            pull += matrix[p * count + k] * side[p];
        /* A branch that presses against a bound stays there, and the others work around it. */
        const Branch *branch = &shaper->branches[k / 2];
        const bool held = k % 2 && !is_pair(fit) &&
                          (pull < 0 ? branch->feed_ohms <= fit->request->least_ohms
                                    : fmax(branch->feed_ohms, branch->rail_ohms) > 0.999 * fit->most_ohms);
        matrix[(POINTS + k) * count + k] = held ? 1e3 : k % 2 ? damping / 10 : damping;
    }
    return linalg_least_squares(POINTS + count, count, matrix, side, step, error);
}

/* Only the input current and the first `free_branches` may change. */
static bool optimise(ShaperFit *fit, size_t free_branches, int iterations, Shaper *shaper, Error *error) {
    double cost = cost_of(fit, shaper), damping = 0.5, step[MAX_VALUES];
    for (int iteration = 0; iteration < iterations && damping < 100; iteration++) {
        Shaper trial = *shaper;
        if (!damped_step(fit, shaper, 1 + 2 * free_branches, damping, step, error))
            return false;
        move(fit, free_branches, step, &trial);
        const double before = cost, after = cost_of(fit, &trial);
        if (after < before)
            *shaper = trial, cost = after;
        if (after < before && after > 0.995 * before && damping < 0.1)
            break;
        damping = after < before ? fmax(damping / 2.5, 1e-2) : damping * 3;
    }
    return true;
}

/* From the chords of g between breakpoints that crowd towards the top. */
static void first_guess(const ShaperFit *fit, Shaper *shaper) {
    const double top = fmin(transfer_output(&fit->bipolar, shaper->range), 0.999);
    const double count = (double)shaper->branch_count, volts = shaper->volts_per_unit;
    double siemens = 1 / shaper->feedback_ohms;
    for (size_t k = 0; k < shaper->branch_count; k++) {
        const double low = top * (1 - 0.7 * pow(1 - (double)k / count, 1.5));
        const double high = top * (1 - 0.7 * pow(1 - (double)(k + 1) / count, 1.5));
        const double far =
            k + 1 == shaper->branch_count ? shaper->range : transfer_input(&fit->bipolar, high);
        const double chord =
            shaper->amps_per_unit * (far - transfer_input(&fit->bipolar, low)) / ((high - low) * volts);
        const double feed = 1 / fmax(chord - siemens, 0.05 * siemens);
        shaper->branches[k] = bounded(fit, feed, (shaper->supply + 0.4) / fmax(low * volts - 0.4, 0.1));
        siemens += 1 / shaper->branches[k].feed_ohms;
    }
}

/* A value that the feedback or a later branch has already is one fewer to buy. It wins if its error is at
 * most 5% larger. */
static double preference(const Shaper *shaper, size_t k, double ohms) {
    bool is_used = ohms == shaper->feedback_ohms;
    while (++k < shaper->branch_count)
        is_used |= ohms == shaper->branches[k].feed_ohms || ohms == shaper->branches[k].rail_ohms;
    return is_used ? pow(1.05, -4) : 1;
}

/* The ratio sets the breakpoint and matters most, so nearby pairs of standard values compete. */
static void round_branch(ShaperFit *fit, size_t k, Shaper *shaper) {
    const Series series = fit->request->series;
    const Branch exact = shaper->branches[k];
    const int reach = series_size(series) >= 96 ? 5 : 2;
    Branch best = exact;
    double least = INFINITY;
    for (int places = -reach; places <= reach; places++) {
        const double feed = series_step(series, exact.feed_ohms, places);
        shaper->branches[k] = (Branch){feed, series_round(series, feed * exact.rail_ohms / exact.feed_ohms)};
        const double cost = cost_of(fit, shaper) * preference(shaper, k, feed) *
                            preference(shaper, k, shaper->branches[k].rail_ohms);
        if (cost < least &&
            shaper->branches[k].rail_ohms <= fmax(fit->most_ohms, series_step(series, exact.rail_ohms, -1)))
            least = cost, best = shaper->branches[k];
    }
    shaper->branches[k] = best;
}

double shaper_static_error(const Shaper *shaper, const Transfer *transfer, double amps_per_unit) {
    const Transfer bipolar = transfer_bipolar(transfer, transfer->gain);
    double volts = 0, largest = 0;
    for (int p = 1; p <= CHECK_POINTS; p++) {
        const double u = point_at(&bipolar, shaper->range, (double)p / CHECK_POINTS);
        volts = shaper_output(shaper, amps_per_unit * u, volts);
        largest = fmax(largest, fabs(volts / shaper->volts_per_unit - transfer_output(&bipolar, u)));
    }
    return largest;
}

static bool fit_branches(ShaperFit *fit, size_t count, double full_scale_amps, Shaper *shaper, Error *error) {
    const ShaperRequest *request = fit->request;
    const double volts_at_origin = request->transfer.gain * request->volts_per_unit; /* per unit of u */
    const double feedback =
        fmin(fit->most_ohms, series_round(SERIES_E12, volts_at_origin * request->range / full_scale_amps));
    *shaper = (Shaper){.diode = SHAPER_DIODE,
                       .supply = request->supply,
                       .volts_per_unit = request->volts_per_unit,
                       .range = request->range,
                       .feedback_ohms = series_round(request->series, feedback),
                       .branch_count = count};
    shaper->amps_per_unit = volts_at_origin / shaper->feedback_ohms;
    first_guess(fit, shaper);
    if (!optimise(fit, count, 60, shaper, error))
        return false;
    shaper->error = shaper_static_error(shaper, &request->transfer, shaper->amps_per_unit);
    return true;
}

/* The fewest branches that fit well; more are taken only where they help. */
static bool fit_at_current(ShaperFit *fit, double full_scale_amps, Shaper *shaper, Error *error) {
    const size_t given = fit->request->branch_count, most = given                   ? given
                                                            : fit->request->is_fine ? MAX_BRANCHES
                                                                                    : AUTOMATIC_BRANCHES;
    shaper->error = INFINITY;
    for (size_t count = given ? given : 1;
         count <= most && shaper->error > (fit->request->is_fine ? FINE_ERROR : GOOD_ERROR); count++) {
        Shaper trial;
        if (!fit_branches(fit, count, full_scale_amps, &trial, error))
            return false;
        if (!(trial.error > 0.9 * shaper->error))
            *shaper = trial;
    }
    return true;
}

/* A flat tail wants less current through the feed resistors, a steep start more through the dividers. */
static bool fit_below(ShaperFit *fit, double most_ohms, Shaper *shaper, Error *error) {
    static const double other_currents[] = {2, 0.5, 0.25};
    fit->most_ohms = most_ohms;
    const double amps = fmax(FULL_SCALE_AMPS, fit->request->least_amps);
    if (!fit_at_current(fit, amps, shaper, error))
        return false;
    for (size_t k = 0; k < COUNT_OF(other_currents) && shaper->error > 2 * GOOD_ERROR; k++) {
        Shaper trial;
        if (!fit_at_current(fit, other_currents[k] * amps, &trial, error))
            return false;
        if (trial.error < 0.9 * shaper->error)
            *shaper = trial;
    }
    return true;
}

static bool fit_shaper(ShaperFit *fit, Shaper *shaper, Error *error) {
    const ShaperRequest *request = fit->request;
    const double handy_amps = request->transfer.gain * request->volts_per_unit * request->range / HANDY_OHMS;
    const bool may_be_handy = handy_amps <= 3 * FULL_SCALE_AMPS;
    Shaper other = {.error = INFINITY};
    if (may_be_handy && !fit_below(fit, HANDY_OHMS, &other, error))
        return false;
    if (other.error > 2 * GOOD_ERROR &&
        !fit_below(fit,
                   may_be_handy || handy_amps * HANDY_OHMS <= MOST_OHMS * FULL_SCALE_AMPS ? MOST_OHMS
                                                                                          : INFINITY,
                   shaper, error))
        return false;
    if (other.error <= 2 * GOOD_ERROR || 0.7 * other.error < shaper->error)
        *shaper = other, fit->most_ohms = HANDY_OHMS;
    for (size_t k = shaper->branch_count; request->series != SERIES_EXACT && k-- > 0;) {
        round_branch(fit, k, shaper);
        if (!optimise(fit, k, 10, shaper, error))
            return false;
    }
    return true;
}

/* A smaller feedback resistor works the diodes at a higher voltage, where they drift less and differ less
 * from one another. But their knee is then sharper. So the smallest is taken that fits nearly as well as the
 * best. */
static bool fit_pair(ShaperFit *fit, Shaper *shaper, Error *error) {
    static const double feedbacks[] = {1e6, 470e3, 220e3, 100e3, 47e3, 22e3, 10e3};
    const ShaperRequest *request = fit->request;
    double least = INFINITY;
    for (size_t k = 0; k < COUNT_OF(feedbacks); k++) {
        Shaper trial = {SHAPER_DIODE,
                        request->supply,
                        fmin(0.45, request->volts_per_unit),
                        request->range,
                        .feedback_ohms = series_round(request->series, feedbacks[k]),
                        .branch_count = 1,
                        .branches = {{feedbacks[k] / (10 * fmax(1, request->range)), INFINITY}}};
        trial.amps_per_unit = request->transfer.gain * trial.volts_per_unit / trial.feedback_ohms;
        if (k && trial.amps_per_unit * trial.range > request->volts_per_unit / request->least_ohms / 2)
            break;
        if (!optimise(fit, 1, 60, &trial, error))
            return false;
        trial.error = shaper_static_error(&trial, &request->transfer, trial.amps_per_unit);
        least = fmin(least, trial.error);
        if (!(trial.error > fmax(request->is_fine ? 0 : 1.5 * GOOD_ERROR, 1.1 * least)))
            *shaper = trial;
    }
    shaper->volts_per_unit = number_round_digits(shaper->volts_per_unit, 2);
    shaper->branches[0].feed_ohms = series_round(request->series, shaper->branches[0].feed_ohms);
    return optimise(fit, 0, 10, shaper, error);
}

bool shaper_fit(const ShaperRequest *request, Shaper *shaper, Error *error) {
    ShaperFit fit = {.request = request,
                     .bipolar = transfer_bipolar(&request->transfer, request->transfer.gain)};
    for (size_t p = 0; p < POINTS; p++) {
        fit.u[p] = point_at(&fit.bipolar, request->range, (double)(p + 1) / POINTS);
        fit.target[p] = transfer_output(&fit.bipolar, fit.u[p]);
        /* A state that grows from near 0 turns an error of the slope there into an error of time. */
        fit.weight[p] = fmax(1, 0.6 / fit.target[p]);
    }
    if (!(is_pair(&fit) ? fit_pair : fit_shaper)(&fit, shaper, error))
        return false;
    shaper->error = shaper_static_error(shaper, &request->transfer, shaper->amps_per_unit);
    return true;
}
