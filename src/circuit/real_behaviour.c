/* The parts are found by their names in templates/. Where a user's template has other names, the design's
 * values stand in. */
#include "circuit/real_behaviour.h"

#include "circuit/cells/real.h"
#include "circuit/support.h"
#include "netlist/part.h"

#include <math.h>
#include <string.h>

static bool find_part(const Circuit *circuit, BlockId id, size_t i, const char *name, Part *part) {
    const Block *block = &circuit->netlist.blocks[id];
    const size_t length = strlen(name);
    *part = parts_of(&circuit->netlist, id, i);
    for (size_t k = 0; k < block->count; k++) {
        const char *text = block->statements[k].card.text;
        if (text[0] == name[0] && strncmp(text, name, length) == 0 && text[length] == ' ')
            return part->statement = &block->statements[k], true;
    }
    return false;
}

static double common_value(const Circuit *circuit, const char *name, double otherwise) {
    Part part;
    const double value = find_part(circuit, BLOCK_COMMON, 0, name, &part) ? fabs(part_value(&part)) : NAN;
    return isnan(value) ? otherwise : value;
}

static double offset_of(const Circuit *circuit, BlockId block, size_t i, const char *name) {
    const OpAmp *opamp = &circuit->spec.opamp;
    Part part;
    return (opamp->model ? opamp->own_offset : opamp->figures[OPAMP_OFFSET]) +
           (find_part(circuit, block, i, name, &part) ? part_deviation(&part) : 0);
}

static double bias_amps(const Circuit *circuit) {
    return circuit->spec.opamp.figures[OPAMP_BIAS_CURRENT];
}

/* Of a follower on a divider from `volts` to 0. The names are those of the upper resistor, the lower one and
 * the op-amp. */
static double follower_volts(const Circuit *circuit, double volts, const char *const names[3]) {
    const double upper = common_value(circuit, names[0], 1), lower = common_value(circuit, names[1], 1);
    return (volts - bias_amps(circuit) * upper) * lower / (upper + lower) +
           offset_of(circuit, BLOCK_COMMON, 0, names[2]);
}

CommonVolts real_common_volts(const Circuit *circuit) {
    static const char *const MID[] = {"Rdu", "Rdl", "Xm"}, *const REFERENCES[2][3] = {{"Rup", "Rlp", "Xrp"},
                                                                                      {"Run", "Rln", "Xrn"}};
    const double supply = common_value(circuit, "Vcc", circuit_supply_volts(circuit));
    CommonVolts common = {supply,
                          common_value(circuit, "Vee", circuit->spec.supply),
                          {circuit->volts_per_unit, -circuit->volts_per_unit},
                          shaper_diode_at(circuit->spec.celsius)};
    if (circuit->spec.single_supply) {
        common.lower_rail = follower_volts(circuit, supply, MID);
        common.upper_rail = supply - common.lower_rail;
    }
    for (size_t negative = 0; negative < 2; negative++)
        if (circuit->references[negative].upper_ohms > 0)
            common.references[negative] = follower_volts(
                circuit, negative ? -common.lower_rail : common.upper_rail, REFERENCES[negative]);
    return common;
}

Surroundings real_surroundings(const Circuit *circuit, size_t i) {
    return (Surroundings){0, circuit->has_junction ? SWITCH_OHMS : 0,
                          offset_of(circuit, BLOCK_CELL, i, "Xa{i}"), bias_amps(circuit)};
}

Linear real_inversion(const Circuit *circuit, size_t i) {
    const double *values = netlist_row(&circuit->netlist, i), feedback = values[VALUE_INVERTER_FEEDBACK];
    const double ratio = feedback / values[VALUE_INVERTER_INPUT];
    return (Linear){-ratio,
                    (1 + ratio) * offset_of(circuit, BLOCK_CELL, i, "Xn{i}") + feedback * bias_amps(circuit)};
}

/* One neuron's shaper. Its volts count from its op-amp's inverting input, which stands at the offset. */
typedef struct {
    const Circuit *circuit;
    const CommonVolts *common;
    const double *values;
    double offset_volts;
    double linear_siemens; /* the feedback resistor, and what the op-amp's finite gain adds to it */
} OwnShaper;

static double feedback_amps(const OwnShaper *shaper, double volts, double *siemens) {
    const CommonVolts *common = shaper->common;
    const bool is_pair = shaper->circuit->spec.curve == CURVE_PAIR;
    double amps = volts * shaper->linear_siemens, upper_siemens, lower_siemens;
    *siemens = shaper->linear_siemens;
    for (size_t k = 0; k < shaper->circuit->shaper.branch_count; k++) {
        const double *ohms = shaper->values + VALUE_BRANCHES + BRANCH_VALUES * k;
        const Branch upper = {ohms[UPPER_FEED], is_pair ? INFINITY : ohms[UPPER_RAIL]},
                     lower = is_pair ? upper : (Branch){ohms[LOWER_FEED], ohms[LOWER_RAIL]};
        amps += branch_amps(&common->diode, upper, common->lower_rail + shaper->offset_volts, volts,
                            &upper_siemens) -
                branch_amps(&common->diode, lower, common->upper_rail - shaper->offset_volts, -volts,
                            &lower_siemens);
        *siemens += upper_siemens + lower_siemens;
    }
    return amps;
}

