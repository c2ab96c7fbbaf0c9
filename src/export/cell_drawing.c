/* One neuron's cell, stage by stage from left to right. Long cells go on in a new line, joined by terminals.
 */
#include "base/number.h"
#include "export/schematic.h"

#include <math.h>

enum {
    VALUE_FEEDBACK = COMMON_VALUES,
    VALUE_INVERTER_INPUT,
    VALUE_INVERTER_FEEDBACK,
    VALUE_LEVEL_INPUT,
    VALUE_LEVEL_REFERENCE,
    VALUE_BRANCHES
};
enum { START_X = 50, FEEDBACK_PITCH = 54, BRANCH_PITCH = 86, STAGE_WIDTH = 170, SHAPER_WIDTH = 380 };

/* The pen stands at the end of the signal path. */
typedef struct {
    const Sheet *sheet;
    const Circuit *circuit;
    size_t i;
    double x, y;
} Pen;

static Label named(const Pen *pen, const char *prefix, const char *value) {
    Label label;
    snprintf(label.name, sizeof label.name, "%s%zu", prefix, pen->i + 1);
    snprintf(label.value, sizeof label.value, "%.20s", value);
    return label;
}

static Label valued(const Pen *pen, const char *prefix, size_t id) {
    const char *unit = id == VALUE_CAPACITOR ? "F" : id == VALUE_START ? "V" : "\u03A9";
    return named(pen, prefix, number_with_unit(netlist_row(&pen->circuit->netlist, pen->i)[id], unit).text);
}

static bool has(const Pen *pen, size_t id) {
    return !isnan(netlist_row(&pen->circuit->netlist, pen->i)[id]);
}

static void advance(Pen *pen, double length) {
    symbol_wire(pen->sheet, pen->x, pen->y, pen->x + length, pen->y);
    pen->x += length;
}

static void begin_line(Pen *pen, double y, const char *node) {
    pen->x = START_X, pen->y = y;
    advance(pen, 30);
    symbol_terminal(pen->sheet, START_X, y, ALIGN_LEFT, named(pen, node, "").name);
}

static void end_line(Pen *pen, const char *node) {
    advance(pen, 30);
    symbol_terminal(pen->sheet, pen->x, pen->y, ALIGN_RIGHT, named(pen, node, "").name);
}

static void in_series(Pen *pen, Label resistor) {
    advance(pen, 24);
    symbol_draw(pen->sheet, SYMBOL_RESISTOR, pen->x, pen->y, LABEL_ABOVE, resistor);
    pen->x += SYMBOL_LENGTH;
    advance(pen, 36);
}

static void from_above(const Pen *pen, Label resistor, const char *terminal) {
    symbol_junction(pen->sheet, pen->x, pen->y);
    symbol_draw(pen->sheet, SYMBOL_RESISTOR, pen->x, pen->y - SYMBOL_LENGTH, LABEL_BESIDE, resistor);
    symbol_terminal(pen->sheet, pen->x, pen->y - SYMBOL_LENGTH, ALIGN_CENTRE, terminal);
}

static void to_ground(const Pen *pen, Symbol symbol, double drop, Label label) {
    symbol_junction(pen->sheet, pen->x, pen->y);
    symbol_draw(pen->sheet, symbol, pen->x, pen->y + drop, LABEL_BESIDE, label);
    symbol_ground(pen->sheet, pen->x, pen->y + drop + SYMBOL_LENGTH);
}

/* The op-amp of an inverting stage, whose feedback spans `width`. Returns the pen at its output. */
static Pen inverting_opamp(const Pen *pen, const char *prefix, double width) {
    const double x = pen->x + width / 2 - 24, y = pen->y + INPUT_OFFSET;
    symbol_junction(pen->sheet, pen->x, pen->y);
    symbol_wire(pen->sheet, pen->x, pen->y, x, pen->y);
    symbol_wire(pen->sheet, x, y + INPUT_OFFSET, x - 18, y + INPUT_OFFSET + 8);
    symbol_ground(pen->sheet, x - 18, y + INPUT_OFFSET + 8);
    symbol_opamp(pen->sheet, x, y, true,
                 named(pen, prefix, pen->circuit->spec.cell->real ? pen->circuit->spec.opamp.name : "ideal"));
    symbol_wire(pen->sheet, x + AMPLIFIER_LENGTH, y, pen->x + width, y);
    symbol_junction(pen->sheet, pen->x + width, y);
    return (Pen){pen->sheet, pen->circuit, pen->i, pen->x + width, y};
}

/* The wires of a feedback path at `y` whose parts lie between `from` and `to`. Any path but the outermost
 * meets the two uprights in junctions. */
