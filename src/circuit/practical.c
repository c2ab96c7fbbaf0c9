#include "circuit/practical.h"

#include "base/memory.h"
#include "netlist/part.h"

#include <math.h>

static const double MOST_OHMS =
    22e6; /* the largest common resistor; a breadboard's leakage competes above it */
static const double MOST_FARADS = 47e-6;  /* the largest common capacitor that is not polarised */
static const double LEAST_FARADS = 1e-10; /* a breadboard adds a few pF */
static const double POOR_SHAPER = 0.015;
static const double HARMFUL_BIAS_DROP = 0.03; /* of the volts for V = 1 */

static void warn_of_weights(const Circuit *circuit, const Monitor *monitor) {
    size_t count = 0, worst_i = 0, worst_j = 0;
    double weakest = INFINITY;
    for (size_t i = 0; i < circuit->n && !circuit->netlist.crossbar.n; i++) {
        const WeightRow row = weights_row(&circuit->netlist.array, i);
        for (size_t k = 0; k < row.count; k++) {
            const double siemens = fabs(row.values[k]);
            count += siemens > 0 && siemens * MOST_OHMS < 1 - 1e-9;
            if (siemens > 0 && siemens < weakest)
                weakest = siemens, worst_i = i, worst_j = weight_column(row, k);
        }
    }
    Part part;
    if (count && part_with_role(&circuit->netlist, ROLE_WEIGHT, worst_i, worst_j, &part))
        monitor_warn(monitor,
                     "%s is %s, the largest of %zu weight resistor%s above %s; set the smallest weights to "
                     "0, or narrow their range",
                     part_name(&part).text, number_with_unit(1 / weakest, "\u03A9").text, count,
                     text_plural(count), number_with_unit(MOST_OHMS, "\u03A9").text);
}

/* The part with that role whose value is the greatest, or with a `sign` of -1 the least. */
static bool find_extreme(const Netlist *netlist, Role role, double sign, Part *found) {
    Part part;
    double most = -INFINITY;
    if (!part_with_role(netlist, role, 0, 0, &part))
        return false;
    for (; part.neuron < netlist->n; part.neuron++)
        if (sign * part_value(&part) > most)
            most = sign * part_value(&part), *found = part;
    return isfinite(most);
}

static void warn_of_bias_current(const Circuit *circuit, const Monitor *monitor) {
    const OpAmp *opamp = &circuit->spec.opamp;
    const double amps = fabs(opamp->figures[OPAMP_BIAS_CURRENT]);
    Part part;
    if (find_extreme(&circuit->netlist, ROLE_LEAK, 1, &part) &&
        amps * part_value(&part) > HARMFUL_BIAS_DROP * circuit->volts_per_unit)
        monitor_warn(
            monitor,
            "the %s draws %s at each input, which drops %s in %s; choose an op-amp with less bias current",
            opamp->name, number_with_unit(number_round_digits(amps, 2), "A").text,
            number_with_unit(number_round_digits(amps * part_value(&part), 2), "V").text,
            part_name(&part).text);
}

void practical_warn(const Circuit *circuit, const Monitor *monitor) {
    const struct {
        Role role;
        double sign, bound;
        const char *unit, *remedy;
    } rules[] = {
        {ROLE_CAPACITOR, 1, MOST_FARADS, "F",
         "lower --tau, which may need a faster op-amp or a lower --gain"},
        {ROLE_CAPACITOR, -1, LEAST_FARADS, "F", "raise --tau"},
        {ROLE_BIAS, 1, MOST_OHMS, "\u03A9", "set so small a bias to 0"},
        {ROLE_LEAK, 1, MOST_OHMS, "\u03A9",
         "lower --resistance, or choose an op-amp that gives more current"},
        {ROLE_GAIN, 1, MOST_OHMS, "\u03A9", "lower --gain, or scale the weights down"},
        {ROLE_AMPLIFIER_INPUT, 1, MOST_OHMS, "\u03A9",
         "bring the neurons' total weights nearer to one another"},
    };
    warn_of_weights(circuit, monitor);
    warn_of_bias_current(circuit, monitor);
    for (size_t k = 0; k < COUNT_OF(rules); k++) {
        Part part;
        if (find_extreme(&circuit->netlist, rules[k].role, rules[k].sign, &part) &&
            rules[k].sign * part_value(&part) > rules[k].sign * rules[k].bound)
            monitor_warn(monitor, "%s is %s, which is impractical; %s", part_name(&part).text,
                         number_with_unit(part_value(&part), rules[k].unit).text, rules[k].remedy);
    }
    if (circuit->shaper.error > POOR_SHAPER)
        monitor_warn(monitor, "the %s is off by up to %.2g for |u| up to %.3g; %s",
                     curve_name(circuit->spec.curve), circuit->shaper.error, circuit->shaper.range,
                     circuit->spec.curve == CURVE_PAIR
                         ? "--cell shaper is more exact"
                         : "try more --breakpoints, a finer --series or a higher --supply");
}
