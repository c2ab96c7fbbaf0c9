#include "base/number.h"

#include "base/memory.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

enum { LONGEST_NUMBER = 400, EXACT_POWERS = 27, EXACT_POWERS_OF_DOUBLE = 22, EXACT_DIGITS = 19 };

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* digits * 10^exponent in one extended-precision operation. Declines where a second rounding, to double,
 * could differ from a single one. Several times faster than strtod. */
static bool convert_quickly(uint64_t digits, long exponent, double *value) {
    static const long double powers[EXACT_POWERS + 1] = {
        1e0L,  1e1L,  1e2L,  1e3L,  1e4L,  1e5L,  1e6L,  1e7L,  1e8L,  1e9L,  1e10L, 1e11L, 1e12L, 1e13L,
        1e14L, 1e15L, 1e16L, 1e17L, 1e18L, 1e19L, 1e20L, 1e21L, 1e22L, 1e23L, 1e24L, 1e25L, 1e26L, 1e27L};
    if (digits >> DBL_MANT_DIG == 0 &&
        labs(exponent) <= EXACT_POWERS_OF_DOUBLE) { /* both are exact as they are */
        const double power = (double)powers[labs(exponent)];
        *value = exponent < 0 ? (double)digits / power : (double)digits * power;
        return true;
    }
    if (LDBL_MANT_DIG < 64 || labs(exponent) > EXACT_POWERS)
        return false;
    const long double wide =
        exponent < 0 ? (long double)digits / powers[-exponent] : (long double)digits * powers[exponent];
    *value = (double)wide;
    return (double)(wide * (1 + LDBL_EPSILON)) == (double)(wide * (1 - LDBL_EPSILON));
}

static bool convert_slowly(Span mantissa, char mark, long exponent, double *value) {
    char copy[LONGEST_NUMBER + 32];
    if (mantissa.length > LONGEST_NUMBER)
        return false;
    for (size_t k = 0; k < mantissa.length; k++)
        copy[k] = (char)(mantissa.at[k] == mark ? '.' : mantissa.at[k]);
    snprintf(copy + mantissa.length, 32, "e%ld", exponent);
    *value = strtod(copy, NULL);
    return true;
}

static bool parse_exponent(Span text, long *exponent) {
    *exponent = 0;
    if (!text.length)
        return true;
    const char letter = (char)(text.at[0] | 0x20);
    const size_t marker = letter == 'e' || letter == 'd' ? 1 : span_starts(text, "*^") ? 2 : 0;
    if (!marker || marker == text.length)
        return false;
    const bool negative = text.at[marker] == '-';
    text = span_after(text, marker + (negative || text.at[marker] == '+'));
    for (size_t k = 0; k < text.length; k++) {
        if (!is_digit(text.at[k]))
            return false;
        if (*exponent < 100000)
            *exponent = 10 * *exponent + (text.at[k] - '0');
    }
    *exponent = negative ? -*exponent : *exponent;
    return text.length > 0;
}

/* Adds a run of digits to `digits`, which wraps round past 19 of them. Returns where the run ends. */
static size_t take_digits(Span text, size_t at, uint64_t *digits) {
    uint64_t sum = *digits;
    for (; at < text.length && is_digit(text.at[at]); at++)
        sum = 10 * sum + (uint64_t)(text.at[at] - '0');
    *digits = sum;
    return at;
}

static bool parse_magnitude(Span text, char mark, long shift, double *value) {
    uint64_t digits = 0;
    long exponent;
    const size_t whole = take_digits(text, 0, &digits);
    const bool marked = whole < text.length && text.at[whole] == mark;
    const size_t length = marked ? take_digits(text, whole + 1, &digits) : whole;
    if (length == (size_t)marked) {
        *value = span_is(text, "nan") ? NAN : INFINITY;
        return span_is(text, "nan") || span_is(text, "inf") || span_is(text, "infinity");
    }
    if (!parse_exponent(span_after(text, length), &exponent))
        return false;
    size_t significant = length - marked;
    for (size_t k = 0; significant > EXACT_DIGITS && (text.at[k] == '0' || text.at[k] == mark); k++)
        significant -= text.at[k] == '0';
    const long decimals = (long)(length - whole - marked);
    return (significant <= EXACT_DIGITS && convert_quickly(digits, exponent + shift - decimals, value)) ||
           convert_slowly((Span){text.at, length}, mark, exponent + shift, value);
}

