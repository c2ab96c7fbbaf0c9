/* The parts that have a model: diodes, transistors, switches and lines. */
#include "netlist/dialects/parts.h"

#include <math.h>
#include <string.h>

static const double GMIN_SIEMENS = 1e-12;

static Term limit_softly(Translation *t, Term amps, double limit) {
    return isfinite(limit) ? FORMULA(t, "x,limit", "limit*tanh(x/limit)", amps, term_of(limit)) : amps;
}

/* The current that sets in above the knee: a parabola for `width` volts, and then a straight line. */
static Term beyond_knee(Translation *t, Term excess_volts, double width, double siemens, double limit) {
    const char *volts = width > 0 ? "g*(x>w ? x-w/2 : uramp(x)*uramp(x)/(2*w))" : "g*uramp(x)";
    return limit_softly(t, FORMULA(t, "x,w,g", volts, excess_volts, term_of(width), term_of(siemens)), limit);
}

static void write_ideal_diode(Line *line, const Model *model, const char *anode, const char *cathode) {
    enum { RON, ROFF, VFWD, VREV, RREV, ILIMIT, REVILIMIT, EPSILON, REVEPSILON, CJO, COUNT };
    enum { UNITS, IN_SERIES, OFF, AREA, OWN_COUNT };
    Translation *t = line->t;
    double p[COUNT] = {1, 1 / GMIN_SIEMENS, 0, INFINITY, NAN, INFINITY, INFINITY},
           own[OWN_COUNT] = {1, 1, 0, 1};
    model_read(line, model, "ron|roff|vfwd|vrev|rrev|ilimit|revilimit|epsilon|revepsilon|cjo", p, NULL);
    own[AREA] = line_has_value(line) ? line_number(line) : 1;
    line_attributes(line, "m|n|off|area", own, "");
    const Term volts = FORMULA(t, "x,n", "x/n", term_voltage(t, anode, cathode), term_of(own[IN_SERIES]));
    const Term forward = beyond_knee(t, FORMULA(t, "x,knee", "x-knee", volts, term_of(p[VFWD])), p[EPSILON],
                                     1 / p[RON] - 1 / p[ROFF], p[ILIMIT]);
    const Term reverse =
        isinf(p[VREV])
            ? term_of(0)
            : beyond_knee(t, FORMULA(t, "x,knee", "-x-knee", volts, term_of(fabs(p[VREV]))), p[REVEPSILON],
                          1 / (isnan(p[RREV]) ? p[RON] : p[RREV]) - 1 / p[ROFF], fabs(p[REVILIMIT]));
    note(t, "LTspice's ideal diode is replaced by its formula, here and elsewhere");
    add_across(line, 'C', "cpar", anode, cathode, p[CJO]);
    line_emit_formula(line, anode, cathode, 'I',
                      FORMULA(t, "m,x,off,forward,reverse", "m*(x/off+forward-reverse)",
                              term_of(own[UNITS] * own[AREA]), volts, term_of(p[ROFF]), forward, reverse));
}

/* PSpice gives a device's own temperature in the model. */
static void finish_device(Line *line, const Model *model, const char *nodes, const char *passed) {
    Translation *t = line->t;
    double celsius = NAN;
    const char *name = model_emit(line, model),
               *area = line_has_value(line) ? scratch(t, " area=%s", number_text(t, line_number(line))) : "";
    if (model_sets(model, "t_abs"))
        model_read(line, model, "t_abs", &celsius, NULL);
    const char *attributes = line_attributes(line, "", NULL, passed);
    emit(t, line->cards, "%s %s %s%s%s%s", line->name, nodes, name, area, attributes,
         celsius > -273 ? scratch(t, " temp=%g", celsius) : "");
}

void read_diode(Line *line) {
    const char *anode = line_first_node(line), *cathode = line_node(line);
    const Model model = model_find(line, line_word(line));
    if (model_sets(&model, "ron|roff|vfwd|vrev|rrev"))
        write_ideal_diode(line, &model, anode, cathode);
    else
        finish_device(line, &model, scratch(line->t, "%s %s", anode, cathode),
                      "area|m|pj|off|ic|temp|dtemp|l|w|lm|wm|lp|wp");
}

/* How many nodes come before the model's name. A node may have the name of a model, so the last one counts.
 */
static size_t count_nodes(Line line, size_t least) {
    enum { MOST_NODES = 7 };
    size_t found = 0;
    Span last_name = span_of("");
    for (size_t k = 0; k <= MOST_NODES && !line_is_done(&line) && !line_has_label(&line, NULL); k++) {
        const bool is_value = k > least && line_has_value(&line) &&
                              !strpbrk(scratch(line.t, "%.*s", SPAN_SHOWN(line_peek(&line))), "nNsS");
        const Span word = line_word(&line);
        found = k >= least && model_exists(&line, word) && !(found && is_value) ? k : found;
        last_name = k >= least && !is_value && !span_is(word, "off") ? word : last_name;
    }
    if (!found && last_name.length)
        refuse_undefined(&line, "model", last_name);
    else if (!found)
        refuse(line.t, "%s needs %zu nodes and a model", line.name, least);
    return found;
}

/* PSpice puts a substrate in square brackets. ngspice would take a fourth pin of a VDMOS for its temperature.
 */
void read_transistor(Line *line) {
    Translation *t = line->t;
    const size_t count = count_nodes(*line, 3);
    const char *nodes = line_first_node(line), *three = nodes;
    for (size_t k = 1; k < count; k++) {
        const char *node = line_node(line);
        const size_t length = strlen(node),
                     bracket = k == 3 && length > 2 && node[0] == '[' && node[length - 1] == ']';
        nodes = scratch(t, "%s %.*s", nodes, (int)(length - 2 * bracket), node + bracket);
        three = k < 3 ? nodes : three;
    }
    const Model model = model_find(line, line_word(line));
    finish_device(line, &model, span_is(model.type, "vdmos") && count == 4 ? three : nodes, NULL);
}

