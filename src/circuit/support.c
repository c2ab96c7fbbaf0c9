#include "circuit/support.h"

#include "netlist/part.h"

#include <math.h>

/* A breadboard and the op-amp put about 15 pF on an inverting input. With 10 pF across the feedback, that
 * costs at most 25° of phase, whatever the resistor. That matters in the shaper, whose diodes take every
 * resistance in turn. */
double support_compensation(const Circuit *circuit) {
    return circuit->spec.opamp.without_compensation ? NAN : COMPENSATION_FARADS;
}

/* The pair of standard values, with a lower one from 10 kΩ to 100 kΩ, that comes nearest to the ratio. */
static Divider divider_for(Series series, double share) {
    static const double LEAST_OHMS = 1e4;
    const double ratio = 1 / share - 1;
    Divider best = {ratio * LEAST_OHMS, LEAST_OHMS};
    double least_miss = INFINITY;
    for (int place = 0; place < series_size(series); place++) {
        const double lower = series_step(series, LEAST_OHMS, place),
                     upper = series_round(series, ratio * lower);
        const double miss = fabs(upper / (ratio * lower) - 1);
        if (miss < least_miss - 1e-9)
            least_miss = miss, best = (Divider){upper, lower};
    }
    return best;
}

/* A user's templates keep the sources that they name. */
void support_design_references(Circuit *circuit, double most_amps) {
    const CircuitSpec *spec = &circuit->spec;
    for (size_t negative = 0; !spec->templates && negative < 2; negative++) {
        const double volts = negative ? -circuit->volts_per_unit : circuit->volts_per_unit;
        double siemens = 0;
        for (size_t i = 0; i < circuit->n; i++) {
            const double *values = netlist_row(&circuit->netlist, i);
            siemens += values[VALUE_REFERENCE] * volts > 0 ? 1 / values[VALUE_BIAS] : 0;
        }
        const bool is_needed = siemens > 0 || (circuit->transfer.unipolar && !negative);
        if (is_needed && 2 * fabs(volts) * siemens <= most_amps &&
            opamp_takes_input(&spec->opamp, spec->supply, volts))
            circuit->references[negative] = divider_for(spec->series, fabs(volts) / spec->supply);
    }
}

static size_t count_opamps(Part part) {
    size_t count = 0;
    while (part_next(&part))
        count += part_is_chosen_opamp(&part);
    return count;
}

size_t support_count_packages(const Circuit *circuit) {
    const size_t size = circuit->spec.opamp.ratings.per_package ? circuit->spec.opamp.ratings.per_package : 1;
    size_t count = count_opamps(parts_of(&circuit->netlist, BLOCK_COMMON, 0));
    for (size_t i = 0; i < circuit->n; i++)
        count += count_opamps(parts_of(&circuit->netlist, BLOCK_CELL, i));
    return (count + size - 1) / size;
}

double support_idle_watts(const Circuit *circuit) {
    static const double MID_RAIL_OHMS = 2e4; /* of real-mid-rail.cir */
    const CircuitSpec *spec = &circuit->spec;
    const double across = 2 * spec->supply;
    double watts = (double)count_opamps(parts_of(&circuit->netlist, BLOCK_COMMON, 0)) * across *
                   spec->opamp.figures[OPAMP_SUPPLY_CURRENT];
    for (const Divider *divider = circuit->references; divider < circuit->references + 2; divider++)
        watts += divider->upper_ohms > 0
                     ? spec->supply * spec->supply / (divider->upper_ohms + divider->lower_ohms)
                     : 0;
    return watts + (spec->single_supply ? across * across / MID_RAIL_OHMS : 0);
}
