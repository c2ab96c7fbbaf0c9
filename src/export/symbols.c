#include "export/symbols.h"

#include "base/memory.h"

Point facing_turn(Facing facing, Point point) {
    const Point turned[] = {[FACING_RIGHT] = {point.x, point.y},
                            [FACING_DOWN] = {-point.y, point.x},
                            [FACING_LEFT] = {-point.x, point.y},
                            [FACING_UP] = {-point.y, -point.x}};
    return turned[facing];
}

// clang-format off

/* Pin 0 is at the origin, and pin 1 at (60, 0). The body lies between `from` and `to`. */
#define TWO_PINS(from, to) {0, {0, 0}, {from, 0}}, {1, {60, 0}, {to, 0}}
#define NARROW(half) .low = {0, -(half)}, .high = {60, half}

/* The upper input is at the origin. */
#define TRIANGLE(y) "M12 " #y "v56l60 -28z"
#define OPAMP_SHAPE .body = TRIANGLE(-14), .plus = "M17 28h8m-4 -4v8", .minus = "M17 0h8", .label = {62, 44}
#define MINUS_INPUT {0, 0}, {12, 0}
#define PLUS_INPUT {0, 28}, {12, 28}
#define OPAMP_OUTPUT {84, 14}, {72, 14}
#define AMPLIFIER_SHAPE .body = TRIANGLE(-28), .label = {20, 42}, .low = {0, -28}, .high = {84, 28}

static const struct {
    PartKind kind;
    Role role; /* ROLE_NONE fits any */
    size_t part_pins;
    Symbol symbol;
} symbols[] = {
    {PART_RESISTOR, ROLE_NONE, 2,
     {"resistor", "M12 0l3 -6l6 12l6 -12l6 12l6 -12l6 12l3 -6", .pins = {TWO_PINS(12, 48)}, 2, NARROW(6)}},
    {PART_CAPACITOR, ROLE_NONE, 2,
     {"capacitor", "M26 -11v22m8 -22v22", .pins = {TWO_PINS(26, 34)}, 2, NARROW(11)}},
    {PART_INDUCTOR, ROLE_NONE, 2,
     {"inductor", "M12 0a6 6 0 0 1 12 0a6 6 0 0 1 12 0a6 6 0 0 1 12 0", .pins = {TWO_PINS(12, 48)}, 2, NARROW(6)}},
    {PART_DIODE, ROLE_NONE, 2,
     {"diode", "M23 -8v16l14 -8zM37 -8v16", .pins = {TWO_PINS(23, 37)}, 2, NARROW(8)}},
    {PART_SWITCH, ROLE_NONE, 4,
     {"switch", "M16 0l26 -10M44 -3v6", .pins = {TWO_PINS(16, 44), {2, {30, 16}, {30, 2}}}, 3, {0, -10}, {60, 16}}},
    {PART_VOLTAGE_SOURCE, ROLE_NONE, 2,
     {"source", "M17 0a13 13 0 0 0 26 0a13 13 0 0 0 -26 0", .plus = "M20 0h7m-3.5 -3.5v7",
      .pins = {TWO_PINS(17, 43)}, 2, NARROW(13)}},
    {PART_CURRENT_SOURCE, ROLE_NONE, 2,
     {"current", "M17 0a13 13 0 0 0 26 0a13 13 0 0 0 -26 0M22 0h16m-5 -4l5 4l-5 4",
      .pins = {TWO_PINS(17, 43)}, 2, NARROW(13)}},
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
};

static const Symbol neuron = {"neuron", AMPLIFIER_SHAPE,
    .pins = {{0, {0, 0}, {12, 0}}, {1, {84, 0}, {72, 0}}, {2, {84, 18}, {47, 18}}}, 2};

// clang-format on

Symbol symbol_of_neuron(bool inverted) {
    Symbol symbol = neuron;
    if (inverted)
        symbol.body = TRIANGLE(-28) "M39 18a4 4 0 0 0 8 0a4 4 0 0 0 -8 0", symbol.pin_count = 3;
    return symbol;
}

Name symbol_pin_net(const Part *part, const SymbolPin *pin) {
    return pin->number == SENSED_PIN ? part_field(part, statement_sensed_node(part->statement))
                                     : part_pin(part, pin->number);
}

static bool shows_all_connections(const Symbol *symbol, const Part *part) {
    size_t shown = 0;
    for (size_t k = 0; k < symbol->pin_count; k++) {
        if (!symbol_pin_net(part, &symbol->pins[k]).text[0])
            return false;
        shown |= symbol->pins[k].number == SENSED_PIN ? 0 : (size_t)1 << symbol->pins[k].number;
    }
    for (size_t pin = 0; pin < part->statement->pin_count; pin++) {
        const Name net = part_pin(part, pin);
        if (!(shown >> pin & 1) && !name_is_ground(&net))
            return false;
    }
    return true;
}

/* The node that a behavioural source reads comes last. */
static Symbol box(const Statement *statement) {
    enum { PITCH = 30 };
    const size_t pins = statement->pin_count +
                        (statement->kind == PART_BEHAVIOURAL && statement_sensed_node(statement).length);
    Symbol symbol = {"box", .pin_count = pins < MOST_SYMBOL_PINS ? pins : MOST_SYMBOL_PINS};
    for (size_t k = 0; k < symbol.pin_count; k++)
        symbol.pins[k] = (SymbolPin){
            k < statement->pin_count ? k : SENSED_PIN, {0, PITCH * (double)k}, {12, PITCH * (double)k}};
    symbol.low = (Point){0, -PITCH / 2.0};
    symbol.high = (Point){60, PITCH * ((double)symbol.pin_count - 0.5)};
    symbol.label = (Point){12, symbol.high.y + 14};
    return symbol;
}

Symbol symbol_of(const Part *part) {
    const Statement *statement = part->statement;
    const bool drives_volts = span_starts(statement_text(statement, statement_tail(statement)), "v");
    for (size_t k = 0; k < COUNT_OF(symbols); k++)
        if (symbols[k].kind == statement->kind && symbols[k].part_pins == statement->pin_count &&
            (symbols[k].role == ROLE_NONE || symbols[k].role == statement->role) &&
            (statement->kind != PART_BEHAVIOURAL || drives_volts) &&
            (statement->kind != PART_OPAMP || statement->opamp.usual) &&
            shows_all_connections(&symbols[k].symbol, part))
            return symbols[k].symbol;
    return box(statement);
}
