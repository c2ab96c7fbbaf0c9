#include "model/network.h"

#include "base/linalg.h"
#include "base/memory.h"
#include "base/text.h"

#include <math.h>

void network_free(Network *network) {
    const void *const arrays[] = {network->resistance,    network->capacitance, network->bias,
                                  network->start,         network->inputs,      network->breaks,
                                  network->transfer.table};
    for (size_t i = 0; network->inputs && i < network->n; i++)
        free(network->inputs[i].corners);
    for (size_t k = 0; k < COUNT_OF(arrays); k++)
        free((void *)arrays[k]);
    *network = (Network){0};
}

void network_free_variant(Network *variant, const Network *original) {
    const bool shares_inputs = variant->inputs == original->inputs;
    network_free(&(Network){.n = variant->n,
                            .start = variant->start == original->start ? NULL : variant->start,
                            .inputs = shares_inputs ? NULL : variant->inputs,
                            .breaks = variant->breaks == original->breaks ? NULL : variant->breaks});
    *variant = (Network){0};
}

Network network_starting_at(const Network *network, const double *start) {
    Network variant = *network;
    variant.start = start;
    return variant;
}

double network_next_break(const Network *network, double time) {
    size_t low = 0, high = network->break_count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (network->breaks[middle] <= time)
            low = middle + 1;
        else
            high = middle;
    }
    return low < network->break_count ? network->breaks[low] : INFINITY;
}

double network_last_break(const Network *network) {
    return network->break_count ? network->breaks[network->break_count - 1] : 0;
}

bool network_is_steady(const Network *network, double from, double to) {
    bool steady =
        !network->noise.count && from >= network->ramp.duration && network_next_break(network, from) >= to;
    for (size_t i = 0; steady && network->inputs && i < network->n; i++)
        steady = waveform_at(&network->inputs[i], from) == waveform_at(&network->inputs[i], to);
    return steady;
}

Transfer network_transfer_at(const Network *network, double time) {
    Transfer transfer = network->transfer;
    if (network->ramp.duration > 0)
        transfer.gain *=
            pow(network->ramp.final_gain / transfer.gain, fmin(1, time / network->ramp.duration));
    return transfer;
}

double network_bias_at(const Network *network, size_t i, double time) {
    return network->bias[i] + (network->inputs ? waveform_at(&network->inputs[i], time) : 0);
}

double network_peak_gain(const Network *network) {
    return fmax(network->transfer.gain, network->ramp.final_gain);
}

void network_outputs(const Network *network, double time, const double *u, double *outputs) {
    const Transfer transfer = network_transfer_at(network, time);
    if (network->curves)
        curves_outputs(network->curves, network->n, transfer.gain / network_peak_gain(network), u, outputs);
    else
        transfer_outputs(&transfer, network->n, u, outputs);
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
    const bool is_one_curve = network->ramp.duration == 0 && !network->curves;
    if (is_one_curve)
        transfer_outputs(&network->transfer, count * n, u, outputs);
    for (size_t k = 0; !is_one_curve && k < count; k++)
        network_outputs(network, times[k], u + k * n, outputs + k * n);
    weights_multiply(network->weights, count, outputs, rates);
    for (size_t k = 0; network->inputs && k < count * n; k++)
        rates[k] += waveform_at(&network->inputs[k % n], times[k / n]);
    for (size_t k = 0; network->lateral && k < count * n; k++)
        rates[k] += linalg_dot(n, network->lateral + k % n * n, u + k / n * n);
    for (size_t k = 0; k < count; k++, u += n, rates += n)
        charge_rates(network, u, rates);
}

double network_drive(const Network *network, size_t i) {
    return network->resistance[i] * (weights_row_load(network->weights, i) + fabs(network->bias[i]) +
                                     (network->inputs ? waveform_peak(&network->inputs[i]) : 0));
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

double network_shortest_time(const Network *network) {
    double shortest = INFINITY;
    for (size_t i = 0; i < network->n; i++)
        shortest = fmin(shortest, network->resistance[i] * network->capacitance[i]);
    return shortest;
}

bool network_has_fast_neurons(const Network *network) {
    static const double WIDE_SPREAD = 1000;
    return WIDE_SPREAD * network_shortest_time(network) < network_slowest_time(network);
}

double network_fastest_rate(const Network *network) {
    double fastest = 0;
    for (size_t i = 0; i < network->n; i++) {
        const double loop = network_peak_gain(network) * network_drive(network, i);
        fastest = fmax(fastest, (1 + loop) / (network->resistance[i] * network->capacitance[i]));
    }
    return fastest;
}

uint64_t network_start_checksum(const Network *network) {
    uint64_t sum = 1;
    for (size_t i = 0; i < network->n; i++) {
        char text[32];
        snprintf(text, sizeof text, "%.5e", network->start[i]);
        sum = 31 * sum + text_hash(span_of(text));
    }
    return sum >> 32;
}
