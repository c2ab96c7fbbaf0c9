/* The functions of LTspice, PSpice and ngspice, and those that a deck defines. */
#include "base/memory.h"
#include "netlist/dialects/expression.h"

#include <math.h>
#include <string.h>

static double sign_of(double x) {
    return (x > 0) - (x < 0);
}

static double ramp(double x) {
    return fmax(x, 0);
}

/* Those that ngspice has, with the same meaning in every version. */
static const struct {
    const char *names, *plain;
    double (*of_one)(double), (*of_two)(double, double);
} plain_functions[] = {
    {"abs|fabs", "abs", fabs, NULL},     {"sin", "sin", sin, NULL},
    {"cos", "cos", cos, NULL},           {"tan", "tan", tan, NULL},
    {"asin|arcsin", "asin", asin, NULL}, {"acos|arccos", "acos", acos, NULL},
    {"atan|arctan", "atan", atan, NULL}, {"sinh", "sinh", sinh, NULL},
    {"cosh", "cosh", cosh, NULL},        {"tanh", "tanh", tanh, NULL},
    {"asinh", "asinh", asinh, NULL},     {"acosh", "acosh", acosh, NULL},
    {"atanh", "atanh", atanh, NULL},     {"exp", "exp", exp, NULL},
    {"ln|log", "ln", log, NULL},         {"log10", "log10", log10, NULL},
    {"sqrt", "sqrt", sqrt, NULL},        {"floor", "floor", floor, NULL},
    {"ceil", "ceil", ceil, NULL},        {"nint", "nint", nearbyint, NULL},
    {"sgn|sign", "sgn", sign_of, NULL},  {"uramp", "uramp", ramp, NULL},
    {"min", "min", NULL, fmin},          {"max", "max", NULL, fmax},
};

enum { ANY_TOOL = -1 };

/* The others, in terms of those. The first row that fits is taken. */
static const struct {
    const char *names, *arguments, *text;
    int tool;
    bool is_random;
} formulas[] = {
    {"if", "c,a,b", "c>0.5 ? a : b", TOOL_LTSPICE, false},
    {"if|ternary_fcn", "c,a,b", "c ? a : b", ANY_TOOL, false},
    {"sqrt", "x", "sqrt(uramp(x))", TOOL_LTSPICE, false},
    {"sqrt", "x", "sqrt(abs(x))", TOOL_PSPICE, false},
    {"pwr", "x,y", "pwrs(x,y)", TOOL_NGSPICE, false},
    {"pwr", "x,y", "abs(x)**y", ANY_TOOL, false},
    {"limit", "x,a,b", "min(max(x,min(a,b)),max(a,b))", ANY_TOOL, false},
    {"uplim", "x,y,z", "y-x<z ? y-z*exp(min(0,(y-z-x)/z)) : x", ANY_TOOL, false},
    {"dnlim", "x,y,z", "x-y<z ? y+z*exp(min(0,(x-y-z)/z)) : x", ANY_TOOL, false},
    {"u", "x", "(sgn(x)+1)/2", TOOL_NGSPICE, false},
    {"u|stp|step|gt0", "x", "x>0", ANY_TOOL, false},
    {"u2", "x", "min(max(x,0),1)", ANY_TOOL, false},
    {"lt0", "x", "x<0", ANY_TOOL, false},
    {"ge0", "x", "x>=0", ANY_TOOL, false},
    {"le0", "x", "x<=0", ANY_TOOL, false},
    {"eq0", "x", "x==0", ANY_TOOL, false},
    {"ne0", "x", "x!=0", ANY_TOOL, false},
    {"buf", "x", "x>0.5", ANY_TOOL, false},
    {"inv", "x", "x<=0.5", ANY_TOOL, false},
    {"xor", "a,b", "(a>0.5)!=(b>0.5)", ANY_TOOL, false},
    {"int", "x", "sgn(x)*floor(abs(x))", ANY_TOOL, false},
    {"round", "x", "sgn(x)*floor(abs(x)+0.5)", ANY_TOOL, false},
    {"mod", "a,b", "a%b", ANY_TOOL, false},
    {"sqr|square", "x", "x*x", ANY_TOOL, false},
    {"cbrt", "x", "pwrs(x,1/3)", ANY_TOOL, false},
    {"hypot", "x,y", "sqrt(x*x+y*y)", ANY_TOOL, false},
    {"atan2", "y,x", "x==0 ? sgn(y)*pi/2 : atan(y/x)+(x<0)*(y<0 ? -pi : pi)", ANY_TOOL, false},
    {"mc|unif|aunif|limit", "x,spread", "x", ANY_TOOL, true},
    {"gauss|agauss", "x,spread,sigmas", "x", ANY_TOOL, true},
    {"gauss|flat", "spread", "0", ANY_TOOL, true},
};

