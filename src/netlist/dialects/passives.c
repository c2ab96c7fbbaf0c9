/* Resistors, capacitors and inductors. */
#include "base/number.h"
#include "netlist/dialects/numbers.h"
#include "netlist/dialects/parts.h"
#include "netlist/dialects/plain.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static const char FOR_NGSPICE[] = "m|tc|tc1|tc2|tce|temp|dtemp|scale|l|w|nt";

/* So strong that a resistor of 1 kΩ moves the start by a millionth. */
static const double START_SIEMENS = 1e3;

void add_across(Line *line, char letter, const char *purpose, const char *plus, const char *minus,
                double value) {
    if (isnan(value) || value == 0)
        return;
    if (!line->t->card->is_ours)
        note(line->t, "Rser, Lser, Rpar and Cpar become parts of their own, such as %c_%s_%s", letter,
             line->name, purpose);
    emit_helper(line->t, line->cards, "%c_%s_%s %s %s %s", letter, line->name, purpose, plus, minus,
                number_text(line->t, value));
}

const char *add_in_series(Line *line, char letter, const char *purpose, const char *node, double value) {
    const char *inner = isnan(value) || value == 0 ? node : line_inner_node(line, purpose);
    add_across(line, letter, purpose, inner, node, value);
    return inner;
}

void add_start(Line *line, const char *name, const char *plus, const char *minus, double volts) {
    emit_helper(line->t, line->cards, "B_%s_start %s %s I=(time<=0)*%g*(%s" START_VOLTS_OPENING "%s ))", name,
                plus, minus, START_SIEMENS, term_text(line->t, term_voltage(line->t, plus, minus), BINDS_SUM),
                number_text(line->t, volts));
}

typedef struct {
    const char *plus, *minus;
    Term value;
    bool has_value;
    const char *model; /* " name", or empty */
} Passive;

/* PSpice's models RES, CAP and IND hold a factor for the value, which depends on the temperature. */
static double factor_of_model(Line *line, const Model *model) {
    enum { OHMS, FARADS, HENRIES, TC1, TC2, TCE, T_ABS, T_MEASURED, T_RELATIVE, COUNT };
    double p[COUNT] = {1, 1, 1, 0, 0, 0, NAN, 27, 0};
    model_read(line, model, "r|c|l|tc1|tc2|tce|t_abs|t_measured|t_rel_global", p, "");
    const double kelvins = (isnan(p[T_ABS]) ? line->t->celsius + p[T_RELATIVE] : p[T_ABS]) - p[T_MEASURED];
    return p[OHMS] * p[FARADS] * p[HENRIES] *
           (p[TCE] != 0 ? pow(1.01, p[TCE] * kelvins) : 1 + p[TC1] * kelvins + p[TC2] * kelvins * kelvins);
}

static void take_model(Line *line, Passive *part, double *factor) {
    if (line_is_done(line) || line_has_label(line, NULL) || !model_exists(line, line_peek(line)))
        return;
    const Model model = model_find(line, line_word(line));
    if (spice_word_is_among(model.type, "res|cap|ind") || model_sets(&model, "t_abs|t_measured"))
        *factor = factor_of_model(line, &model);
    else
        part->model = scratch(line->t, " %s", model_emit(line, &model));
}

/* The value may have a label, and stand behind other attributes. Those are kept for later. */
static void take_labelled_value(Line *line, const char *labels, Passive *part) {
    const char *start = line->at;
    for (Line ahead = *line; !line_is_done(&ahead);) {
        const char *label = ahead.at;
        if (line_has_label(&ahead, labels) && line_takes(&ahead, labels)) {
            part->value = line_expression(&ahead), part->has_value = true;
            line->at = scratch(line->t, "%.*s %s", (int)(label - start), start, ahead.at);
            return;
        }
        ahead.at += line_peek(&ahead).length;
        ahead.at += *ahead.at == '=';
    }
}

static Passive read_passive(Line *line, const char *labels) {
    Passive part = {line_first_node(line), .model = ""};
    double factor = 1;
    part.minus = line_node(line);
    take_model(line, &part, &factor);
    if (!line_is_done(line) && !line_has_label(line, NULL)) {
        const Span word = line_peek(line);
        part.value = line_main_value(line), part.has_value = true;
        if (span_starts(line->part, "r") && number_scan(word.at).has_capital_m &&
            !line->t->card->is_included && !line->t->is_library)
            note(line->t, "%s is %g ohm, since SPICE reads the M of %.*s as milli; mega is Meg", line->name,
                 part.value.number, SPAN_SHOWN(word));
        take_model(line, &part, &factor);
    } else {
        take_labelled_value(line, labels, &part);
    }
    if (factor != 1)
        part.value = FORMULA(line->t, "x,factor", "x*factor", part.value, term_of(factor));
    return part;
}

