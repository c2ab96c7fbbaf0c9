#include "verify/first_break.h"

#include "verify/causes.h"

#include <math.h>
#include <stdlib.h>

/* The sum of squares that is left when this cause alone is fitted. */
static double left_by(const Regression *regression, size_t cause, double *amount) {
    double along = 0, length = 1e-300, squares = 0;
    for (size_t row = 0; row < regression->rows; row++) {
        const double residual = regression_residual(regression, row, regression->intended);
        double effect = 0;
        for (size_t k = cause < regression->terms ? cause : 0;
             k < (cause < regression->terms ? cause + 1 : regression->terms); k++)
            effect += regression->matrix[row * regression->terms + k] * cause_direction(regression, cause, k);
        along += effect * residual, length += effect * effect, squares += residual * residual;
    }
    *amount = along / length;
    return fmax(0, squares - along * along / length) + 0.01 * squares;
}

static void name_candidates(const Network *network, const Regression *regression, double time, Fault *fault) {
    double least = INFINITY, amount;
    size_t count = 0, used = (size_t)snprintf(fault->remark, sizeof fault->remark,
                                              "at t = %.3g; the data fits a wrong", time);
    for (size_t cause = 0; cause <= regression->terms; cause++)
        least = fmin(least, left_by(regression, cause, &amount));
    for (size_t cause = 0; cause <= regression->terms; cause++) {
        if (left_by(regression, cause, &amount) > 3 * least || ++count > 5)
            continue;
        const Fault candidate = cause_fault(network, fault->neuron - 1, regression, cause, amount);
        used += (size_t)snprintf(fault->remark + used, sizeof fault->remark - used,
                                 candidate.source ? "%s %s from neuron %zu" : "%s %s", count > 1 ? " or" : "",
                                 fault_kinds[candidate.kind].name, candidate.source);
    }
    snprintf(fault->remark + used, sizeof fault->remark - used, "%s",
             count > 5   ? " or more, and cannot tell them apart"
             : count > 1 ? ", and cannot tell them apart"
                         : " best, but one run cannot rule out several faults");
}

bool first_break_find(const Windows *windows, double threshold, Faults *faults, Error *error) {
    Fault first = {FAULT_EQUATION, .intended = NAN, .measured = NAN};
    double first_time = INFINITY, largest = 0;
    for (size_t turn = 0; turn < 2 * windows->network->n;
         turn++) { /* the first round only finds the largest residual */
        const size_t i = turn < windows->network->n ? turn : turn - windows->network->n;
        Regression regression;
        if (!windows_regression(windows, i, &regression, error))
            return false;
        for (size_t row = 0; row < regression.rows; row++) {
            const double size = fabs(regression_residual(&regression, row, regression.intended)),
                         time = regression.times[row];
            largest = fmax(largest, size);
            if (turn != i && size > fmax(threshold, largest / 2) &&
                (time < first_time || (time == first_time && size > first.evidence))) {
                first.neuron = i + 1, first.evidence = size, first_time = time;
                name_candidates(windows->network, &regression, time, &first);
            }
        }
        free(regression.matrix);
    }
    return !first.neuron || faults_add(faults, first, error);
}