static size_t count_names(Span names) {
    size_t count = 0;
    for (Span word; span_next_word(&names, ", \t", &word);)
        count++;
    return count;
}

static Term call_text(Translation *t, const char *name, const Term *values, size_t count) {
    const char *list = term_text(t, values[0], BINDS_OR);
    for (size_t k = 1; k < count; k++)
        list = scratch(t, "%s,%s", list, term_text(t, values[k], BINDS_OR));
    return term_named(scratch(t, "%s(%s)", name, list));
}

Term function_choice(Translation *t, Term condition, Term yes, Term no) {
    if (!condition.text)
        return condition.number != 0 ? yes : no;
    return call_text(t, "ternary_fcn", (Term[]){condition, yes, no}, 3);
}

// NOLINTBEGIN(misc-no-recursion): functions call functions, as deep as descend allows.
/* ngspice's pow drops the sign of x. */
static Term signed_power(Translation *t, Term x, Term y) {
    return x.text || y.text ? FORMULA(t, "x,y", "sgn(x)*abs(x)**y", x, y)
                            : term_of(sign_of(x.number) * pow(fabs(x.number), y.number));
}

/* Only LTspice keeps the sign under an odd power. */
Term function_power(const Scope *scope, Term base, Term exponent) {
    Translation *t = scope->t;
    const bool is_odd = !exponent.text && fabs(fmod(exponent.number, 2)) == 1;
    if (!base.text && !exponent.text)
        return term_of(pow(is_odd ? base.number : fabs(base.number), exponent.number));
    if (is_odd && !scope->is_ours && t->card->tool == TOOL_LTSPICE)
        return signed_power(t, base, exponent);
    if (is_odd && !scope->is_ours)
        note(t, "a power drops the sign of its base, as in ngspice and PSpice; pwrs(x,y) would keep it");
    return call_text(t, "pow", (Term[]){base, exponent}, 2);
}

static Term sum_of_ramps(Translation *t, const Term *values, size_t count) {
    Term sum = values[2];
    for (size_t k = 3; k + 1 < count && !t->failed; k += 2)
        sum = FORMULA(t, "sum,x,x0,y0,x1,y1", "sum+(y1-y0)*(x1==x0 ? x>x0 : min(max((x-x0)/(x1-x0),0),1))",
                      sum, values[0], values[k - 2], values[k - 1], values[k], values[k + 1]);
    return sum;
}

/* ngspice's pwl wants rising constants, and goes on with the slope of each end. So flat ends are added. */
Term function_table(Translation *t, const Term *values, size_t count) {
    bool rises = true, falls = count > 3, suits_pwl = values[0].text && count > 3;
    if (count < 3 || count % 2 == 0) {
        refuse(t, "a table needs pairs of numbers");
        return term_of(1);
    }
    for (size_t k = 1; k < count; k++)
        suits_pwl &= !values[k].text;
    for (size_t k = 3; k < count; k += 2) {
        const double step =
            values[k].text || values[k - 2].text ? 1 : values[k].number - values[k - 2].number;
        rises &= step >= 0, falls &= step < 0;
        suits_pwl &= fabs(step) > 1e-9 * fabs(values[k].number); /* it keeps 11 digits */
    }
    if (!rises && !falls)
        refuse(t, "the first numbers of a table's pairs must be in order");
    if (!suits_pwl)
        return sum_of_ramps(t, values, count);
    const size_t first = falls ? count - 2 : 1, last = falls ? 1 : count - 2;
    const double width = values[last].number - values[first].number;
    const char *list = scratch(t, "%s,%s", number_text(t, values[first].number - width),
                               number_text(t, values[first + 1].number));
    for (size_t k = 0; k + 1 < count; k += 2) {
        const Term *pair = &values[falls ? first - k : first + k];
        list = scratch(t, "%s, %s,%s", list, number_text(t, pair[0].number), number_text(t, pair[1].number));
    }
    return term_named(scratch(t, "pwl(%s, %s, %s,%s)", term_text(t, values[0], BINDS_OR), list,
                              number_text(t, values[last].number + width),
                              number_text(t, values[last + 1].number)));
}