/* ngspice makes a source of a value that changes. */
static void emit_passive(Line *line, const Passive *part, const char *attributes) {
    Translation *t = line->t;
    if (!part->has_value && !part->model[0])
        refuse(t, "%s has no value", line->name);
    const char *value = !part->has_value   ? ""
                        : part->value.text ? scratch(t, " %c='%s'", line->name[0], part->value.text)
                                           : scratch(t, " %s", number_text(t, part->value.number));
    emit(t, line->cards, "%s %s %s%s%s%s", line->name, part->plus, part->minus, value, part->model,
         attributes);
}

void read_resistor(Line *line) {
    const Passive part = read_passive(line, "r|resistance");
    emit_passive(line, &part, line_attributes(line, "", NULL, FOR_NGSPICE));
}

static bool is_plain_name(Span name) {
    for (size_t k = 0; k < name.length; k++)
        if (!isalnum((unsigned char)name.at[k]) && name.at[k] != '_')
            return false;
    return name.length <= LONGEST_PLAIN_NAME / 2 && !span_is(name, "gnd") && !span_is(name, "time") &&
           !span_is(name, "temper");
}

/* Digits with a point or an exponent, or with k or Meg: every program reads those alike. */
static bool is_plain_number(Span word) {
    enum { LONGEST = 24 };
    const size_t scale = word.length > 3 && span_is(span_after(word, word.length - 3), "meg")
                             ? 3
                             : text_lower(word.at[word.length - 1]) == 'k';
    double value;
    word.length -= scale;
    for (size_t k = 0; k < word.length; k++)
        if (!isdigit((unsigned char)word.at[k]) && word.at[k] != '.' &&
            (scale || !text_is_one_of(word.at[k], "eE+-")))
            return false;
    return word.length <= LONGEST && isdigit((unsigned char)word.at[0]) && number_parse(word, '.', &value) &&
           isfinite(value);
}

bool copy_plain_resistor(Translation *t, Instance *instance, size_t card) {
    enum { NAME, PLUS, MINUS, VALUE, WORDS };
    Span words[WORDS], rest = span_of(t->catalogue->text->cards[card].text);
    size_t count, length = 0;
    t->card = &t->catalogue->text->cards[card];
    if (!span_starts(rest, "r") || t->card->defines_only)
        return false;
    for (size_t k = 0; k < WORDS; k++)
        if (!span_next_word(&rest, " ", &words[k]) ||
            !(k == VALUE ? is_plain_number : is_plain_name)(words[k]))
            return false;
    Line line = {t, instance, &instance->cards, words[NAME], "", rest.at};
    if (rest.length || model_exists(&line, words[VALUE]) ||
        catalogue_find(t->catalogue, ENTRY_SENSED, instance->definition, words[NAME], &count))
        return false;
    char text[WORDS * LONGEST_PLAIN_NAME];
    for (size_t k = 0; k < WORDS; k++) {
        memcpy(text + length, words[k].at, words[k].length);
        length += words[k].length;
        text[length++] = ' ';
    }
    emit_copy(t, &instance->cards, (Span){text, length - 1});
    return true;
}

enum { RSER, LSER, RPAR, CPAR, RLSHUNT, IC, UNITS, PARASITIC_COUNT };

/* Returns the attributes for ngspice, and moves the part's second pin behind what is in series with it. */
static const char *add_parasitics(Line *line, Passive *part, double p[PARASITIC_COUNT]) {
    const char *attributes = line_attributes(line, "rser|lser|rpar|cpar|rlshunt|ic|m", p, FOR_NGSPICE);
    add_across(line, 'R', "rpar", part->plus, part->minus, p[RPAR] / p[UNITS]);
    add_across(line, 'C', "cpar", part->plus, part->minus, p[CPAR] * p[UNITS]);
    const char *behind = add_in_series(line, 'R', "rser", part->minus, p[RSER] / p[UNITS]);
    part->minus = add_in_series(line, 'L', "lser", behind, p[LSER] / p[UNITS]);
    if (part->minus != behind)
        add_across(line, 'R', "rlshunt", behind, part->minus, p[RLSHUNT] / p[UNITS]);
    return p[UNITS] == 1 ? attributes
                         : scratch(line->t, "%s m=%s", attributes, number_text(line->t, p[UNITS]));
}