static bool parse_shifted(Span text, char mark, long shift, double *value) {
    if (!text.length)
        return false;
    const bool negative = text.at[0] == '-';
    if (!parse_magnitude(span_after(text, negative || text.at[0] == '+'), mark, shift, value))
        return false;
    *value = negative ? -*value : *value;
    return true;
}

bool number_parse(Span text, char mark, double *value) {
    return parse_shifted(text, mark, 0, value);
}

static bool is_unit(Span text) {
    static const char *const units[] = {"",  "ohm", "ohms", "\u03A9", "\u2126", "F",
                                        "s", "V",   "A",    "Hz",     "V/s"};
    for (size_t k = 0; k < COUNT_OF(units); k++)
        if (span_is(text, units[k]))
            return true;
    return false;
}

/* What follows the digits: a prefix, perhaps with the decimals of 4k7, then perhaps a unit. */
static bool parse_with_prefix(Span digits, Span tail, double *value) {
    static const struct {
        const char *text;
        long exponent;
    } prefixes[] = {{"Meg", 6}, {"meg", 6}, {"MEG", 6},     {"G", 9},       {"M", 6},  {"k", 3},
                    {"K", 3},   {"R", 0},   {"m", -3},      {"u", -6},      {"n", -9}, {"p", -12},
                    {"f", -15}, {"%", -2},  {"\u00B5", -6}, {"\u03BC", -6}, {"", 0}};
    for (size_t k = 0; k < COUNT_OF(prefixes); k++) {
        const size_t length = strlen(prefixes[k].text);
        if (tail.length < length || memcmp(tail.at, prefixes[k].text, length) != 0)
            continue;
        Span decimals = {tail.at + length, 0};
        while (length && length + decimals.length < tail.length && is_digit(decimals.at[decimals.length]))
            decimals.length++;
        if (!is_unit(span_after(tail, length + decimals.length)) || digits.length + decimals.length > 60)
            continue;
        char joined[64];
        snprintf(joined, sizeof joined, "%.*s%s%.*s", (int)digits.length, digits.at,
                 decimals.length ? "." : "", (int)decimals.length, decimals.at);
        return parse_shifted(span_of(joined), '.', prefixes[k].exponent, value);
    }
    return false;
}

bool number_parse_quantity(Span text, double *value) {
    text = span_trim(text);
    if (number_parse(text, '.', value))
        return isfinite(*value);
    Span digits = {text.at, 0};
    while (digits.length < text.length && strchr("0123456789.+-eE", text.at[digits.length]))
        digits.length++;
    return digits.length && parse_with_prefix(digits, span_trim(span_after(text, digits.length)), value) &&
           isfinite(*value);
}

bool number_parse_count(Span text, size_t *value) {
    double number;
    if (!number_parse(span_trim(text), '.', &number) || !(number >= 0 && number <= 0x1p53) ||
        number != floor(number))
        return false;
    *value = (size_t)number;
    return true;
}

NumberText number_exact(double value) {
    NumberText result;
    for (int digits = 15; digits <= 17; digits++) {
        double back;
        snprintf(result.text, sizeof result.text, "%.*g", digits, value == 0 ? 0 : value);
        if (number_parse(span_of(result.text), '.', &back) && back == value)
            break;
    }
    return result;
}

NumberText number_with_unit(double value, const char *unit) {
    static const char *const prefixes[] = {"f", "p", "n", "\u00B5", "m", "", "k", "M", "G", "T"};
    NumberText result;
    value = number_round_digits(value, 4);
    const double group = value == 0 ? 0 : fmax(-5, fmin(4, floor(log10(fabs(value)) / 3 + 1e-9)));
    snprintf(result.text, sizeof result.text, "%.4g %s%s", value / pow(1000, group), prefixes[(int)group + 5],
             unit);
    return result;
}

double number_round_digits(double value, int digits) {
    char text[40];
    snprintf(text, sizeof text, "%.*e", digits - 1, value);
    return strtod(text, NULL);
}

double number_round_up_125(double value) {
    const double decade = pow(10, floor(log10(value)));
    const double mantissa = value / decade * (1 - 1e-12);
    return number_round_digits(decade * (mantissa <= 1 ? 1 : mantissa <= 2 ? 2 : mantissa <= 5 ? 5 : 10), 1);
}

double number_nearest_decade(double value) {
    return pow(10, round(log10(value)));
}

int number_compare(const void *first, const void *second) {
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}
