#include "formats/waves/units.h"

#include "base/memory.h"

static const struct {
    const char *words;
    double factor;
} PREFIXES[] = {
    {"m|milli", 1e-3},
    {"u|\u00B5|\u03BC|\u00C2\u00B5|micro|mikro", 1e-6}, /* the fourth is UTF-8 read as Latin-1 */
    {"n|nano", 1e-9},
    {"p|pico", 1e-12},
    {"k|kilo", 1e3},
    {"g|giga", 1e9},
};

static const struct {
    const char *words;
    Dimension dimension;
    double factor;
    bool takes_prefix;
} BASES[] = {
    {"s|sec|secs|second|seconds|sek|sekunde|sekunden|seconde|secondes|seg|segundo|segundos", UNIT_TIME, 1,
     true},
    {"millis", UNIT_TIME, 1e-3, false},
    {"micros", UNIT_TIME, 1e-6, false},
    {"min|mins|minute|minutes", UNIT_TIME, 60, false},
    {"h|hr|hrs|hour|hours", UNIT_TIME, 3600, false},
    {"v|volt|volts|vdc", UNIT_VOLTAGE, 1, true},
    {"a|amp|amps|ampere|amperes", UNIT_CURRENT, 1, true},
    {"hz|hertz|sa/s|s/s|sps|samples/s", UNIT_RATE, 1, true},
    {"vpp|vrms", UNIT_OTHER, 1, true},
    {"div|divs|count|counts|lsb|adc|code|codes|bits|ticks|db|dbv|dbm|%|percent|ohm|ohms", UNIT_OTHER, 1,
     false},
};

enum { LONGEST_PREFIX = 5, LONGEST_UNIT = 16 }; /* bytes */

bool span_is_among(Span span, const char *words) {
    for (Span rest = span_of(words), word; span_next_word(&rest, "|", &word);)
        if (span_equal(span, word))
            return true;
    return false;
}

static Span without_marks(Span text) {
    text = span_trim(text);
    if (text.length >= 2 && text_is_one_of(text.at[0], "([{<") &&
        text_is_one_of(text.at[text.length - 1], ")]}>"))
        text = span_trim((Span){text.at + 1, text.length - 2});
    if (span_starts(text, "in "))
        text = span_trim(span_after(text, 3));
    text.length -= text.length > 1 && text.at[text.length - 1] == '.';
    return text;
}

/* 0 for no prefix that we know. */
static double prefix_factor(Span prefix, Dimension dimension) {
    if (dimension == UNIT_RATE && span_is(prefix, "m"))
        return 1e6;
    for (size_t k = 0; k < COUNT_OF(PREFIXES); k++)
        if (span_is_among(prefix, PREFIXES[k].words))
            return PREFIXES[k].factor;
    return 0;
}

Unit unit_read(Span text) {
    text = without_marks(text);
    if (!text.length)
        return (Unit){UNIT_NONE, 1, text};
    for (size_t cut = 0; cut <= LONGEST_PREFIX && cut < text.length && text.length <= LONGEST_UNIT; cut++) {
        for (size_t k = 0; k < COUNT_OF(BASES); k++) {
            const double factor = !cut ? 1
                                  : BASES[k].takes_prefix
                                      ? prefix_factor((Span){text.at, cut}, BASES[k].dimension)
                                      : 0;
            if (factor > 0 && span_is_among(span_after(text, cut), BASES[k].words))
                return (Unit){BASES[k].dimension, factor * BASES[k].factor, text};
        }
    }
    return (Unit){UNIT_UNKNOWN, 1, text};
}
