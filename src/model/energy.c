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

/* One neuron's integral, which is even about the centre of the range. */
typedef struct {
    const Transfer *transfer;
    double centre;
    double reach; /* in u */
    double edge;  /* g(reach) - centre */
} Well;

static Well well_of(const Transfer *transfer, double reach) {
    const double centre = transfer_centre(transfer);
    return (Well){transfer, centre, reach, transfer_output(transfer, reach) - centre};
}

static double well_height(const Well *well, double distance) {
    const double inside = fmin(distance, well->edge);
    return transfer_integral(well->transfer, well->centre + inside) + well->reach * (distance - inside);
}

static double well_slope(const Well *well, double distance) {
    return distance < well->edge ? fmin(transfer_input(well->transfer, well->centre + distance), well->reach)
                                 : well->reach;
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
        const double offset = v[i] - well.centre, distance = fabs(offset);
        const double height = well_height(&well, distance), resistance = network->resistance[i],
                     bias = network_bias_at(network, i, time);
        value += height / resistance - (energy->field[i] / 2 + bias) * v[i];
        if (margin > 0) {
            const double slope = well_slope(&well, distance);
            first_order += margin * fabs(copysign(slope, offset) / resistance - energy->field[i] - bias);
            curvature += (well_height(&well, distance + margin) - height - slope * margin) / resistance;
        }
    }
    /* The integral is convex, so its curvature can only raise E. The weights' can go either way. */
    const double either_way = first_order + margin * margin * coupling / 2;
    return (EnergyBand){value, value - either_way, value + either_way + fmax(curvature, 0)};
}
