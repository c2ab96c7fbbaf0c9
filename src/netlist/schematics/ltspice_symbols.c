#include "netlist/schematics/ltspice_symbols.h"

#include "base/memory.h"
#include "base/number.h"
#include "netlist/card.h"

#include <math.h>

#define UNIVERSAL_PINS "-32 16  -32 -16  0 -32  0 32  32 0"

/* Only what reaches a netlist. The universal op-amps' figures are the defaults of templates/stand-ins.lib. */
// clang-format off
static const struct {
    const char *names, *pins, *attributes[ATTRIBUTE_COUNT];
} standard[] = {
    {"res|EuropeanResistor",                  "16 16  16 96",                   {"R", "", "R"}},
    {"res2",                                  "16 0  16 64",                    {"R", "", "R"}},
    {"cap|polcap|EuropeanCap|EuropeanPolcap", "16 0  16 64",                    {"C", "", "C"}},
    {"ind|ind2",                              "16 16  16 96",                   {"L", "", "L"}},
    {"diode|zener|schottky|LED|varactor|TVSdiode", "16 0  16 64",               {"D", "", "D"}},
    {"voltage|battery",                       "0 16  0 96",                     {"V", "", "V"}},
    {"signal",                                "0 16  0 96",                     {"V", "", "SINE(0 1 1K)"}},
    {"cell",                                  "0 0  0 64",                      {"V", "", "V"}},
    {"current|load2",                         "0 0  0 80",                      {"I", "", "I"}},
    {"load",                                  "16 0  16 64",                    {"I", "", "I"}},
    {"bv",                                    "0 16  0 96",                     {"B", "", "V=F(...)"}},
    {"bi",                                    "0 0  0 80",                      {"B", "", "I=F(...)"}},
    {"bi2",                                   "0 80  0 0",                      {"B", "", "I=F(...)"}},
    {"e",                                     "0 16  0 96  -48 32  -48 80",     {"E", "", "E"}},
    {"e2",                                    "0 16  0 96  -48 80  -48 32",     {"E", "", "E"}},
    {"Epoly",                                 "0 16  0 96",                     {"E", "", "POLY()"}},
    {"g",                                     "0 96  0 16  -48 32  -48 80",     {"G", "", "G"}},
    {"g2",                                    "0 96  0 16  -48 80  -48 32",     {"G", "", "G"}},
    {"Gpoly",                                 "0 96  0 16",                     {"G", "", "POLY()"}},
    {"f",                                     "0 0  0 80",                      {"F", "", "F"}},
    {"h",                                     "0 16  0 96",                     {"H", "", "H"}},
    {"sw",                                    "0 16  0 96  -48 80  -48 32",     {"S", "", "SW"}},
    {"csw",                                   "0 0  0 80",                      {"W", "", "CSW"}},
    {"npn|npn2|npn3",                         "64 0  0 48  64 96",              {"Q", "", "NPN"}},
    {"npn4",                                  "64 0  0 48  64 96  64 48",       {"Q", "", "NPN"}},
    {"pnp|pnp2",                              "64 0  0 48  64 96",              {"Q", "", "PNP"}},
    {"pnp4",                                  "64 0  0 48  64 96  64 48",       {"Q", "", "PNP"}},
    {"lpnp",                                  "64 0  0 48  64 96  64 48",       {"Q", "", "LPNP"}},
    {"nmos",                                  "48 0  0 80  48 96",              {"M", "", "NMOS"}},
    {"nmos4",                                 "48 0  0 80  48 96  48 48",       {"M", "", "NMOS"}},
    {"pmos",                                  "48 0  0 80  48 96",              {"M", "", "PMOS"}},
    {"pmos4",                                 "48 0  0 80  48 96  48 48",       {"M", "", "PMOS"}},
    {"njf",                                   "48 0  0 64  48 96",              {"J", "", "NJF"}},
    {"pjf",                                   "48 0  0 64  48 96",              {"J", "", "PJF"}},
    {"mesfet",                                "48 0  0 80  48 96",              {"Z", "", "NMF"}},
    {"tline",                                 "-48 -16  -48 16  48 -16  48 16", {"T", "", "Td=50n Z0=50"}},
    {"ltline",                                "-48 -16  -48 16  48 -16  48 16", {"O", "", "LTRA"}},
    {"opamp",                                 "-32 48  -32 80  32 64",          {"X", "", "opamp", "", "Aol=100K", "GBW=10Meg"}},
    {"opamp2",                                "-32 80  -32 48  0 32  0 96  32 64", {"X", "", "opamp2"}},
    {"UniversalOpamp1",                       UNIVERSAL_PINS,                   {"X", "level1"}},
    {"UniversalOpamp|UniversalOpamp2",        UNIVERSAL_PINS,                   {"X", "level2"}},
    {"UniversalOpamp3a",                      UNIVERSAL_PINS,                   {"X", "level3a"}},
    {"UniversalOpamp3b",                      UNIVERSAL_PINS,                   {"X", "level3b"}},
    {"UniversalOpamp4",                       UNIVERSAL_PINS,                   {"X", "level4"}},
};
// clang-format on

