#include "circuit/names.h"

#include "base/memory.h"

#include <math.h>

/* Large, so that the op-amp's pole holds a charge that ngspice's step control takes seriously. */
static const double POLE_FARADS = 1e-6;

static ValueId value_named(Span name) {
    static const char *const names[VALUE_BRANCHES] = {"start",
                                                      "slope",
                                                      "height",
                                                      "waveform",
                                                      "capacitor",
                                                      "leak",
                                                      "bias",
                                                      "signal",
                                                      "preamp",
                                                      "input",
                                                      "feedback",
                                                      "inverter_input",
                                                      "inverter_feedback",
                                                      "level_input",
                                                      "level_reference"};
    static const char *const in_branch[] = {"upper_feed", "upper_rail", "lower_feed", "lower_rail"};
    for (ValueId id = 0; id < VALUE_BRANCHES; id++)
        if (span_is(name, names[id]))
            return id;
    const unsigned branch = name.length ? (unsigned)(name.at[name.length - 1] - '1') : MAX_BRANCHES;
    for (unsigned k = 0; branch < MAX_BRANCHES && k < COUNT_OF(in_branch); k++)
        if (span_is((Span){name.at, name.length - 1}, in_branch[k]))
            return VALUE_BRANCHES + 4 * branch + k;
    return VALUE_COUNT;
}

static bool common_number(const Circuit *circuit, Span name, double *number) {
    const double *figures = circuit->spec.opamp.figures, radians = 2 * M_PI * figures[OPAMP_GBW];
    const struct {
        const char *name;
        double number;
    } numbers[] = {
        {"supply", circuit->spec.supply},
        {"release", circuit->release_seconds},
        {"diode_is", SHAPER_DIODE.saturation_amps},
        {"diode_n", SHAPER_DIODE.emission},
        {"diode_rs", SHAPER_DIODE.series_ohms},
        {"diode_cjo",
         circuit->spec.dialect == DIALECT_SPICE3 ? 0 : SHAPER_DIODE.farads}, /* it stalls gnucap */
        {"input_offset", figures[OPAMP_OFFSET]},
        {"bias_current", figures[OPAMP_BIAS_CURRENT]},
        {"supply_current", figures[OPAMP_SUPPLY_CURRENT]},
        {"output_resistance", figures[OPAMP_OUTPUT_OHMS]},
        {"headroom", figures[OPAMP_HEADROOM]},
        {"current_limit", figures[OPAMP_CURRENT_LIMIT]},
        {"pole_capacitor", POLE_FARADS},
        {"pole_resistor", figures[OPAMP_GAIN] / (radians * POLE_FARADS)},
        {"transconductance", radians * POLE_FARADS},
        {"slew_current", figures[OPAMP_SLEW] * POLE_FARADS},

        {"clamp", figures[OPAMP_SLEW] * POLE_FARADS / 0.01}, /* takes the whole slew current within 10 mV */
    };
    for (size_t k = 0; k < COUNT_OF(numbers); k++) {
        if (span_is(name, numbers[k].name)) {
            *number = number_round_digits(numbers[k].number, 6);
            return true;
        }
    }
    const bool negative = span_is(name, "negative_reference_volts");
    if (!negative && !span_is(name, "reference_volts"))
        return false;
    *number = circuit_uses_reference(circuit, negative) ? (negative ? -1 : 1) * circuit->volts_per_unit : NAN;
    return true;
}

static NameState node_named(const Circuit *circuit, size_t neuron, Span name, NumberText *out) {
    const Cell *cell = &circuit->cells[neuron];
    const char *prefix = span_is(name, "i")          ? ""
                         : span_is(name, "state")    ? circuit_state_node(circuit)
                         : span_is(name, "inverted") ? "vn"
                         : span_is(name, "shaped")   ? (circuit->transfer.unipolar ? "y" : "v")
                                                     : NULL;
    if (prefix) {
        snprintf(out->text, sizeof out->text, "%s%zu", prefix, neuron + 1);
        return span_is(name, "inverted") && !cell->inverted ? NAME_ABSENT : NAME_FILLED;
    }
    if (!span_is(name, "reference"))
        return NAME_UNKNOWN;
    snprintf(out->text, sizeof out->text, "%s", cell->negative_bias ? "refn" : "ref");
    return isnan(cell->values[VALUE_BIAS]) ? NAME_ABSENT : NAME_FILLED;
}

NameState name_look_up(const Circuit *circuit, size_t neuron, Span name, NumberText *out, ValueId *value) {
    *value = VALUE_COUNT;
    const NameState node = node_named(circuit, neuron, name, out);
    if (node != NAME_UNKNOWN)
        return node;
    if (span_is(name, "offset")) {
        out->text[0] = '\0';
        if (circuit->transfer.unipolar)
            snprintf(out->text, sizeof out->text, "%.10g+", circuit->volts_per_unit / 2);
        return NAME_FILLED;
    }
    if (span_is(name, "ramp")) {
        const double seconds = circuit->ramp.duration * circuit->seconds_per_unit;
        out->text[0] = '\0';
        if (seconds > 0)
            snprintf(out->text, sizeof out->text, "*exp(%.11g*min(time,%.11g))",
                     log(circuit->ramp.final_gain / circuit->transfer.gain) / seconds, seconds);
        return NAME_FILLED;
    }
    double number;
    *value = value_named(name);
    if (*value < VALUE_COUNT)
        number = circuit->cells[neuron].values[*value];
    else if (!common_number(circuit, name, &number))
        return NAME_UNKNOWN;
    snprintf(out->text, sizeof out->text, "%.10g", number == 0 ? 0 : number);
    if (*value == VALUE_WAVEFORM) /* the deck continues the line with the corners */
        snprintf(out->text, sizeof out->text, "PWL");
    return isnan(number) ? NAME_ABSENT : NAME_FILLED;
}
