#include "base/number.h"
#include "circuit/real.h"

#include <math.h>

static const double MOST_OHMS =
    22e6; /* the largest common resistor; a breadboard's leakage competes above it */
static const double MOST_FARADS = 47e-6;  /* the largest common capacitor that is not polarised */
static const double LEAST_FARADS = 1e-10; /* a breadboard adds a few pF */
static const double POOR_SHAPER = 0.015;

static void warn_of_weights(const Circuit *circuit, const Monitor *monitor) {
    size_t count = 0, worst_i = 0, worst_j = 0;
    double weakest = INFINITY;
    for (size_t i = 0; i < circuit->n; i++) {
        const WeightRow row = weights_row(&circuit->array, i);
        for (size_t k = 0; k < row.count; k++) {
            const double siemens = fabs(row.values[k]);
            count += siemens > 0 && siemens * MOST_OHMS < 1 - 1e-9;
            if (siemens > 0 && siemens < weakest)
                weakest = siemens, worst_i = i, worst_j = weight_column(row, k);
        }
    }
    if (count)
        monitor_warn(
            monitor,
            "Rw%zu_%zu is %s, the largest of %zu weight resistor%s above %s; set the smallest weights "
            "to 0, or narrow their range",
            worst_i + 1, worst_j + 1, number_with_unit(1 / weakest, "\u03A9").text, count, text_plural(count),
            number_with_unit(MOST_OHMS, "\u03A9").text);
}

/* The neuron with the greatest or least such value. */
static size_t extreme(const Circuit *circuit, ValueId id, double sign) {
    size_t found = 0;
    for (size_t i = 1; i < circuit->n; i++)
        if (isnan(circuit->cells[found].values[id]) ||
            sign * circuit->cells[i].values[id] > sign * circuit->cells[found].values[id])
            found = i;
    return found;
}

void practical_warn(const Circuit *circuit, const Monitor *monitor) {
    const struct {
        ValueId id;
        double sign, bound;
        const char *name, *unit, *remedy;
    } rules[] = {
        {VALUE_CAPACITOR, 1, MOST_FARADS, "C", "F",
         "lower --tau, which may need a faster op-amp or a lower --gain"},
        {VALUE_CAPACITOR, -1, LEAST_FARADS, "C", "F", "raise --tau"},
        {VALUE_BIAS, 1, MOST_OHMS, "Rb", "\u03A9", "set so small a bias to 0"},
        {VALUE_LEAK, 1, MOST_OHMS, "Rl", "\u03A9",
         "lower --resistance, or choose an op-amp that gives more current"},
        {VALUE_FEEDBACK, 1, MOST_OHMS, "Rf", "\u03A9", "lower --gain, or scale the weights down"},
        {VALUE_INPUT, 1, MOST_OHMS, "Ri", "\u03A9", "bring the neurons' total weights nearer to one another"},
    };
    warn_of_weights(circuit, monitor);
    for (size_t k = 0; k < sizeof rules / sizeof rules[0]; k++) {
        const size_t i = extreme(circuit, rules[k].id, rules[k].sign);
        const double value = circuit->cells[i].values[rules[k].id];
        if (rules[k].sign * value > rules[k].sign * rules[k].bound)
            monitor_warn(monitor, "%s%zu is %s, which is impractical; %s", rules[k].name, i + 1,
                         number_with_unit(value, rules[k].unit).text, rules[k].remedy);
    }
    if (circuit->shaper.error > POOR_SHAPER)
        monitor_warn(monitor,
                     "the shaper is off by up to %.2g for |u| up to %.3g; try more --breakpoints, a finer "
                     "--series or a higher --supply",
                     circuit->shaper.error, circuit->shaper.range);
}