static void feedback_wires(const Pen *in, const Pen *out, double y, double from, double to, bool outermost) {
    symbol_wire(in->sheet, from, y, in->x, outermost ? in->y : y);
    symbol_wire(in->sheet, to, y, out->x, outermost ? out->y : y);
    for (int side = 0; !outermost && side < 2; side++)
        symbol_junction(in->sheet, side ? out->x : in->x, y);
}

static void feedback(const Pen *in, const Pen *out, int level, Symbol symbol, Label label, bool outermost) {
    const double x = (in->x + out->x - SYMBOL_LENGTH) / 2, y = in->y - 40 - FEEDBACK_PITCH * level;
    feedback_wires(in, out, y, x, x + SYMBOL_LENGTH, outermost);
    symbol_draw(in->sheet, symbol, x, y, LABEL_ABOVE, label);
}

static void inverting_stage(Pen *pen, const char *opamp, Label resistor) {
    const Pen out = inverting_opamp(pen, opamp, STAGE_WIDTH);
    feedback(pen, &out, 0, SYMBOL_RESISTOR, resistor, true);
    *pen = out;
}

static void draw_inputs(Pen *pen, bool passive) {
    if (has(pen, VALUE_BIAS))
        from_above(pen, valued(pen, "Rb", VALUE_BIAS),
                   netlist_row(&pen->circuit->netlist, pen->i)[VALUE_REFERENCE] < 0 ? "refn" : "ref");
    if (passive)
        to_ground(pen, SYMBOL_CAPACITOR, 0, valued(pen, "C", VALUE_CAPACITOR));
    advance(pen, passive || has(pen, VALUE_BIAS) ? 95 : 0);
    if (has(pen, VALUE_SIGNAL))
        from_above(pen, valued(pen, "Ru", VALUE_SIGNAL), named(pen, "Vu", "").name);
    if (passive && !pen->circuit->spec.cell->real) {
        to_ground(pen, SYMBOL_RESISTOR, 0, valued(pen, "Rl", VALUE_LEAK));
    } else if (passive) {
        symbol_draw(pen->sheet, SYMBOL_SWITCH, pen->x, pen->y, LABEL_BESIDE, named(pen, "S", ""));
        to_ground(pen, SYMBOL_SOURCE, SYMBOL_LENGTH, valued(pen, "Vs", VALUE_START));
    }
    advance(pen, passive || has(pen, VALUE_SIGNAL) ? 95 : 0);
}

static void draw_integrator(Pen *pen) {
    const bool real = pen->circuit->spec.cell->real;
    const Pen out = inverting_opamp(pen, real ? "Xa" : "Ga", real ? 220 : STAGE_WIDTH);
    feedback(pen, &out, 0, SYMBOL_CAPACITOR, valued(pen, "C", VALUE_CAPACITOR), false);
    feedback(pen, &out, 1, SYMBOL_RESISTOR, valued(pen, "Rl", VALUE_LEAK), !real);
    if (real) {
        const double x = pen->x + 40, y = pen->y - 40 - 2 * FEEDBACK_PITCH;
        feedback_wires(pen, &out, y, x, x + 2 * SYMBOL_LENGTH + 20, true);
        symbol_draw(pen->sheet, SYMBOL_SOURCE, x, y, LABEL_ABOVE, valued(pen, "Vs", VALUE_START));
        symbol_wire(pen->sheet, x + SYMBOL_LENGTH, y, x + SYMBOL_LENGTH + 20, y);
        symbol_draw(pen->sheet, SYMBOL_SWITCH, x + SYMBOL_LENGTH + 20, y, LABEL_ABOVE, named(pen, "S", ""));
    }
    *pen = out;
}

static Label of_branch(Label label, size_t k) {
    Label numbered = label;
    snprintf(numbered.name, sizeof numbered.name, "%s_%zu", label.name, k + 1);
    return numbered;
}

static void draw_branch(const Pen *in, const Pen *out, size_t k, bool upper) {
    const Sheet *sheet = in->sheet;
    const size_t feed = (VALUE_BRANCHES + 4 * k + (upper ? 0 : 2));
    const double y = in->y + (upper ? -134 - BRANCH_PITCH * (double)k : 104 + BRANCH_PITCH * (double)k);
    const double diode = in->x + 34, middle = in->x + 136, resistor = in->x + 200;
    feedback_wires(in, out, y, diode, resistor + SYMBOL_LENGTH, k + 1 == in->circuit->shaper.branch_count);
    symbol_draw(sheet, upper ? SYMBOL_DIODE_REVERSED : SYMBOL_DIODE, diode, y, LABEL_ABOVE,
                of_branch(named(in, upper ? "Dp" : "Dm", "1N4148"), k));
    symbol_wire(sheet, diode + SYMBOL_LENGTH, y, resistor, y);
    symbol_junction(sheet, middle, y);
    symbol_draw(sheet, SYMBOL_RESISTOR, resistor, y, LABEL_ABOVE,
                of_branch(valued(in, upper ? "Rp" : "Rm", feed), k));
    symbol_wire(sheet, resistor, y + 20, middle, y);
    symbol_draw(sheet, SYMBOL_RESISTOR, resistor, y + 20, LABEL_BELOW,
                of_branch(valued(in, upper ? "Rq" : "Rn", feed + 1), k));
    symbol_wire(sheet, resistor + SYMBOL_LENGTH, y + 20, resistor + 100, y + 20);
    symbol_terminal(sheet, resistor + 100, y + 20, ALIGN_RIGHT, upper ? "vee" : "vcc");
}