enum {
    RON,
    ROFF,
    VON,
    VOFF,
    VT,
    VH,
    ION,
    IOFF,
    IT,
    IH,
    LEVEL,
    ILIMIT,
    VSER,
    LSER,
    ONEWAY,
    EPSILON,
    SWITCH_COUNT
};

/* Between its two thresholds, the logarithm of the resistance follows a cubic from one end to the other. At
 * LTspice's level 2 it follows an arctangent. */
static Term smooth_conductance(Translation *t, const double *p, Term control, double on, double off) {
    const Term x =
        FORMULA(t, "x,middle,width", "(x-middle)/width", control, term_of((on + off) / 2), term_of(on - off));
    const Term share = p[LEVEL] == 2
                           ? FORMULA(t, "x", "atan(2*x)/pi", x)
                           : FORMULA(t, "x", "x*(1.5-2*x**2)", FORMULA(t, "x", "limit(x,-0.5,0.5)", x));
    return FORMULA(t, "share,on,off", "exp(share*ln(off/on)-ln(on*off)/2)", share, term_of(p[RON]),
                   term_of(p[ROFF]));
}

/* A switch that snaps is ngspice's own. One that changes smoothly, or limits its current, becomes a formula.
 */
void read_switch(Line *line) {
    Translation *t = line->t;
    const bool by_current = span_starts(line->part, "w");
    const char *plus = line_first_node(line), *minus = line_node(line);
    const char *first = by_current ? ammeter_of(t, line->instance, line_word(line)) : line_node(line),
               *second = by_current ? "" : line_node(line);
    const Model model = model_find(line, line_word(line));
    const bool is_pspice = spice_word_is_among(model.type, "vswitch|iswitch");
    double p[SWITCH_COUNT] = {1, is_pspice ? 1e6 : 1 / GMIN_SIEMENS, 1, 0, [ION] = 1e-3, [ILIMIT] = INFINITY};
    model_read(line, &model, "ron|roff|von|voff|vt|vh|ion|ioff|it|ih|level|ilimit|vser|lser|oneway|epsilon",
               p, "");
    const char *state = line_attributes(line, "", NULL, "on|off");
    const double middle = p[by_current ? IT : VT], hysteresis = p[by_current ? IH : VH];
    const bool has_ends =
        model_sets(&model, "von|voff|ion|ioff") || (is_pspice && !model_sets(&model, "vt|vh|it|ih"));
    const bool is_smooth =
        has_ends || (hysteresis < 0 && t->card->tool != TOOL_NGSPICE) || (p[LEVEL] == 2 && hysteresis != 0);
    minus = add_in_series(line, 'L', "lser", minus, p[LSER]);
    if (!is_smooth && isinf(p[ILIMIT]) && p[VSER] == 0 && p[ONEWAY] == 0) {
        const char kind = by_current ? 'i' : 'v';
        emit_helper(t, line->cards, ".model %s_model %s(ron=%s roff=%s %ct=%s %ch=%s)", line->name,
                    by_current ? "csw" : "sw", number_text(t, p[RON]), number_text(t, p[ROFF]), kind,
                    number_text(t, middle), kind, number_text(t, hysteresis));
        emit(t, line->cards, "%s %s %s %s%s%s %s_model%s", line->name, plus, minus, first,
             by_current ? "" : " ", second, line->name, state);
        return;
    }
    if (!is_smooth && hysteresis != 0)
        refuse(t, "a switch with hysteresis cannot also have Ilimit, Vser or oneway");
    const Term control = by_current ? term_named(scratch(t, "i(%s)", first)) : term_voltage(t, first, second);
    const double on = has_ends ? p[by_current ? ION : VON] : middle + fabs(hysteresis),
                 off = has_ends ? p[by_current ? IOFF : VOFF] : middle - fabs(hysteresis);
    const Term siemens = on != off ? smooth_conductance(t, p, control, on, off)
                                   : FORMULA(t, "x,at,on,off", "x>at ? 1/on : 1/off", control, term_of(on),
                                             term_of(p[RON]), term_of(p[ROFF]));
    const Term amps = FORMULA(t, "x,drop,g,off", p[ONEWAY] != 0 ? "uramp(x-drop)*g+x/off" : "(x-drop)*g",
                              term_voltage(t, plus, minus), term_of(p[VSER]), siemens, term_of(p[ROFF]));
    note(t, "a switch that changes smoothly is replaced by its formula, here and elsewhere");
    line_emit_formula(line, plus, minus, 'I', limit_softly(t, amps, p[ILIMIT]));
}

/* T has its figures on the line; O, U, P and Y have a model. To PSpice, U is a digital part. */
void read_transmission_line(Line *line) {
    const bool has_model = !span_starts(line->part, "t");
    if (span_starts(line->part, "u") &&
        (strchr(line->at, '(') || strcasestr(line->at, "$G_") || strcasestr(line->at, " io_")))
        refuse(line->t, "%s is one of PSpice's digital parts, which are not supported", line->name);
    const size_t count = has_model ? count_nodes(*line, 3) : 4;
    const char *nodes = line_first_node(line);
    for (size_t k = 1; k < count; k++)
        nodes = scratch(line->t, "%s %s", nodes, line_node(line));
    if (has_model) {
        const Model model = model_find(line, line_word(line));
        finish_device(line, &model, nodes, NULL);
    } else {
        emit(line->t, line->cards, "%s %s%s", line->name, nodes,
             line_attributes(line, "", NULL, "z0|zo|td|f|nl|ic"));
    }
}
