#include "export/symbols.h"

Point facing_turn(Facing facing, Point point) {
    const Point turned[] = {[FACING_RIGHT] = {point.x, point.y},
                            [FACING_DOWN] = {-point.y, point.x},
                            [FACING_LEFT] = {-point.x, point.y},
                            [FACING_UP] = {-point.y, -point.x}};
    return turned[facing];
}

Name symbol_pin_net(const Part *part, const SymbolPin *pin) {
    return pin->number == SENSED_PIN ? part_field(part, statement_sensed_node(part->statement))
                                     : part_pin(part, pin->number);
}

static bool shows_all_connections(const Symbol *symbol, const Part *part) {
    size_t shown = symbol->implied_pins;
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

Symbol symbol_of_box(const Statement *statement) {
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

const Symbol *symbol_among(const SymbolRow *rows, const Part *part) {
    const Statement *statement = part->statement;
    const bool drives_volts = span_starts(statement_text(statement, statement_tail(statement)), "v");
    for (const SymbolRow *row = rows; row->symbol.name; row++)
        if (row->kind == statement->kind && row->part_pins == statement->pin_count &&
            (row->role == ROLE_NONE || row->role == statement->role) &&
            (statement->kind != PART_BEHAVIOURAL || drives_volts) &&
            (statement->kind != PART_OPAMP || statement->opamp.usual) &&
            shows_all_connections(&row->symbol, part))
            return &row->symbol;
    return NULL;
}

// clang-format off
const SymbolRow two_pin_symbols[] = {
    {PART_RESISTOR, ROLE_NONE, 2,
     {"resistor", "M12 0l3 -6l6 12l6 -12l6 12l6 -12l6 12l3 -6", .pins = {TWO_PINS(12, 48)}, 2, NARROW(6)}},
    {PART_CAPACITOR, ROLE_NONE, 2,
     {"capacitor", "M26 -11v22m8 -22v22", .pins = {TWO_PINS(26, 34)}, 2, NARROW(11)}},
    {PART_INDUCTOR, ROLE_NONE, 2,
     {"inductor", "M12 0a6 6 0 0 1 12 0a6 6 0 0 1 12 0a6 6 0 0 1 12 0", .pins = {TWO_PINS(12, 48)}, 2, NARROW(6)}},
    {PART_DIODE, ROLE_NONE, 2,
     {"diode", "M23 -8v16l14 -8zM37 -8v16", .pins = {TWO_PINS(23, 37)}, 2, NARROW(8)}},
    {PART_VOLTAGE_SOURCE, ROLE_NONE, 2,
     {"source", "M17 0a13 13 0 0 0 26 0a13 13 0 0 0 -26 0", .plus = "M20 0h7m-3.5 -3.5v7",
      .pins = {TWO_PINS(17, 43)}, 2, NARROW(13)}},
    {PART_CURRENT_SOURCE, ROLE_NONE, 2,
     {"current", "M17 0a13 13 0 0 0 26 0a13 13 0 0 0 -26 0M22 0h16m-5 -4l5 4l-5 4",
      .pins = {TWO_PINS(17, 43)}, 2, NARROW(13)}},
    {0},
};
// clang-format on
