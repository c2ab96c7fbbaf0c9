#include "model/network.h"

#include "base/linalg.h"
#include "base/memory.h"

#include <math.h>

bool network_init(Network *network, const char *name, const Weights *weights, Error *error) {
    const size_t n = weights->n;
    *network = (Network){.name = name, .n = n, .weights = weights, .transfer = {SHAPE_ARCTAN, 1.4, false}};
    if (!ALLOCATE(network->resistance, n, error) || !ALLOCATE(network->capacitance, n, error) ||
        !ALLOCATE(network->bias, n, error) || !ALLOCATE(network->start, n, error))
        return false;
    for (size_t i = 0; i < n; i++)
        network->resistance[i] = network->capacitance[i] = 1;
    return true;
}

void network_free(Network *network) {
    free(network->resistance);
    free(network->capacitance);
    free(network->bias);
    free(network->start);
    *network = (Network){0};
}

void network_outputs(const Network *network, double time, const double *u, double *outputs) {
    (void)time;
    transfer_outputs(&network->transfer, network->n, u, outputs);
}

/* From the weights' currents to du/dt, with one division a neuron. */
VECTORISED static void charge_rates(const Network *network, const double *restrict u,
                                    double *restrict rates) {
    const double *resistance = network->resistance, *capacitance = network->capacitance,
                 *bias = network->bias;
    for (size_t i = 0; i < network->n; i++)
        rates[i] = ((rates[i] + bias[i]) * resistance[i] - u[i]) / (resistance[i] * capacitance[i]);
}

void network_rates(const Network *network, size_t count, const double *times, const double *u,
                   double *outputs, double *rates) {
    const size_t n = network->n;
    (void)times;
    transfer_outputs(&network->transfer, count * n, u, outputs);
    weights_multiply(network->weights, count, outputs, rates);
    for (size_t k = 0; k < count; k++, u += n, rates += n)
        charge_rates(network, u, rates);
}

double network_drive(const Network *network, size_t i) {
    return network->resistance[i] * (weights_row_load(network->weights, i) + fabs(network->bias[i]));
}

double network_reach(const Network *network, size_t i) {
    return fmax(network_drive(network, i), fabs(network->start[i]));
}

double network_slowest_time(const Network *network) {
    double slowest = 0;
    for (size_t i = 0; i < network->n; i++)
        slowest = fmax(slowest, network->resistance[i] * network->capacitance[i]);
    return slowest;
}

double network_fastest_rate(const Network *network) {
    double fastest = 0;
    for (size_t i = 0; i < network->n; i++) {
        const double loop = network->transfer.gain * network_drive(network, i);
        fastest = fmax(fastest, (1 + loop) / (network->resistance[i] * network->capacitance[i]));
    }
    return fastest;
}