/* Adds points from 0 V outwards, until the current passes `last_amps`. They hold amperes, volts and ohms. */
static bool march(const OwnShaper *shaper, double sign, double last_amps, double spacing, Curves *curves,
                  Error *error) {
    enum { MOST_HALVINGS = 4 };
    const double longest = spacing * shaper->circuit->volts_per_unit, most_bend = 1 + 8 * spacing;
    double volts = 0, step = longest, siemens, amps = feedback_amps(shaper, 0, &siemens);
    bool ok = sign > 0 || curves_add_point(curves, (CurvePoint){amps, 0, 1 / siemens}, error);
    while (ok && fabs(volts) < 2 * shaper->circuit->volts_per_unit &&
           (volts == 0 || sign * amps < last_amps)) {
        double next_siemens;
        const double next_amps = feedback_amps(shaper, volts + sign * step, &next_siemens);
        if (next_siemens > most_bend * siemens && step > ldexp(longest, -MOST_HALVINGS)) {
            step /= 2;
            continue;
        }
        volts += sign * step;
        step = next_siemens * next_siemens < most_bend * siemens * siemens ? fmin(longest, 2 * step) : step;
        amps = next_amps, siemens = next_siemens;
        ok = curves_add_point(curves, (CurvePoint){amps, volts, 1 / siemens}, error);
    }
    return ok;
}

static void reverse(CurvePoint *points, size_t count) {
    for (size_t k = 0; k < count / 2; k++) {
        const CurvePoint kept = points[k];
        points[k] = points[count - 1 - k], points[count - 1 - k] = kept;
    }
}

/* From the shaper's output to the neuron's, in volts. */
static Linear level_shift(const Circuit *circuit, const CommonVolts *common, size_t i) {
    const double *values = netlist_row(&circuit->netlist, i), input = values[VALUE_LEVEL_INPUT];
    if (!circuit->transfer.unipolar)
        return (Linear){1, 0};
    const double share = values[VALUE_LEVEL_REFERENCE] / (input + values[VALUE_LEVEL_REFERENCE]);
    return (Linear){share, (1 - share) * common->references[0] - bias_amps(circuit) * share * input +
                               offset_of(circuit, BLOCK_CELL, i, "Xh{i}")};
}

/* The feedback carries amps_per_unit (u + shift) and the bias current. A ramp's amplifier scales only the
 * former, and has its input at the mid-rail. */
bool real_add_curve(const Circuit *circuit, const CommonVolts *common, size_t i, FirstStage stage,
                    double spacing, Curves *curves, Error *error) {
    const double *values = netlist_row(&circuit->netlist, i), input = values[VALUE_INPUT];
    const bool has_ramp = circuit->ramp.duration > 0;
    const double feedback = 1 / values[VALUE_FEEDBACK], loading = feedback + (has_ramp ? 0 : 1 / input);
    const OwnShaper shaper = {circuit, common, values, offset_of(circuit, BLOCK_CELL, i, "Xs{i}"),
                              feedback + loading / circuit->spec.opamp.figures[OPAMP_GAIN]};
    const double amps_per_unit = -stage.output_gain * fabs(values[VALUE_STATE_VOLTS]) / input,
                 last_amps = 1.2 * amps_per_unit * circuit->shaper.range;
    const Linear level = level_shift(circuit, common, i);
    CurveTable *table = &curves->tables[i];
    *table =
        (CurveTable){curves->count, 0,
                     ((has_ramp ? 0 : shaper.offset_volts) - stage.output_volts) / input / amps_per_unit};
    if (!march(&shaper, -1, last_amps, spacing, curves, error))
        return false;
    reverse(curves->points + table->first, curves->count - table->first);
    if (!march(&shaper, 1, last_amps, spacing, curves, error))
        return false;
    table->count = curves->count - table->first;
    for (CurvePoint *point = curves->points + table->first; point < curves->points + curves->count; point++)
        *point = (CurvePoint){(point->input - bias_amps(circuit)) / amps_per_unit,
                              (level.gain * (point->output + shaper.offset_volts) + level.volts) /
                                  circuit->volts_per_unit,
                              point->slope * amps_per_unit * level.gain / circuit->volts_per_unit};
    return true;
}