static double start_of_node(Line *line, const char *node) {
    size_t count;
    const Scope scope = line_scope(line);
    const Entry *start =
        catalogue_find(line->t->catalogue, ENTRY_START, line->instance->definition, span_of(node), &count);
    return start ? term_constant(line->t, expression_whole(&scope, start[count - 1].text)) : 0;
}

/* In LTspice's formula for a charge, x is the voltage. */
static void read_charge(Line *line) {
    const char *plus = line_first_node(line), *minus = line_node(line);
    const Term volts = term_voltage(line->t, plus, minus);
    line_takes(line, "q");
    const Term charge =
        expression_read(&(Scope){line->t, line->instance, {span_of("x"), &volts}, false}, &line->at);
    emit(line->t, line->cards, "%s %s %s Q='%s'%s", line->name, plus, minus,
         term_text(line->t, charge, BINDS_OR), line_attributes(line, "", NULL, "tc1|tc2"));
}

/* Without uic, ngspice would ignore IC=. An op-amp's model must start at rest, so there it is left out. */
void read_capacitor(Line *line) {
    Translation *t = line->t;
    Line ahead = *line;
    line_word(&ahead), line_word(&ahead);
    if (line_has_label(&ahead, "q")) {
        read_charge(line);
        return;
    }
    Passive part = read_passive(line, "c|cap|capacitance");
    const char *outer = part.minus;
    double p[PARASITIC_COUNT] = {[IC] = NAN, [UNITS] = 1};
    const char *attributes = add_parasitics(line, &part, p);
    if (t->skips_operating_point && isnan(p[IC]) && part.minus != outer) /* no .ic names the inner node */
        p[IC] = start_of_node(line, part.plus) - start_of_node(line, outer);
    if (!isnan(p[IC]) && t->is_library) {
        note_dropped(t, span_of("IC"));
    } else if (!isnan(p[IC]) && t->skips_operating_point) {
        attributes = scratch(t, "%s ic=%s", attributes, number_text(t, p[IC]));
    } else if (!isnan(p[IC])) {
        note(t,
             "IC= sets the start of %s and others like it, as in LTspice and PSpice; ngspice alone would "
             "need uic",
             line->name);
        add_start(line, line->name, part.plus, part.minus, p[IC]);
    }
    emit_passive(line, &part, attributes);
}

void read_inductor(Line *line) {
    static const double LTSPICE_OHMS = 1e-3;
    Translation *t = line->t;
    Passive part = read_passive(line, "l|inductance");
    double p[PARASITIC_COUNT] = {
        [RSER] = t->card->tool == TOOL_LTSPICE && !t->is_library ? LTSPICE_OHMS : 0, [IC] = NAN, [UNITS] = 1};
    const char *attributes = add_parasitics(line, &part, p);
    if (!isnan(p[IC]) && t->skips_operating_point)
        attributes = scratch(t, "%s ic=%s", attributes, number_text(t, p[IC]));
    else if (!isnan(p[IC]))
        note(t, "the IC= of %s and other inductors is left out; it needs uic on the .tran line", line->name);
    emit_passive(line, &part, attributes);
}

/* LTspice and PSpice couple any number of inductors on one line. */
void read_coupling(Line *line) {
    enum { MOST_COUPLED = 32 };
    const char *inductors[MOST_COUPLED];
    size_t count = 0;
    while (count < MOST_COUPLED && span_starts(line_peek(line), "l") && !line_has_value(line))
        inductors[count++] = plain_name(line->t, line_word(line));
    const char *coefficient = number_text(line->t, line_number(line));
    line_close(line);
    if (count < 2)
        refuse(line->t, "%s must couple two inductors or more; magnetic cores are not supported", line->name);
    for (size_t a = 0; a < count; a++)
        for (size_t b = a + 1; b < count; b++)
            emit(line->t, line->cards, "%s%s %s %s %s", line->name,
                 count > 2 ? scratch(line->t, "_%zu_%zu", a + 1, b + 1) : "", inductors[a], inductors[b],
                 coefficient);
}
