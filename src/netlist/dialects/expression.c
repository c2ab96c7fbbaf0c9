#include "netlist/dialects/expression.h"

#include "base/memory.h"
#include "base/number.h"
#include "netlist/dialects/numbers.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

const char *number_text(Translation *t, double number) {
    return scratch(t, "%s", number_exact(term_constant(t, term_of(number)) + 0.0).text);
}

const char *term_text(Translation *t, Term term, Binding least) {
    const char *text = term.text ? term.text : number_text(t, term.number);
    const Binding binding = term.text ? term.binding : term.number < 0 ? BINDS_OR : BINDS_WHOLE;
    return binding < least ? scratch(t, "(%s)", text) : text;
}

double term_constant(Translation *t, Term term) {
    if (term.text)
        refuse(t, "this needs a constant, but the value depends on %.60s", term.text);
    else if (!isfinite(term.number))
        refuse(t, "a value here is not a finite number; is something divided by 0?");
    return t->failed ? 1 : term.number;
}

Term term_voltage(Translation *t, const char *plus, const char *minus) {
    if (strcasecmp(plus, minus) == 0)
        return term_of(0);
    if (strcmp(plus, "0") == 0)
        return (Term){.text = scratch(t, "-v(%s)", minus), .binding = BINDS_OR};
    return term_named(strcmp(minus, "0") == 0 ? scratch(t, "v(%s)", plus)
                                              : scratch(t, "v(%s,%s)", plus, minus));
}

const char *ammeter_of(Translation *t, const Instance *instance, Span part) {
    size_t count;
    if (span_starts(part, "v"))
        return plain_name(t, part);
    if (!catalogue_find(t->catalogue, ENTRY_SENSED, instance->definition, part, &count))
        refuse(t, "'%.*s' should name a voltage source, whose current is read", SPAN_SHOWN(part));
    return scratch(t, "V_%s_current", plain_name(t, part));
}

Term term_current(Translation *t, const Instance *instance, Span part) {
    return term_named(scratch(t, "i(%s)", ammeter_of(t, instance, part)));
}

typedef enum {
    OR,
    AND,
    EQUAL,
    UNEQUAL,
    AT_MOST,
    AT_LEAST,
    LESS,
    MORE,
    PLUS,
    MINUS,
    POWER,
    CARET,
    TIMES,
    DIVIDE,
    MODULO
} Operation;

typedef struct {
    const char *sign;
    Operation operation;
    Binding binding;
    const char *plain;
} Operator;

/* A sign comes before those that it begins with. */
static const Operator operators[] = {{"||", OR, BINDS_OR, "||"},
                                     {"|", OR, BINDS_OR, "||"},
                                     {"&&", AND, BINDS_AND, "&&"},
                                     {"&", AND, BINDS_AND, "&&"},
                                     {"==", EQUAL, BINDS_EQUALITY, "=="},
                                     {"!=", UNEQUAL, BINDS_EQUALITY, "!="},
                                     {"<>", UNEQUAL, BINDS_EQUALITY, "!="},
                                     {"<=", AT_MOST, BINDS_ORDER, "<="},
                                     {">=", AT_LEAST, BINDS_ORDER, ">="},
                                     {"<", LESS, BINDS_ORDER, "<"},
                                     {">", MORE, BINDS_ORDER, ">"},
                                     {"+", PLUS, BINDS_SUM, "+"},
                                     {"-", MINUS, BINDS_SUM, "-"},
                                     {"**", POWER, BINDS_POWER, NULL},
                                     {"^", CARET, BINDS_POWER, NULL},
                                     {"*", TIMES, BINDS_PRODUCT, "*"},
                                     {"/", DIVIDE, BINDS_PRODUCT, "/"},
                                     {"%", MODULO, BINDS_PRODUCT, NULL}};

static const Operator LTSPICE_CARET = {"^", CARET, BINDS_OR, NULL};

typedef struct {
    const Scope *scope;
    Translation *t;
    const char *at;
} Parser;

static bool follows_ltspice(const Parser *p) {
    return !p->scope->is_ours && p->t->card->tool == TOOL_LTSPICE;
}

static bool take(Parser *p, char sign) {
    p->at += strspn(p->at, " \t");
    return *p->at == sign && p->at++;
}

static void expect(Parser *p, char sign) {
    if (!take(p, sign))
        refuse(p->t, "a %c is missing %s%.30s", sign, *p->at ? "before: " : "at the end", p->at);
}

