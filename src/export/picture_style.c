/* The symbols and labels of the SVG picture. */
#include "base/templates.h"
#include "circuit/roles.h"
#include "circuit/support.h"
#include "export/drawing.h"

#include <math.h>
#include <string.h>

// clang-format off

/* The upper input is at the origin. */
#define TRIANGLE(y) "M12 " #y "v56l60 -28z"
#define OPAMP_SHAPE .body = TRIANGLE(-14), .plus = "M17 28h8m-4 -4v8", .minus = "M17 0h8", .label = {62, 44}
#define MINUS_INPUT {0, 0}, {12, 0}
#define PLUS_INPUT {0, 28}, {12, 28}
#define OPAMP_OUTPUT {84, 14}, {72, 14}
#define AMPLIFIER_SHAPE .body = TRIANGLE(-28), .label = {20, 42}, .low = {0, -28}, .high = {84, 28}

static const SymbolRow symbols[] = {
    {PART_SWITCH, ROLE_NONE, 4,
     {"switch", "M16 0l26 -10M44 -3v6", .pins = {TWO_PINS(16, 44), {2, {30, 16}, {30, 2}}}, 3, {0, -10}, {60, 16}}},
    {PART_OPAMP, ROLE_NONE, 5,
     {"opamp", OPAMP_SHAPE, .pins = {{0, PLUS_INPUT}, {1, MINUS_INPUT}, {2, {42, -16}, {42, 0}},
                                     {3, {42, 44}, {42, 28}}, {4, OPAMP_OUTPUT}}, 5, {0, -16}, {84, 44}}},
    /* It draws its current from its first pin, so its first controlling pin is the inverting input. */
    {PART_TRANSCONDUCTOR, ROLE_INTEGRATOR, 4,
     {"opamp", OPAMP_SHAPE, .pins = {{0, OPAMP_OUTPUT}, {2, MINUS_INPUT}, {3, PLUS_INPUT}}, 3, {0, -14}, {84, 42}}},
    {PART_VOLTAGE_AMPLIFIER, ROLE_NONE, 4,
     {"amplifier", AMPLIFIER_SHAPE, .pins = {{2, {0, 0}, {12, 0}}, {0, {84, 0}, {72, 0}}}, 2}},
    {PART_BEHAVIOURAL, ROLE_NONE, 2,
     {"amplifier", AMPLIFIER_SHAPE, .pins = {{SENSED_PIN, {0, 0}, {12, 0}}, {0, {84, 0}, {72, 0}}}, 2}},
    {0},
};

static const Symbol neuron = {"neuron", AMPLIFIER_SHAPE,
    .pins = {{0, {0, 0}, {12, 0}}, {1, {84, 0}, {72, 0}}, {2, {84, 18}, {47, 18}}}, 2};

// clang-format on

static Symbol symbol_of_neuron(bool inverted) {
    Symbol symbol = neuron;
    if (inverted)
        symbol.body = TRIANGLE(-28) "M39 18a4 4 0 0 0 8 0a4 4 0 0 0 -8 0", symbol.pin_count = 3;
    return symbol;
}

static Symbol symbol_of(const Part *part) {
    const Symbol *symbol = symbol_among(two_pin_symbols, part);
    symbol = symbol ? symbol : symbol_among(symbols, part);
    return symbol ? *symbol : symbol_of_box(part->statement);
}

enum { LONGEST_VALUE = 24 };

static const char *unit_of(PartKind kind) {
    static const char *const units[PART_KIND_COUNT] = {[PART_RESISTOR] = "\u03A9",
                                                       [PART_CAPACITOR] = "F",
                                                       [PART_INDUCTOR] = "H",
                                                       [PART_VOLTAGE_SOURCE] = "V",
                                                       [PART_CURRENT_SOURCE] = "A"};
    return units[kind];
}

static bool label(const Circuit *circuit, Item *item) {
    const Part *part = &item->part;
    const Statement *statement = part->statement;
    const double number = part_value(part);
    Name value = part_type(circuit, part);
    if (unit_of(statement->kind) && !isnan(number))
        snprintf(value.text, sizeof value.text, "%s%s", number < 0 ? "\u2212" : "",
                 number_with_unit(fabs(number), unit_of(statement->kind)).text);
    else if (statement->kind == PART_VOLTAGE_SOURCE || statement->kind == PART_SWITCH)
        value.text[statement->kind == PART_SWITCH ? 0 : strcspn(value.text, " (")] = '\0';
    if (statement->role == ROLE_DECOUPLING)
        snprintf(value.text, sizeof value.text, "%zu \u00D7 %s", circuit->packages,
                 number_with_unit(DECOUPLING_FARADS, "F").text);
    if (statement->role == ROLE_START && circuit->has_junction) {
        const Name volts = value;
        snprintf(value.text, sizeof value.text, "trimmer, %.40s", volts.text);
    }
    const ValuePair pair = part_pair(part);
    if (pair.second > 0)
        snprintf(value.text, sizeof value.text, "%.20s + %.20s", number_with_unit(pair.first, "").text,
                 number_with_unit(pair.second, "\u03A9").text);
    if (statement->role == ROLE_INTEGRATOR && statement->kind == PART_TRANSCONDUCTOR)
        snprintf(value.text, sizeof value.text, "ideal");
    if (statement->kind == PART_BEHAVIOURAL) /* a formula is too long for a label */
        snprintf(value.text, sizeof value.text, "%s",
                 statement->role == ROLE_GAIN && template_built_in(statement->card.path)
                     ? transfer_name(&circuit->transfer)
                     : "formula");
    if (statement->role == ROLE_GAIN && statement->kind == PART_BEHAVIOURAL && symbol_of(part).body)
        snprintf(item->inside, sizeof item->inside, "g(u)");
    if (statement->kind == PART_VOLTAGE_AMPLIFIER && !isnan(number))
        snprintf(value.text, sizeof value.text, "gain %s%.4g", number < 0 ? "\u2212" : "", fabs(number));
    snprintf(item->value, sizeof item->value, "%.*s%s", LONGEST_VALUE, value.text,
             strlen(value.text) > LONGEST_VALUE ? "\u2026" : "");
    return true;
}

const Style picture_style = {.symbol_of = symbol_of,
                             .symbol_of_neuron = symbol_of_neuron,
                             .label = label,
                             .grid = 1,
                             .column_width = 110};
