#include "model/equilibria.h"

#include "model/trace.h"

#include <math.h>

enum { STARTS = 15, ITERATIONS = 40 };

/* Newton's method. A lone neuron gets a silent, stable partner. */
static bool converge(const Network *network, double time, double u[2], Equilibrium *rest) {
    const double knee = 1 / network_transfer_at(network, time).gain;
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
        double rates[2] = {0}, jacobian[2][2] = {{0, 0}, {0, -1}}, unused[2];
        *rest = (Equilibrium){0};
        network_rates(network, 1, &time, u, rest->outputs, rates);
        for (size_t j = 0; j < network->n && j < 2; j++) {
            double moved[2] = {u[0], u[1]}, changed[2] = {0};
            const double h = 1e-7 * (knee + fabs(u[j]));
            moved[j] += h;
            network_rates(network, 1, &time, moved, unused, changed);
            jacobian[0][j] = (changed[0] - rates[0]) / h;
            jacobian[1][j] = (changed[1] - rates[1]) / h;
        }
        const double determinant = jacobian[0][0] * jacobian[1][1] - jacobian[0][1] * jacobian[1][0];
        const double step[2] = {(jacobian[1][1] * rates[0] - jacobian[0][1] * rates[1]) / determinant,
                                (jacobian[0][0] * rates[1] - jacobian[1][0] * rates[0]) / determinant};
        rest->kind = determinant < 0                       ? REST_SADDLE
                     : jacobian[0][0] + jacobian[1][1] < 0 ? REST_ATTRACTOR
                                                           : REST_REPELLER;
        if (fabs(step[0]) + fabs(step[1]) < 1e-9 * knee)
            return true;
        u[0] -= step[0], u[1] -= step[1];
    }
    return false;
}

size_t equilibria_find(const Network *network, double time, Equilibrium found[MOST_EQUILIBRIA]) {
    const double knee = 1 / network_transfer_at(network, time).gain;
    size_t count = 0;
    for (int start = 0; start < (network->n == 1 ? STARTS : STARTS * STARTS) && count < MOST_EQUILIBRIA;
         start++) {
        const int first = start % STARTS - STARTS / 2,
                  second = network->n == 1 ? 0 : start / STARTS - STARTS / 2;
        double u[2] = {0.3 * knee * sinh(0.7 * first), 0.3 * knee * sinh(0.7 * second)};
        bool is_new = converge(network, time, u, &found[count]);
        for (size_t k = 0; is_new && k < count; k++)
            is_new = largest_difference(2, found[k].outputs, found[count].outputs) > 1e-4;
        count += is_new;
    }
    return count;
}
