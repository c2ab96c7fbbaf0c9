#include "export/editors/circuitjs_text.h"

#include "export/editors/sheets.h"
#include "netlist/dialects/numbers.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>

static const double UNITS_PER_PIXEL = 16.0 / GRID;

static void begin(Elements *elements, const char *code, Point from, Point to) {
    elements->count++;
    fprintf(elements->stream, "%s %ld %ld %ld %ld ", code, lround(from.x * UNITS_PER_PIXEL),
            lround(from.y * UNITS_PER_PIXEL), lround(to.x * UNITS_PER_PIXEL), lround(to.y * UNITS_PER_PIXEL));
}

void element_write(Elements *elements, const char *code, Point from, Point to, const char *format, ...) {
    va_list arguments;
    begin(elements, code, from, to);
    va_start(arguments, format);
    vfprintf(elements->stream, format, arguments);
    va_end(arguments);
    fputc('\n', elements->stream);
}

/* A text element reads backslashes a second time, so it gets none. A link holds only ASCII. */
void element_write_with_text(Elements *elements, const char *code, Point from, Point to, const char *values,
                             const char *text) {
    static const char SPECIAL[] = " +=#&", ESCAPES[] = "spqha";
    begin(elements, code, from, to);
    fprintf(elements->stream, "%s ", values);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        const char *special = strchr(SPECIAL, *c);
        if (special)
            fprintf(elements->stream, "\\%c", ESCAPES[special - SPECIAL]);
        else if (*c < 0x80 || *c >= 0xC0)
            fputc(*c == '\\' ? '/' : *c < 0x80 && *c > ' ' ? *c : '?', elements->stream);
    }
    fputc('\n', elements->stream);
}

void element_write_wire(Elements *elements, Point from, Point to) {
    element_write(elements, "w", from, to, "0");
}

/* A label's line is 17 units shorter than the element, and its text stands beyond that. */
void element_write_net(Elements *elements, Point at, Facing facing, const Name *net) {
    if (name_is_ground(net))
        element_write(elements, "g", at, point_plus(at, (Point){0, facing == FACING_UP ? -GRID : GRID}), "0");
    else
        element_write_with_text(elements, "207", at,
                                point_plus(at, facing_turn(facing, (Point){1.5 * GRID, 0})), "4", net->text);
}

void element_write_text(Elements *elements, Point at, int size, const char *text) {
    char values[16];
    snprintf(values, sizeof values, "4 %d", size);
    element_write_with_text(elements, "x", at, point_plus(at, (Point){GRID, 0}), values, text);
}

NumberText circuitjs_number(double value) {
    NumberText number;
    snprintf(number.text, sizeof number.text, "%.10g", value);
    char *plus = strchr(number.text, '+');
    if (plus)
        memmove(plus, plus + 1, strlen(plus));
    return number;
}

static bool write_word(FILE *stream, const char **at, Error *error) {
    Span word = {*at, 0};
    while (isalnum((unsigned char)word.at[word.length]) || word.at[word.length] == '_')
        word.length++;
    *at += word.length;
    if (span_is(word, "v") && **at == '(' && (*at)[strcspn(*at, ",)")] == ')') {
        *at = strchr(*at, ')') + 1;
        word = span_of("a");
    } else if (span_is(word, "time")) {
        word = span_of("t");
    } else if (!spice_word_is_among(
                   word,
                   "pi|sin|cos|tan|asin|acos|atan|sinh|cosh|tanh|abs|exp|log|sqrt|floor|ceil|min|max")) {
        return FAIL(error, "CircuitJS does not know '%.*s'", SPAN_SHOWN(word));
    }
    for (size_t k = 0; k < word.length; k++)
        fputc(text_lower(word.at[k]), stream);
    return true;
}

/* In a list of corners, blanks become commas. */
static bool write_terms(FILE *stream, const char *at, bool is_list, Error *error) {
    while (*at) {
        const SpiceNumber number = isalpha((unsigned char)*at) ? (SpiceNumber){0} : number_scan(at);
        if (number.length) {
            fputs(circuitjs_number(number.value).text, stream);
            at += number.length;
        } else if (isalpha((unsigned char)*at)) {
            if (!write_word(stream, &at, error))
                return false;
        } else if (text_is_one_of(*at, " +-*/(),") && !span_starts(span_of(at), "**")) {
            fputc(*at == ' ' && is_list ? ',' : *at, stream);
            at++;
        } else {
            return FAIL(error, "CircuitJS does not know '%.10s'", at);
        }
    }
    return true;
}

bool circuitjs_write_formula(FILE *stream, const void *text, Error *error) {
    const Span whole = span_of(text);
    const bool is_list = span_starts(whole, "PWL("), is_formula = span_starts(whole, "V=");
    if (!is_list && !is_formula && isnan(spice_number(whole)))
        return FAIL(error, "CircuitJS has nothing like '%.*s'", SPAN_SHOWN(whole));
    fputs(is_list ? "pwl(t," : "", stream);
    const bool ok = write_terms(stream,
                                whole.at + (is_list      ? strlen("PWL(")
                                            : is_formula ? strlen("V=")
                                                         : 0),
                                is_list, error);
    fputs(is_list || is_formula ? "" : "*a", stream);
    return ok;
}
