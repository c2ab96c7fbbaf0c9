#include "netlist/dialects/numbers.h"

#include "base/number.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char DIGITS[] = "0123456789";

/* The micro sign, the Greek mu, and what each becomes when UTF-8 is read as Latin-1. The last row fits any.
 */
static const struct {
    const char *letters;
    int exponent;
    double factor;
} scales[] = {{"meg", 6, 1},
              {"mil", -6, 25.4},
              {"t", 12, 1},
              {"g", 9, 1},
              {"k", 3, 1},
              {"m", -3, 1},
              {"u", -6, 1},
              {"\u00B5", -6, 1},
              {"\u03BC", -6, 1},
              {"\u00C2\u00B5", -6, 1},
              {"\u00CE\u00BC", -6, 1},
              {"n", -9, 1},
              {"p", -12, 1},
              {"f", -15, 1},
              {"af", -18, 1},
              {"r", 0, 1},
              {"", 0, 1}};

/* The Greek omega, the ohm sign, the first of them read as Latin-1, and the degree sign. */
static const char *const signs[] = {"\u03A9", "\u2126", "\u00CE\u00A9", "\u00B0"};

static size_t unit_length(const char *text) {
    size_t length = 0;
    for (size_t k = 0; k < sizeof signs / sizeof *signs; k++)
        length = strncmp(text, signs[k], strlen(signs[k])) == 0 ? strlen(signs[k]) : length;
    while (isalpha((unsigned char)text[length]))
        length++;
    return length;
}

static size_t exponent_length(const char *text) {
    const size_t sign = text_is_one_of(text[0], "eEdD") && text_is_one_of(text[1], "+-");
    return text_is_one_of(text[0], "eEdD") && isdigit((unsigned char)text[1 + sign])
               ? 1 + sign + strspn(text + 1 + sign, DIGITS)
               : 0;
}

/* The scale goes into the exponent, so that 0.1u and 100n are the same double. */
SpiceNumber number_scan(const char *text) {
    enum { MOST_DIGITS = 60, LARGEST_EXPONENT = 9999 };
    const size_t whole = strspn(text, DIGITS),
                 mantissa = whole + (text[whole] == '.' ? 1 + strspn(text + whole + 1, DIGITS) : 0),
                 plain = mantissa + exponent_length(text + mantissa);
    size_t k = 0;
    while (strncasecmp(text + plain, scales[k].letters, strlen(scales[k].letters)) != 0)
        k++;
    const char *after = text + plain + strlen(scales[k].letters);
    const size_t decimals = plain == whole ? strspn(after, DIGITS) : 0;
    const char *end = after + decimals + unit_length(after + decimals);
    const long exponent = plain > mantissa ? strtol(text + mantissa + 1, NULL, 10) : 0;
    if (mantissa == (text[whole] == '.') || mantissa + decimals > MOST_DIGITS ||
        exponent > LARGEST_EXPONENT || exponent < -LARGEST_EXPONENT || isdigit((unsigned char)*end) ||
        text_is_one_of(*end, "._") || (unsigned char)*end >= 0x80)
        return (SpiceNumber){0};
    char spelt[MOST_DIGITS + 16];
    double value;
    snprintf(spelt, sizeof spelt, "%.*s%s%.*se%ld", (int)mantissa, text, decimals ? "." : "", (int)decimals,
             after, exponent + scales[k].exponent);
    if (!number_parse(span_of(spelt), '.', &value) || !isfinite(value))
        return (SpiceNumber){0};
    return (SpiceNumber){(size_t)(end - text), value * scales[k].factor, decimals > 0,
                         text[plain] == 'M' && scales[k].exponent == -3};
}