/* A current of x charges 1 F. */
static Term integrate(const Scope *scope, Term x, double start) {
    Translation *t = scope->t;
    Cards *cards = &scope->instance->cards;
    const char *node = scratch(t, "integral_%zu", ++scope->instance->helper_count),
               *volts = number_text(t, start);
    emit_helper(t, cards, "B_%s 0 %s I=ternary_fcn(time>0,%s,(%s)-v(%s))", node, node,
                term_text(t, x, BINDS_OR), volts, node);
    emit_helper(t, cards, "C_%s %s 0 1 ic=%s", node, node, volts);
    return term_voltage(t, node, "0");
}

/* Its text is "(a, b) = body", and the = may be missing. */
static Term call_defined(const Scope *scope, const Entry *function, const Term *values, size_t count) {
    Translation *t = scope->t;
    const SpiceCard *caller = t->card;
    const Span text = span_trim(function->text);
    const char *close = span_starts(text, "(") ? memchr(text.at, ')', text.length) : NULL;
    const Span names = {text.at + 1, close ? (size_t)(close - text.at) - 1 : 0};
    if (!close || count_names(names) != count) {
        refuse(t, "%.*s is defined with %zu argument%s, not %zu", SPAN_SHOWN(function->name),
               count_names(names), text_plural(count_names(names)), count);
        return term_of(1);
    }
    const Span body = span_trim(span_after(text, names.length + 2));
    t->card = &t->catalogue->text->cards[function->card];
    const Term result = expression_whole(&(Scope){t, scope->instance, {names, values}, false},
                                         span_after(body, span_starts(body, "=")));
    t->card = caller;
    return result;
}

static bool call_formula(const Scope *scope, Span name, const Term *values, size_t count, Term *result) {
    Translation *t = scope->t;
    for (size_t k = 0; k < COUNT_OF(formulas); k++) {
        if (!spice_word_is_among(name, formulas[k].names) ||
            count != count_names(span_of(formulas[k].arguments)) ||
            (formulas[k].tool != ANY_TOOL && (scope->is_ours || formulas[k].tool != (int)t->card->tool)))
            continue;
        if (formulas[k].is_random)
            note(t, "%.*s() and others like it are taken at their nominal values; montecarlo draws the parts",
                 SPAN_SHOWN(name));
        if (span_is(name, "pwr") && formulas[k].tool == TOOL_NGSPICE)
            note(t, "pwr(x,y) keeps the sign of x, as in ngspice; LTspice and PSpice would drop it");
        *result = formula(t, formulas[k].arguments, formulas[k].text, values);
        return true;
    }
    return false;
}

static bool call_plain(Translation *t, Span name, const Term *values, size_t count, Term *result) {
    for (size_t k = 0; k < COUNT_OF(plain_functions); k++) {
        if (count != (plain_functions[k].of_one ? 1 : 2) ||
            !spice_word_is_among(name, plain_functions[k].names))
            continue;
        *result = values[0].text || values[count - 1].text
                      ? call_text(t, plain_functions[k].plain, values, count)
                  : plain_functions[k].of_one
                      ? term_of(plain_functions[k].of_one(values[0].number))
                      : term_of(plain_functions[k].of_two(values[0].number, values[1].number));
        return true;
    }
    return false;
}

Term function_call(const Scope *scope, Span name, const Term *values, size_t count) {
    Translation *t = scope->t;
    Instance *home;
    Term result = term_of(1);
    const Entry *defined =
        scope->is_ours ? NULL : entry_visible(t, scope->instance, ENTRY_FUNCTION, name, &home);
    if (defined)
        return call_defined(scope, defined, values, count);
    if (call_formula(scope, name, values, count, &result) || call_plain(t, name, values, count, &result))
        return result;
    if (count == 2 && spice_word_is_among(name, "pow|pwrs"))
        return span_is(name, "pow") ? function_power(scope, values[0], values[1])
                                    : signed_power(t, values[0], values[1]);
    if (count && spice_word_is_among(name, "table|tbl"))
        return function_table(t, values, count);
    if ((count == 1 || count == 2) && spice_word_is_among(name, "idt|sdt"))
        return integrate(scope, values[0], count == 2 ? term_constant(t, values[1]) : 0);
    if (count == 1 && span_is(name, "ddt"))
        return values[0].text ? call_text(t, "ddt", values, 1) : term_of(0);
    if (count >= 5 && span_is(name, "pwl"))
        return call_text(t, "pwl", values, count);
    refuse(t, "hopspice knows no function %.*s with %zu argument%s; define it with .func", SPAN_SHOWN(name),
           count, text_plural(count));
    return result;
}
// NOLINTEND(misc-no-recursion)
