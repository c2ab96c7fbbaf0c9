/* Controlled sources. All but the linear ones become B sources, which need none of ngspice's code models. */
#include "base/memory.h"
#include "netlist/dialects/parts.h"

#include <math.h>
#include <string.h>

enum { MOST_INPUTS = 64, HIGHEST_DEGREE = 32 };

typedef struct {
    const char *plus, *minus;
    char kind; /* 'V' or 'I' */
} Output;

/* A node may have the name of a keyword, which then has no bracket or = after it. */
static bool takes_form(Line *line, const char *keywords) {
    Line ahead = *line;
    const bool is_labelled = line_has_label(line, keywords);
    if (!line_takes(&ahead, keywords))
        return false;
    const char *next = ahead.at + strspn(ahead.at, " \t");
    if (!is_labelled && !text_is_one_of(*next, "({'") && !span_starts(span_of(next), "v(") &&
        !span_starts(span_of(next), "i(") && strcmp(keywords, "poly") != 0)
        return false;
    *line = ahead;
    return true;
}

static void refuse_frequency_domain(Line *line) {
    if (takes_form(line, "laplace|freq|chebyshev"))
        refuse(line->t,
               "%s is given in the frequency domain, which hopspice does not support; build it of R and C",
               line->name);
}

static void finish_formula(Line *line, Output output, Term term) {
    enum { RPAR, CPAR, RSER, UNITS, IC, COUNT };
    double p[COUNT] = {[UNITS] = 1, [IC] = NAN};
    refuse_frequency_domain(line);
    const char *attributes = line_attributes(line, "rpar|cpar|rser|m|ic", p, "tc1|tc2|temp|dtemp");
    if (!isnan(p[IC])) /* only a first guess */
        note_dropped(line->t, span_of("IC"));
    add_across(line, 'R', "rpar", output.plus, output.minus, p[RPAR]);
    add_across(line, 'C', "cpar", output.plus, output.minus, p[CPAR]);
    if (output.kind == 'I')
        term = FORMULA(line->t, "m,x", "m*x", term_of(p[UNITS]), term);
    line_emit_formula(line, output.plus, add_in_series(line, 'R', "rser", output.minus, p[RSER]), output.kind,
                      term_named(scratch(line->t, "%s%s", term_text(line->t, term, BINDS_OR), attributes)));
}

static Term read_input(Line *line, bool senses_current) {
    if (senses_current)
        return term_current(line->t, line->instance, line_word(line));
    const char *plus = line_node(line);
    return term_voltage(line->t, plus, line_node(line));
}

/* The products come in the order 1, a, b, aa, ab, bb, aaa, aab and so on. `factors` lists one's inputs. */
static size_t next_product(size_t *factors, size_t degree, size_t inputs) {
    size_t k = degree;
    while (k && factors[k - 1] == inputs - 1)
        k--;
    const size_t from = k ? k - 1 : 0, value = k ? factors[k - 1] + 1 : 0;
    degree += !k;
    for (size_t place = from; place < degree; place++)
        factors[place] = value;
    return degree;
}

/* A lone coefficient of a single input is its gain. */
static Term read_polynomial(Line *line, const Term *inputs, size_t input_count, double first) {
    Translation *t = line->t;
    size_t factors[HIGHEST_DEGREE + 1], degree = 0;
    if (input_count == 1 && !line_has_value(line))
        return FORMULA(t, "gain,x", "gain*x", term_of(first), inputs[0]);
    Term sum = term_of(first);
    while (line_has_value(line)) {
        Term product = line_term(line);
        degree = next_product(factors, degree, input_count);
        if (degree == HIGHEST_DEGREE)
            refuse(t, "a polynomial's degree must be below %d", HIGHEST_DEGREE);
        for (size_t k = 0; k < degree; k++)
            product = FORMULA(t, "a,b", "a*b", product, inputs[factors[k]]);
        sum = FORMULA(t, "a,b", "a+b", sum, product);
    }
    return sum;
}

static Term read_poly(Line *line, bool senses_current) {
    Term inputs[MOST_INPUTS];
    const double count = line_number(line);
    if (count < 1 || count > MOST_INPUTS || count != floor(count)) {
        refuse(line->t, "POLY takes 1 to %d inputs", MOST_INPUTS);
        return term_of(0);
    }
    for (size_t k = 0; k < (size_t)count; k++)
        inputs[k] = read_input(line, senses_current);
    return read_polynomial(line, inputs, (size_t)count, line_number(line));
}

Term read_table(Line *line, Term input) {
    Term *values;
    size_t count = 1;
    if (!ALLOCATE(values, MOST_ARGUMENTS, line->t->error)) {
        line->t->failed = true;
        return input;
    }
    values[0] = input;
    line->at += !line_is_done(line) && *line->at == '=';
    while (count < MOST_ARGUMENTS && line_has_value(line))
        values[count++] = line_term(line);
    const Term term = function_table(line->t, values, count);
    free(values);
    return term;
}

/* In "TABLE {x} (0,0) ...", what follows the braces is no part of the expression. */
static Term read_table_input(Line *line) {
    const Scope scope = line_scope(line);
    line->at += strspn(line->at, " \t");
    const Span braces = {line->at, *line->at == '{' ? strcspn(line->at, "}") + 1 : 0};
    if (!braces.length || !strchr(line->at, '}') || memchr(braces.at + 1, '{', braces.length - 1))
        return line_expression(line);
    line->at += braces.length;
    return expression_whole(&scope, braces);
}