static bool take_coordinate(Span *line, int64_t *coordinate) {
    Span word;
    double number;
    if (!span_next_word(line, " \t", &word) || !number_parse(word, '.', &number) ||
        !(fabs(number) <= FARTHEST_COORDINATE) || number != round(number))
        return false;
    *coordinate = (int64_t)number;
    return true;
}

bool ltspice_take_spot(Span *line, Spot *spot) {
    return take_coordinate(line, &spot->x) && take_coordinate(line, &spot->y);
}

static void clear(LtspiceSymbol *symbol) {
    for (size_t k = 0; k < ATTRIBUTE_COUNT; k++)
        symbol->attributes[k] = span_of("");
    symbol->pin_count = 0, symbol->is_block = false;
}

bool ltspice_symbol_standard(Span name, LtspiceSymbol *symbol) {
    size_t row = 0;
    while (row < COUNT_OF(standard) && !spice_word_is_among(name, standard[row].names))
        row++;
    if (row == COUNT_OF(standard))
        return false;
    clear(symbol);
    for (size_t k = 0; k < ATTRIBUTE_COUNT && standard[row].attributes[k]; k++)
        symbol->attributes[k] = span_of(standard[row].attributes[k]);
    for (Span rest = span_of(standard[row].pins);
         ltspice_take_spot(&rest, &symbol->pins[symbol->pin_count].at);)
        symbol->pins[symbol->pin_count++].name = span_of("");
    return true;
}

/* Two quotes stand for an attribute that was emptied. */
void ltspice_take_attribute(Span line, Span attributes[ATTRIBUTE_COUNT]) {
    static const char *const names[ATTRIBUTE_COUNT] = {"Prefix",    "SpiceModel", "Value",     "Value2",
                                                       "SpiceLine", "SpiceLine2", "ModelFile", "InstName"};
    Span name;
    span_next_word(&line, " \t", &name);
    line = span_trim(line);
    for (size_t k = 0; k < ATTRIBUTE_COUNT; k++)
        if (span_is(name, names[k]))
            attributes[k] = span_is(line, "\"\"") ? span_of("") : line;
}

/* Pins without an order keep their place. */
static bool sort_pins(LtspiceSymbol *symbol, size_t *orders, const char *path, Error *error) {
    for (size_t k = 1; k < symbol->pin_count; k++) {
        for (size_t at = k; at && orders[at] <= orders[at - 1]; at--) {
            if (orders[at] == orders[at - 1])
                return FAIL(error, "%s: two pins have the netlist order %zu; give each its own", path,
                            orders[at]);
            const __typeof__(symbol->pins[0]) pin = symbol->pins[at];
            const size_t order = orders[at];
            symbol->pins[at] = symbol->pins[at - 1], orders[at] = orders[at - 1];
            symbol->pins[at - 1] = pin, orders[at - 1] = order;
        }
    }
    return true;
}

bool ltspice_symbol_parse(Span text, const char *path, LtspiceSymbol *symbol, Error *error) {
    size_t orders[MOST_LTSPICE_PINS] = {0};
    long number = 1;
    clear(symbol);
    if (!span_starts(span_trim(text), "Version"))
        return FAIL(error, "%s:1: this is no LTspice symbol, which begins with Version", path);
    for (Span line, word; span_next_line(&text, &line); number++) {
        const size_t count = symbol->pin_count;
        span_next_word(&line, " \t", &word);
        if (span_is(word, "SymbolType")) {
            symbol->is_block = span_is(span_trim(line), "BLOCK");
        } else if (span_is(word, "SYMATTR")) {
            ltspice_take_attribute(line, symbol->attributes);
        } else if (span_is(word, "PIN")) {
            if (count == MOST_LTSPICE_PINS || !ltspice_take_spot(&line, &symbol->pins[count].at))
                return FAIL(error, "%s:%ld: a symbol may have %d pins, each written PIN x y", path, number,
                            MOST_LTSPICE_PINS);
            symbol->pins[count].name = span_of(""), orders[count] = ++symbol->pin_count;
        } else if (span_is(word, "PINATTR") && count && span_next_word(&line, " \t", &word)) {
            if (span_is(word, "PinName"))
                symbol->pins[count - 1].name = span_trim(line);
            else if (span_is(word, "SpiceOrder") && !number_parse_count(span_trim(line), &orders[count - 1]))
                return FAIL(error, "%s:%ld: a pin's SpiceOrder must be a whole number", path, number);
        }
    }
    return sort_pins(symbol, orders, path, error);
}