static double fold(Operation operation, double a, double b) {
    const double results[] = {
        [OR] = a != 0 || b != 0, [AND] = a != 0 && b != 0, [EQUAL] = a == b, [UNEQUAL] = a != b,
        [AT_MOST] = a <= b,      [AT_LEAST] = a >= b,      [LESS] = (a < b), [MORE] = (a > b),
        [PLUS] = a + b,          [MINUS] = a - b,          [TIMES] = a * b,  [DIVIDE] = a / b};
    return results[operation];
}

static bool is_exactly(Term term, double number) {
    return !term.text && term.number == number;
}

// NOLINTBEGIN(misc-no-recursion): expressions nest, as deep as descend allows.
/* To LTspice, what is above one half is true. */
static Term as_truth(const Parser *p, Term term) {
    return term.is_truth ? term : FORMULA(p->t, "x", follows_ltspice(p) ? "x>0.5" : "x!=0", term);
}

static Term combine(const Parser *p, const Operator *with, Term a, Term b) {
    Translation *t = p->t;
    const Operation operation = with->operation;
    if (operation == CARET && follows_ltspice(p))
        note(t, "^ is read as LTspice reads it, as exclusive or; a power is **");
    if (operation == CARET && (follows_ltspice(p) || (a.is_truth && b.is_truth)))
        return FORMULA(t, "a,b", "a!=b", as_truth(p, a), as_truth(p, b));
    if (operation == CARET || operation == POWER)
        return function_power(p->scope, a, b);
    if (operation == MODULO)
        return FORMULA(t, "a,b", "a-b*int(a/b)", a, b);
    if (operation == OR || operation == AND)
        a = as_truth(p, a), b = as_truth(p, b);
    const bool is_truth = with->binding < BINDS_SUM;
    if (!a.text && !b.text)
        return (Term){fold(operation, a.number, b.number), .is_truth = is_truth};
    if (operation == TIMES && (is_exactly(a, 0) || is_exactly(b, 0)))
        return term_of(0);
    if ((operation == TIMES && is_exactly(a, 1)) || (operation == PLUS && is_exactly(a, 0)))
        return b;
    if (!is_truth && is_exactly(b, with->binding == BINDS_SUM ? 0 : 1))
        return a;
    return (Term){.text = scratch(t, "%s%s%s", term_text(t, a, is_truth ? BINDS_SUM : with->binding),
                                  with->plain, term_text(t, b, is_truth ? BINDS_SUM : with->binding + 1)),
                  with->binding,
                  is_truth};
}

static Term read_choice(Parser *p);
static Term read_operations(Parser *p, Binding least);

/* A node's name may hold signs, and brackets in pairs. */
static Span read_name_of_node(Parser *p) {
    size_t length = 0;
    for (size_t depth = 0; p->at[length] && (depth || !text_is_one_of(p->at[length], ",)")); length++)
        depth += (size_t)(p->at[length] == '(') - (size_t)(p->at[length] == ')');
    const Span name = span_trim((Span){p->at, length});
    if (!name.length || memchr(name.at, ' ', name.length))
        refuse(p->t, "V() takes one or two nodes, and I() one part");
    p->at += length;
    return name;
}

static Term read_probe(Parser *p, bool is_voltage) {
    const Instance *instance = p->scope->instance;
    const Span first = read_name_of_node(p),
               second = is_voltage && take(p, ',') ? read_name_of_node(p) : span_of("0");
    expect(p, ')');
    return is_voltage
               ? term_voltage(p->t, plain_node(p->t, instance, first), plain_node(p->t, instance, second))
               : term_current(p->t, instance, first);
}

static Term read_call(Parser *p, Span name) {
    Term *values = NULL;
    size_t count = 0, capacity = 0;
    if (!take(p, ')')) {
        do {
            if (count == MOST_ARGUMENTS)
                refuse(p->t, "a function takes at most %d arguments", MOST_ARGUMENTS);
            p->t->failed = p->t->failed || !RESERVE(values, capacity, count + 1, p->t->error);
            if (!p->t->failed && values)
                values[count++] = read_choice(p);
        } while (!p->t->failed && take(p, ','));
        expect(p, ')');
    }
    const Term result = p->t->failed ? term_of(1) : function_call(p->scope, name, values, count);
    free(values);
    return result;
}

