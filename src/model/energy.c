#include "model/energy.h"

#include "base/memory.h"

#include <math.h>

bool energy_init(Energy *energy, const Network *network, Error *error) {
    *energy = (Energy){.network = network};
    if (!ALLOCATE(energy->reach, network->n, error) || !ALLOCATE(energy->field, network->n, error))
        return false;
    for (size_t i = 0; i < network->n; i++)
        energy->reach[i] = network_reach(network, i);
    return true;
}

void energy_free(Energy *energy) {
    free(energy->reach);
    free(energy->field);
    *energy = (Energy){0};
}

void energy_lift_reach(Energy *energy) {
    for (size_t i = 0; i < energy->network->n; i++)
        energy->reach[i] = 1e15 / energy->network->transfer.gain;
}

/* One neuron's integral, between the outputs that it can reach. */
typedef struct {
    const Transfer *transfer;
    double reach; /* in u */
    double low, high;
} Well;

static Well well_of(const Transfer *transfer, double reach) {
    const double high = transfer_output(transfer, reach);
    return (Well){transfer, reach,
                  transfer->table ? transfer_output(transfer, -reach) : 2 * transfer_centre(transfer) - high,
                  high};
}

static double well_height(const Well *well, double v) {
    const double inside = fmax(well->low, fmin(v, well->high));
    return transfer_integral(well->transfer, inside) + well->reach * fabs(v - inside);
}

static double well_slope(const Well *well, double v) {
    return v <= well->low    ? -well->reach
           : v >= well->high ? well->reach
                             : fmax(-well->reach, fmin(transfer_input(well->transfer, v), well->reach));
}

/* How far it rises above its tangent within the margin. An odd shape bends most on the side away from its
 * centre. */
static double well_bend(const Well *well, double v, double height, double slope, double margin) {
    const double step = copysign(margin, slope),
                 outward = well_height(well, v + step) - height - slope * step;
    return well->transfer->table ? fmax(outward, well_height(well, v - step) - height + slope * step)
                                 : outward;
}

/* The noise shakes the state about in the landscape, and is no part of it. */
static double bias_without_noise(const Network *network, size_t i, double time) {
    const double resistance = network->resistance[i];
    return network_bias_at(network, i, time) -
           (network->noise.is_stored
                ? noise_at(&network->noise, i, resistance * network->capacitance[i], time) / resistance
                : 0);
}

double energy_at(Energy *energy, double time, const double *v) {
    return energy_band(energy, time, v, 0, 0).value;
}

EnergyBand energy_band(Energy *energy, double time, const double *v, double margin, double coupling) {
    const Network *network = energy->network;
    const Transfer transfer = network_transfer_at(network, time);
    weights_multiply(network->weights, 1, v, energy->field);
    double value = 0, first_order = 0, curvature = 0;
    for (size_t i = 0; i < network->n; i++) {
        const Well well = well_of(&transfer, energy->reach[i]);
        const double height = well_height(&well, v[i]), resistance = network->resistance[i],
                     bias = bias_without_noise(network, i, time);
        value += height / resistance - (energy->field[i] / 2 + bias) * v[i];
        if (margin > 0) {
            const double slope = well_slope(&well, v[i]);
            first_order += margin * fabs(slope / resistance - energy->field[i] - bias);
            curvature += well_bend(&well, v[i], height, slope, margin) / resistance;
        }
    }
    /* The integral is convex, so its curvature can only raise E. The weights' can go either way. */
    const double either_way = first_order + margin * margin * coupling / 2;
    return (EnergyBand){value, value - either_way, value + either_way + fmax(curvature, 0)};
}
