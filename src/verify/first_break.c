#include "verify/first_break.h"

#include "verify/causes.h"

#include <math.h>
#include <stdlib.h>

/* The sum of squares that is left when this cause alone is fitted. */
static double left_by(const Equations *equations, size_t cause, double *amount) {
    double along = 0, length = 1e-300, squares = 0;
    for (size_t row = 0; row < equations->rows; row++) {
        const double residual = equations_residual(equations, row, equations->intended);
        double effect = 0;
        for (size_t k = cause < equations->terms ? cause : 0;
             k < (cause < equations->terms ? cause + 1 : equations->terms); k++)
            effect += equations->matrix[row * equations->terms + k] * cause_direction(equations, cause, k);
        along += effect * residual, length += effect * effect, squares += residual * residual;
    }
    *amount = along / length;
    return fmax(0, squares - along * along / length) + 0.01 * squares;
}

static void name_candidates(const Network *network, const Equations *equations, double time, Fault *fault) {
    double least = INFINITY, amount;
    size_t count = 0, used = (size_t)snprintf(fault->remark, sizeof fault->remark,
                                              "at t = %.3g; the data fits a wrong", time);
    for (size_t cause = 0; cause <= equations->terms; cause++)
        least = fmin(least, left_by(equations, cause, &amount));
    for (size_t cause = 0; cause <= equations->terms; cause++) {
        if (left_by(equations, cause, &amount) > 3 * least || ++count > 5)
            continue;
        const Fault candidate = cause_fault(network, fault->neuron - 1, equations, cause, amount);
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
        Equations equations;
        if (!windows_equations(windows, i, &equations, error))
            return false;
        for (size_t row = 0; row < equations.rows; row++) {
            const double size = fabs(equations_residual(&equations, row, equations.intended)),
                         time = equations.times[row];
            largest = fmax(largest, size);
            if (turn != i && size > fmax(threshold, largest / 2) &&
                (time < first_time || (time == first_time && size > first.evidence))) {
                first.neuron = i + 1, first.evidence = size, first_time = time;
                name_candidates(windows->network, &equations, time, &first);
            }
        }
        free(equations.matrix);
    }
    return !first.neuron || faults_add(faults, first, error);
}
