#include "diagnosis/first_break.h"

#include "diagnosis/causes.h"

#include <math.h>
#include <stdlib.h>

/* A break is a residual of at least this share of the largest in any neuron. Smaller ones that come earlier
 * are taken for the parts' tolerances. */
static const double BREAK_SHARE = 0.5;

/* This share of the squared residual counts as left by every cause. Causes that all fit nearly perfectly then
 * rank as equals, and not by their rounding errors. */
static const double NEVER_EXPLAINED = 0.01;

/* One run is weak evidence, so a cause is named unless it leaves this many times as much as the best. */
static const double CLEARLY_WORSE = 3;

enum { MOST_CANDIDATES = 5 }; /* that the remark has room for */

/* The sum of squares that is left when this cause alone is fitted. With r the rows' residuals, and e the
 * effect of the cause's direction on them,
 *
 *     left = r.r - (e.r)^2 / e.e
 */
static double left_by(const Regression *regression, Cause cause) {
    const size_t first = cause.scales ? 0 : cause.term, end = cause.scales ? regression->terms : first + 1;
    double along = 0, length = TINY_DIVISOR, squares = 0;
    for (size_t row = 0; row < regression->rows; row++) {
        const double residual = regression_residual(regression, row, regression->intended);
        double effect = 0;
        for (size_t k = first; k < end; k++)
            effect += regression->matrix[row * regression->terms + k] * cause_direction(regression, cause, k);
        along += effect * residual, length += effect * effect, squares += residual * residual;
    }
    return fmax(0, squares - along * along / length) + NEVER_EXPLAINED * squares;
}

/* Here u is read from the outputs by the intended transfer, so the gain is taken as given. */
static bool is_candidate(Cause cause) {
    return cause.kind != FAULT_GAIN;
}

static void name_candidates(const Regression *regression, double time, Fault *fault) {
    double least = INFINITY;
    size_t count = 0, used = (size_t)snprintf(
                          fault->remark, sizeof fault->remark,
                          "its equation is the first to break, at t = %.3g; the data fits a wrong", time);
    for (size_t k = 0; k < cause_count(regression); k++)
        if (is_candidate(cause_at(regression, k)))
            least = fmin(least, left_by(regression, cause_at(regression, k)));
    for (size_t k = 0; k < cause_count(regression); k++) {
        const Cause cause = cause_at(regression, k);
        if (!is_candidate(cause) || left_by(regression, cause) > CLEARLY_WORSE * least ||
            ++count > MOST_CANDIDATES)
            continue;
        used += (size_t)snprintf(fault->remark + used, sizeof fault->remark - used,
                                 cause.kind == FAULT_WEIGHT ? "%s %s from neuron %zu" : "%s %s",
                                 count > 1 ? " or" : "", fault_kinds[cause.kind].name, cause.term + 1);
    }
    snprintf(fault->remark + used, sizeof fault->remark - used, "%s",
             count > MOST_CANDIDATES ? " or more, and cannot tell them apart"
             : count > 1             ? ", and cannot tell them apart"
                                     : " best, but one run cannot rule out several faults");
}

static double residual_size(const Regression *regression, size_t row) {
    return fabs(regression_residual(regression, row, regression->intended));
}

static bool find_largest_residual(const Windows *windows, double *largest, Error *error) {
    *largest = 0;
    for (size_t i = 0; i < windows->network->n; i++) {
        Regression regression;
        if (!windows_regression(windows, i, &regression, error))
            return false;
        for (size_t row = 0; row < regression.rows; row++)
            *largest = fmax(*largest, residual_size(&regression, row));
        free(regression.matrix);
    }
    return true;
}

bool first_break_find(const Windows *windows, double threshold, Faults *faults, Error *error) {
    Fault first = {FAULT_EQUATION, .intended = NAN, .measured = NAN};
    double first_time = INFINITY, largest;
    if (!find_largest_residual(windows, &largest, error))
        return false;
    for (size_t i = 0; i < windows->network->n; i++) {
        Regression regression;
        if (!windows_regression(windows, i, &regression, error))
            return false;
        for (size_t row = 0; row < regression.rows; row++) {
            const double size = residual_size(&regression, row), time = regression.times[row];
            if (size > fmax(threshold, BREAK_SHARE * largest) &&
                (time < first_time || (time == first_time && size > first.evidence))) {
                first.neuron = i + 1, first.evidence = size, first_time = time;
                name_candidates(&regression, time, &first);
            }
        }
        free(regression.matrix);
    }
    return !first.neuron || faults_add(faults, first, error);
}