static double draw_shaper(Pen *pen, double top) {
    const size_t branches = pen->circuit->shaper.branch_count;
    begin_line(pen, top + 84 + BRANCH_PITCH * (double)branches, "un");
    in_series(pen, valued(pen, "Ri", VALUE_INPUT));
    const Pen in = *pen;
    *pen = inverting_opamp(&in, "Xs", SHAPER_WIDTH);
    feedback(&in, pen, 0, SYMBOL_RESISTOR, valued(pen, "Rf", VALUE_FEEDBACK), false);
    for (size_t k = 0; k < 2 * branches; k++)
        draw_branch(&in, pen, k / 2, k % 2);
    end_line(pen, pen->circuit->transfer.unipolar ? "y" : "v");
    return in.y + 70 + BRANCH_PITCH * (double)branches;
}

static double draw_level_shift(Pen *pen, double top) {
    begin_line(pen, top + 90, "y");
    in_series(pen, valued(pen, "Rh", VALUE_LEVEL_INPUT));
    from_above(pen, valued(pen, "Rk", VALUE_LEVEL_REFERENCE), "ref");
    advance(pen, 110);
    const double x = pen->x, y = pen->y + INPUT_OFFSET;
    symbol_opamp(pen->sheet, x, y, false, named(pen, "Xh", pen->circuit->spec.opamp.name));
    symbol_wire(pen->sheet, x, y + INPUT_OFFSET, x - 18, y + 54);
    symbol_wire(pen->sheet, x - 18, y + 54, x + 150, y);
    pen->x = x + AMPLIFIER_LENGTH, pen->y = y;
    advance(pen, 90);
    symbol_junction(pen->sheet, pen->x, y);
    end_line(pen, "v");
    return y + 70;
}

static double finish_real(Pen *pen, double bottom) {
    end_line(pen, "un");
    bottom = draw_shaper(pen, bottom);
    if (pen->circuit->transfer.unipolar)
        bottom = draw_level_shift(pen, bottom);
    if (!has(pen, VALUE_INVERTED))
        return bottom;
    begin_line(pen, bottom + 80, "v");
    in_series(pen, valued(pen, "Rx", VALUE_INVERTER_INPUT));
    inverting_stage(pen, "Xn", valued(pen, "Ry", VALUE_INVERTER_FEEDBACK));
    end_line(pen, "vn");
    return pen->y + 50;
}

static void amplify(Pen *pen, const char *inside, Label label) {
    advance(pen, 30);
    symbol_amplifier(pen->sheet, pen->x, pen->y, inside, label);
    pen->x += AMPLIFIER_LENGTH;
}

static void finish_ideal(Pen *pen) {
    amplify(pen, "g(u)", named(pen, "Bg", transfer_name(&pen->circuit->transfer)));
    if (!has(pen, VALUE_INVERTED)) {
        end_line(pen, "v");
        return;
    }
    advance(pen, 24);
    symbol_junction(pen->sheet, pen->x, pen->y);
    symbol_wire(pen->sheet, pen->x, pen->y, pen->x, pen->y - 40);
    symbol_terminal(pen->sheet, pen->x, pen->y - 40, ALIGN_CENTRE, named(pen, "v", "").name);
    amplify(pen, "\u22121", named(pen, "En", ""));
    end_line(pen, "vn");
}

double cell_draw(const Sheet *sheet, const Circuit *circuit, size_t i, double top) {
    Pen pen = {sheet, circuit, i, 0, 0};
    const bool passive = circuit->spec.topology->summing_share > 0, real = circuit->spec.cell->real;
    begin_line(&pen, top + (passive ? 84 : real ? 184 : 130), circuit->spec.topology->summing_node);
    const double bottom = pen.y + (passive && real ? 140 : 80);
    draw_inputs(&pen, passive);
    if (!passive) {
        draw_integrator(&pen);
    } else if (real) {
        in_series(&pen, valued(&pen, "Rl", VALUE_LEAK));
        inverting_stage(&pen, "Xa", valued(&pen, "Rg", VALUE_PREAMP));
    }
    if (real)
        return finish_real(&pen, bottom);
    finish_ideal(&pen);
    return bottom;
}
