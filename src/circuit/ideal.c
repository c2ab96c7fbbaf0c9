#include "circuit/ideal.h"

#include "base/memory.h"
#include "base/number.h"
#include "circuit/standard.h"

#include <math.h>

static const double VOLTS_PER_UNIT = 1;     /* so that a plot of v<i> reads as V */
static const double SLOWEST_SECONDS = 0.01; /* 100 kΩ and 100 nF */
static const double MIDDLE_OHMS = 1e5, LEAST_OHMS = 1e3, MOST_OHMS = 1e6;
static const double HEADROOM = 1.2; /* leaves a sixth of a passive node's conductance to the leak */

/* Neurons whose loads lie within this ratio share one scale, so that equal weights are equal resistors. */
static const double SHARED_RATIO = 30;

typedef struct {
    double shrink; /* the least that will do */
    Spread spread;
} Need;

static Need need_of(const Network *network, size_t i) {
    const double reach = fmax(HEADROOM * network_drive(network, i), fabs(network->start[i]) / 10);
    return (Need){fmax(reach, 0.1 / network->transfer.gain), scale_spread(network, i)};
}

/* Centres the resistors on MIDDLE_OHMS. R itself is the smallest, since k exceeds every R_i |T_ij|. */
static NeuronScale scale_for(Need need) {
    const double shrink = number_round_up_125(need.shrink);
    const double ratio = need.spread.greatest > 0 ? shrink / need.spread.least : 1;
    return (NeuronScale){shrink,
                         fmin(MOST_OHMS, fmax(LEAST_OHMS, number_nearest_decade(MIDDLE_OHMS / sqrt(ratio))))};
}

static void set_amplifier(const Transfer *transfer, Cell *cell) {
    const double stretch = transfer->shape == SHAPE_ARCTAN ? M_PI_2 : 1;
    cell->values[VALUE_SLOPE] = stretch * transfer->gain / cell->state_volts;
    cell->values[VALUE_HEIGHT] = VOLTS_PER_UNIT * transfer_swing(transfer) / stretch;
}

bool ideal_design(const Network *network, Circuit *circuit, Error *error) {
    Need *needs, all = {0, {INFINITY, 0}};
    double least_shrink = INFINITY;
    if (!ALLOCATE(needs, network->n, error))
        return false;
    for (size_t i = 0; i < network->n; i++) {
        needs[i] = need_of(network, i);
        all.shrink = fmax(all.shrink, needs[i].shrink);
        all.spread = (Spread){fmin(all.spread.least, needs[i].spread.least),
                              fmax(all.spread.greatest, needs[i].spread.greatest)};
        least_shrink = fmin(least_shrink, needs[i].shrink);
    }
    circuit->volts_per_unit = VOLTS_PER_UNIT;
    if (circuit->seconds_per_unit == 0)
        circuit->seconds_per_unit = scale_default_time(network, SLOWEST_SECONDS);
    const bool alike = all.shrink <= SHARED_RATIO * least_shrink;
    for (size_t i = 0; i < network->n;) {
        const Group group = standard_group(network, i, alike);
        NeuronScale scale = scale_for(alike ? all : needs[i]);
        if (scale_is_given_in_ohms(network, i))
            scale.ohms = network->resistance[i];
        scale = standard_scale(network, group, scale, 0, circuit);
        for (; i < group.last; i++) {
            standard_apply(network, i, scale, circuit);
            set_amplifier(&network->transfer, &circuit->cells[i]);
        }
    }
    free(needs);
    return true;
}