static void read_linear(Line *line, Output output, bool senses_current) {
    Translation *t = line->t;
    Line ahead = *line;
    const Term input = read_input(line, senses_current);
    refuse_frequency_domain(line);
    if (takes_form(line, "table|tbl")) {
        finish_formula(line, output, read_table(line, input));
        return;
    }
    line_takes(line, "gain");
    const Term gain = line_main_value(line);
    if (gain.text || !line_is_done(line)) {
        finish_formula(line, output,
                       gain.text ? FORMULA(t, "gain,x", "gain*x", gain, input)
                                 : read_polynomial(line, &input, 1, gain.number));
        return;
    }
    const char *first = senses_current ? ammeter_of(t, line->instance, line_word(&ahead)) : line_node(&ahead);
    emit(t, line->cards, "%s %s %s %s%s%s %s", line->name, output.plus, output.minus, first,
         senses_current ? "" : " ", senses_current ? "" : line_node(&ahead), number_text(t, gain.number));
}

void read_controlled_source(Line *line) {
    const bool senses_current = text_is_one_of(line->name[0], "fFhH");
    Output output = {line_first_node(line), .kind = text_is_one_of(line->name[0], "eEhH") ? 'V' : 'I'};
    output.minus = line_node(line);
    refuse_frequency_domain(line);
    if (takes_form(line, "value|vol|cur"))
        finish_formula(line, output, line_expression(line));
    else if (takes_form(line, "table"))
        finish_formula(line, output, read_table(line, read_table_input(line)));
    else if (takes_form(line, "poly"))
        finish_formula(line, output, read_poly(line, senses_current));
    else
        read_linear(line, output, senses_current);
}

void read_behavioural_source(Line *line) {
    Output output = {line_first_node(line), .kind = 'I'};
    output.minus = line_node(line);
    const bool is_resistor = line_has_label(line, "r");
    output.kind = line_has_label(line, "v") ? 'V' : 'I';
    if (!line_has_label(line, "v|i|r") || !line_takes(line, "v|i|r"))
        refuse(line->t, "%s needs V=, I= or R= after its two nodes", line->name);
    const Term term = line_expression(line);
    finish_formula(
        line, output,
        is_resistor ? FORMULA(line->t, "x,r", "x/r", term_voltage(line->t, output.plus, output.minus), term)
                    : term);
}

/* LTspice's transconductor: its first pin inverts, its seventh is the output, and its eighth the return. The
 * current is limited softly unless it is "linear", and 1 ohm clamps the output between two voltages. */
static void read_transconductor(Line *line, const char *const *nodes) {
    enum { G, REF, IOUT, ISRC, ISINK, LINEAR, ASYM, VHIGH, VLOW, RCLAMP, ROUT, COUT, EPSILON, COUNT };
    Translation *t = line->t;
    double p[COUNT] = {[G] = 1, [IOUT] = 10e-6, [ISRC] = NAN, [ISINK] = NAN, [VHIGH] = 2, [RCLAMP] = 1};
    line_attributes(line, "g|ref|iout|isrc|isink|linear|asym|vhigh|vlow|rclamp|rout|cout|epsilon", p, "");
    for (size_t pin = 2; pin < 6; pin++)
        if (strcasecmp(nodes[pin], nodes[7]) != 0)
            refuse(t, "the multiplying inputs of an OTA are not supported");
    const double source = isnan(p[ISRC]) ? p[IOUT] : p[ISRC],
                 sink = isnan(p[ISINK]) ? source : fabs(p[ISINK]);
    Term amps = FORMULA(t, "g,x,ref", "g*(x-ref)", term_of(p[G]), term_voltage(t, nodes[1], nodes[0]),
                        term_of(p[REF]));
    if (p[LINEAR] == 0 && p[G] != 0)
        amps = FORMULA(t, "x,up,down",
                       source == sink ? "up*tanh(x/up)" : "x>0 ? up*tanh(x/up) : down*tanh(x/down)", amps,
                       term_of(source), term_of(sink));
    amps = FORMULA(
        t, "amps,x,high,low,ohms", "amps-(high<1e30)*uramp(x-high)/ohms+(low>-1e30)*uramp(low-x)/ohms", amps,
        term_voltage(t, nodes[6], nodes[7]), term_of(p[VHIGH]), term_of(p[VLOW]), term_of(p[RCLAMP]));
    note(t, "LTspice's OTA is replaced by a formula, here and elsewhere");
    add_across(line, 'R', "rout", nodes[6], nodes[7], p[ROUT]);
    add_across(line, 'C', "cout", nodes[6], nodes[7], p[COUT]);
    line_emit_formula(line, nodes[7], nodes[6], 'I', amps);
}

/* To ngspice an A is a code model, whose name comes last. To LTspice it has eight pins and a keyword. */
void read_special_function(Line *line) {
    enum { PINS = 8 };
    const char *last = strrchr(line->at, ' '), *nodes[PINS];
    if (last && model_exists(line, span_of(last + 1))) {
        const Model model = model_find(line, span_of(last + 1));
        const char *name = model_emit(line, &model);
        line->at = scratch(line->t, "%.*s", (int)(last - line->at), line->at);
        emit(line->t, line->cards, "%s%s %s", line->name, line_verbatim(line), name);
        return;
    }
    if (spice_plain_words(line->t->card) < PINS + 2 && last)
        refuse_undefined(line, "model", span_of(last + 1));
    for (size_t pin = 0; pin < PINS; pin++)
        nodes[pin] = line_node(line);
    if (line_takes(line, "ota"))
        read_transconductor(line, nodes);
    else
        refuse(line->t,
               "%s is LTspice's %.*s, which ngspice lacks; of these devices only the OTA is supported",
               line->name, SPAN_SHOWN(line_peek(line)));
}
