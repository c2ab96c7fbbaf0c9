#include "netlist/dialects/line.h"

#include "netlist/dialects/numbers.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static const char SEPARATORS[] = " \t,()";

/* Ratings, makers' data, noise, and hints for another simulator's steps. */
static const char WITHOUT_EFFECT[] = "mfg|pn|type|tol|pwr|v|irms|ipk|mtbf|pppkg|iave|vpk|diss|vceo|icrating|"
                                     "qg|vds|noiseless|noisy|nojacob|tripdv|"
                                     "tripdt|en|enk|in|ink|incm|incmk|dev|lot|ac";

Line line_open(Translation *t, Instance *instance, size_t card) {
    t->card = &t->catalogue->text->cards[card];
    const Span part = {t->card->text, strcspn(t->card->text, " \t,(")};
    return (Line){t, instance, &instance->cards, part, plain_name(t, part), part.at + part.length};
}

Scope line_scope(const Line *line) {
    return (Scope){line->t, line->instance, .is_ours = false};
}

bool line_is_done(Line *line) {
    line->at += strspn(line->at, SEPARATORS);
    return !*line->at || line->t->failed;
}

void line_close(Line *line) {
    if (!line_is_done(line))
        refuse(line->t, "%.*s is not understood from '%.30s' on", SPAN_SHOWN(line->part), line->at);
}

Span line_peek(Line *line) {
    size_t length = 0, depth = 0;
    char quote = 0;
    for (line_is_done(line); line->at[length]; length++) {
        const char c = line->at[length];
        if (!depth && !quote && text_is_one_of(c, " \t,)="))
            break;
        if (text_is_one_of(c, "'\"") && (quote ? quote == c : !length))
            quote = (char)(quote ? 0 : c);
        depth += !quote && text_is_one_of(c, "({");
        depth -= !quote && depth && text_is_one_of(c, ")}");
    }
    return (Span){line->at, length};
}

Span line_word(Line *line) {
    const Span word = line_peek(line);
    if (!word.length)
        refuse(line->t, "%.*s lacks a node or a value%s%.20s", SPAN_SHOWN(line->part),
               *line->at ? " before: " : "", line->at);
    line->at += word.length;
    return word;
}

static Span peek_keyword(Line *line) {
    line_is_done(line);
    return (Span){line->at, strcspn(line->at, " \t,(){='")};
}

static const char *after_blanks(const char *text) {
    return text + strspn(text, " \t");
}

static bool take_equals(Line *line) {
    const char *next = after_blanks(line->at);
    line->at = *next == '=' ? next + 1 : line->at;
    return *next == '=';
}

bool line_takes(Line *line, const char *keywords) {
    const Span word = peek_keyword(line);
    if (!word.length || line->t->failed || !spice_word_is_among(word, keywords))
        return false;
    line->at += word.length;
    take_equals(line);
    return true;
}

bool line_has_label(Line *line, const char *keywords) {
    const Span word = peek_keyword(line);
    return *after_blanks(word.at + word.length) == '=' && (!keywords || spice_word_is_among(word, keywords));
}

bool line_has_value(Line *line) {
    return !line_is_done(line) && !line_has_label(line, NULL) &&
           (text_is_one_of(*line->at, "0123456789.+-{'") ||
            parameter_exists(line->t, line->instance, line_peek(line)));
}

/* A number ends at a bracket, as in "2(3,4)". */
Term line_term(Line *line) {
    const Scope scope = line_scope(line);
    Span word = line_peek(line);
    const size_t digits = number_scan(word.at).length;
    if (digits && word.at[digits] == '(')
        word.length = digits, line->at += digits;
    else
        word = line_word(line);
    return line->t->failed ? term_of(1) : expression_whole(&scope, word);
}

double line_number(Line *line) {
    return term_constant(line->t, line_term(line));
}

Term line_main_value(Line *line) {
    const Span word = line_peek(line);
    const char *after = word.at + word.length;
    if (word.at[-1] != ',' && word.length && word.length == strspn(word.at, "+-0123456789") &&
        *after == ',' && isdigit((unsigned char)after[1]))
        refuse(line->t, "'%.*s' has a decimal comma, which SPICE reads as two numbers; write a point",
               (int)strcspn(word.at, " \t"), word.at);
    return line_term(line);
}

Term line_expression(Line *line) {
    const Scope scope = line_scope(line);
    return expression_read(&scope, &line->at);
}