static Term read_number(Parser *p) {
    const SpiceNumber number = number_scan(p->at);
    if (!number.length)
        refuse(p->t, "'%.*s' is not a number; write it like 4.7k, 4k7 or 100n", (int)strcspn(p->at, " \t,)}"),
               p->at);
    if (number.letter_is_point)
        note(p->t, "%.*s is read as %g, with the letter for the decimal point, and so are others like it",
             (int)number.length, p->at, number.value);
    p->at += number.length;
    return term_of(number.value);
}

static Term read_name(Parser *p) {
    Span name = {p->at, 0};
    while (isalnum((unsigned char)name.at[name.length]) || text_is_one_of(name.at[name.length], "_.$#") ||
           (unsigned char)name.at[name.length] >= 0x80)
        name.length++;
    p->at += name.length;
    if (!name.length) {
        refuse(p->t, "a value is missing %s%.30s", *p->at ? "before: " : "at the end", p->at);
        return term_of(1);
    }
    if (!take(p, '('))
        return parameter_value(p->scope, name);
    return !p->scope->is_ours && spice_word_is_among(name, "v|i") ? read_probe(p, span_is(name, "v"))
                                                                  : read_call(p, name);
}

static Term negate(Translation *t, Term term) {
    return term.text
               ? (Term){.text = scratch(t, "-%s", term_text(t, term, BINDS_PRODUCT)), .binding = BINDS_OR}
               : term_of(-term.number);
}

static Term read_operand(Parser *p) {
    static const char OPENINGS[] = "({'", CLOSINGS[] = ")}'";
    if (take(p, '-'))
        return negate(p->t, read_operations(p, BINDS_POWER));
    if (take(p, '+'))
        return read_operations(p, BINDS_POWER);
    if (take(p, '!') || take(p, '~'))
        return FORMULA(p->t, "x", "x==0", as_truth(p, read_operations(p, BINDS_POWER)));
    for (size_t k = 0; OPENINGS[k]; k++) {
        if (take(p, OPENINGS[k])) {
            const Term inside = read_choice(p);
            expect(p, CLOSINGS[k]);
            return inside;
        }
    }
    return isdigit((unsigned char)*p->at) || *p->at == '.' ? read_number(p) : read_name(p);
}

static const Operator *next_operator(Parser *p) {
    p->at += strspn(p->at, " \t");
    for (size_t k = 0; k < COUNT_OF(operators); k++)
        if (strncmp(p->at, operators[k].sign, strlen(operators[k].sign)) == 0)
            return operators[k].operation == CARET && follows_ltspice(p) ? &LTSPICE_CARET : &operators[k];
    return NULL;
}

static Term read_operations(Parser *p, Binding least) {
    if (!descend(p->t))
        return term_of(1);
    Term left = read_operand(p);
    for (const Operator *with; !p->t->failed && (with = next_operator(p)) && with->binding >= least;) {
        p->at += strlen(with->sign);
        left = combine(p, with, left, read_operations(p, with->binding + 1));
    }
    ascend(p->t);
    return left;
}

static Term read_choice(Parser *p) {
    const Term condition = read_operations(p, BINDS_OR);
    if (!take(p, '?') || !descend(p->t))
        return condition;
    const Term yes = read_choice(p);
    expect(p, ':');
    const Term no = read_choice(p);
    ascend(p->t);
    return function_choice(p->t, as_truth(p, condition), yes, no);
}

Term expression_read(const Scope *scope, const char **at) {
    Parser parser = {scope, scope->t, *at};
    const Term term = read_choice(&parser);
    spend(scope->t, (size_t)(parser.at - *at));
    *at = parser.at;
    return term;
}

Term expression_whole(const Scope *scope, Span text) {
    const char *at = text.at[text.length] ? scratch(scope->t, "%.*s", (int)text.length, text.at) : text.at;
    const Term term = expression_read(scope, &at);
    if (*at)
        refuse(scope->t, "'%.*s' is not understood from '%.20s' on%s", SPAN_SHOWN(text), at,
               *at == ',' ? "; the decimal mark is a point" : "");
    return term;
}

Term formula(Translation *t, const char *names, const char *text, const Term *values) {
    return expression_whole(&(Scope){t, t->top, {span_of(names), values}, true}, span_of(text));
}
// NOLINTEND(misc-no-recursion)