const char *line_node(Line *line) {
    const Span word = line_word(line);
    if (span_starts(word, "{"))
        refuse(line->t, "the node %.*s depends on a parameter; write its name", SPAN_SHOWN(word));
    if (*after_blanks(line->at) == '=')
        refuse(line->t, "%.*s lacks a node before '%.*s='", SPAN_SHOWN(line->part), SPAN_SHOWN(word));
    return plain_node(line->t, line->instance, word);
}

const char *line_inner_node(Line *line, const char *purpose) {
    return scratch(line->t, "%s_%s", line->name, purpose);
}

const char *line_first_node(Line *line) {
    size_t count;
    const char *node = line_node(line);
    if (span_starts(line->part, "v") ||
        !catalogue_find(line->t->catalogue, ENTRY_SENSED, line->instance->definition, line->part, &count))
        return node;
    const char *inner = line_inner_node(line, "current");
    emit_helper(line->t, line->cards, "%s %s %s 0", ammeter_of(line->t, line->instance, line->part), node,
                inner);
    return inner;
}

static void drop_attribute(Line *line, Span name, bool has_value) {
    if (has_value || (!line_is_done(line) && text_is_one_of(*line->at, "0123456789.{")))
        line->at += line_peek(line).length;
    note_dropped(line->t, name);
}

/* "TC=a,b" and "TC a b" are tc1 and tc2. A version such as 3.3.0 is no number. */
static const char *pass_attribute(Line *line, Span name, bool has_value) {
    Translation *t = line->t;
    const char *text = "", *key = plain_name(t, name);
    if (span_is(name, "version"))
        return scratch(t, " version=%s", plain_name(t, line_word(line)));
    if (!has_value && !line_has_value(line))
        return scratch(t, " %s", key);
    for (size_t k = 0; k == 0 || (spice_word_is_among(name, "tc|ic") && line_has_value(line)); k++) {
        const double value = line_number(line);
        if (span_is(name, "tc") && k >= 2 && value != 0)
            refuse(t, "a temperature coefficient beyond the second is not supported");
        if (!span_is(name, "tc"))
            text = k ? scratch(t, "%s,%s", text, number_text(t, value))
                     : scratch(t, " %s=%s", key, number_text(t, value));
        else if (k < 2)
            text = scratch(t, "%s tc%zu=%s", text, k + 1, number_text(t, value));
    }
    return text;
}

const char *line_attributes(Line *line, const char *wanted, double *values, const char *passed) {
    Translation *t = line->t;
    const char *text = "";
    while (!line_is_done(line) && isalpha((unsigned char)*line->at)) {
        const Span name = peek_keyword(line),
                   stem = {name.at, strcspn(name.at, "/ \t,(){='")}; /* as in DEV/GAUSS */
        line->at += name.length;
        const bool has_value = take_equals(line);
        const int index = text_choice(wanted, scratch(t, "%.*s", SPAN_SHOWN(name)));
        if (index >= 0 && values)
            values[index] = has_value || line_has_value(line) ? line_number(line) : 1;
        else if (spice_word_is_among(stem, WITHOUT_EFFECT) && !(passed && spice_word_is_among(name, passed)))
            drop_attribute(line, stem, has_value);
        else if (!passed || spice_word_is_among(name, passed))
            text = scratch(t, "%s%s", text, pass_attribute(line, name, has_value));
        else
            refuse(t, "%.*s has '%.*s', which hopspice does not know for such a part", SPAN_SHOWN(line->part),
                   SPAN_SHOWN(name));
    }
    line_close(line);
    return text;
}

const char *line_verbatim(Line *line) {
    const char *text = "";
    while (*line->at && !line->t->failed) {
        const size_t plain = strcspn(line->at, "{");
        text = scratch(line->t, "%s%.*s", text, (int)plain, line->at);
        line->at += plain;
        const Span braces = {line->at, strcspn(line->at, "}") + (strchr(line->at, '}') != NULL)};
        const Scope scope = line_scope(line);
        if (braces.length)
            text = scratch(line->t, "%s%s", text,
                           number_text(line->t, term_constant(line->t, expression_whole(&scope, braces))));
        line->at += braces.length;
    }
    return text;
}

void line_emit_formula(Line *line, const char *plus, const char *minus, char kind, Term term) {
    emit(line->t, line->cards, "%s%s %s %s %c=%s", span_starts(line->part, "b") ? "" : "B_", line->name, plus,
         minus, kind, term_text(line->t, term, BINDS_OR));
}
