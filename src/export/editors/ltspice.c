/* An .asc file with LTspice's standard symbols only. A part that has none is a box, and a line of SPICE text.
 */
#include "base/memory.h"
#include "export/editors/sheets.h"
#include "export/editors/spice_fields.h"
#include "netlist/schematics/ltspice_symbols.h"

#include <math.h>

static const double UNITS_PER_PIXEL = 16.0 / GRID;
enum { SMALL_TEXT = 1, LARGE_TEXT = 3 };

// clang-format off
#define ROUND .low = {0, -20}, .high = {60, 20}
#define CONTROLLED .pins = {{2, {0, 0}, {10, 0}}, {3, {0, 30}, {10, 30}}, {0, {70, -20}, {40, -20}}, {1, {40, 50}, {40, 40}}}, \
    4, {0, -20}, {70, 50}, {74, 44}

/* Their bodies are LTspice's own. */
static const SymbolRow symbols[] = {
    {PART_VOLTAGE_SOURCE, ROLE_NONE, 2, {"source", "", .pins = {TWO_PINS(10, 50)}, 2, ROUND}},
    {PART_CURRENT_SOURCE, ROLE_NONE, 2, {"current", "", .pins = {TWO_PINS(10, 50)}, 2, ROUND}},
    {PART_SWITCH, ROLE_NONE, 4,
     {"switch", "", .pins = {TWO_PINS(10, 50), {2, {40, 40}, {40, 30}}, {3, {10, 40}, {10, 30}}}, 4, {0, -20}, {60, 40}}},
    {PART_OPAMP, ROLE_NONE, 5,
     {"opamp", "", .pins = {{1, {0, 0}, {10, 0}}, {0, {0, 20}, {10, 20}}, {2, {30, -20}, {30, -10}}, {3, {30, 40}, {30, 30}},
                            {4, {60, 10}, {50, 10}}}, 5, {0, -20}, {60, 40}, {44, 38}}},
    {PART_VOLTAGE_AMPLIFIER, ROLE_NONE, 4, {"amplifier", "", CONTROLLED}},
    {PART_TRANSCONDUCTOR, ROLE_NONE, 4, {"transconductor", "", CONTROLLED}},
    {PART_BEHAVIOURAL, ROLE_NONE, 2,
     {"formula", "", .pins = {{0, {70, 0}, {70, 10}}, {1, {70, 70}, {70, 60}}, {SENSED_PIN, {10, 0}, {11, 0}}}, 3,
      {50, 0}, {90, 70}, {-10, -32}}},
    {0},
};

/* How each stands for ours that faces right: its orientation, and where our first pin's own lies, in pixels. */
static const struct {
    const char *ours, *theirs, *orientation;
    Point first_pin;
} natives[] = {
    {"resistor", "res", "R270", {0, 0}},      {"capacitor", "cap", "R270", {10, 0}},
    {"inductor", "ind", "R270", {0, 0}},      {"diode", "diode", "R270", {10, 0}},
    {"source", "voltage", "R270", {0, 0}},    {"current", "current", "R270", {0, 0}},
    {"switch", "sw", "R270", {0, 0}},         {"opamp", "Opamps\\\\opamp2", "R0", {10, 0}},
    {"amplifier", "e", "R0", {10, 0}},        {"transconductor", "g2", "M180", {10, 0}},
    {"formula", "bv", "R0", {70, 10}},
};
// clang-format on

static Symbol symbol_of(const Part *part) {
    const Symbol *symbol = symbol_among(symbols, part);
    symbol = symbol ? symbol : symbol_among(two_pin_symbols, part);
    return symbol ? *symbol : symbol_of_box(part->statement);
}

static const Style style = {symbol_of, sheets_neuron_symbol, item_label_as_spice, NULL, GRID, 130, true};

static Spot spot_of(Point point) {
    return (Spot){llround(point.x * UNITS_PER_PIXEL), llround(point.y * UNITS_PER_PIXEL)};
}

static void write_wire(FILE *stream, Spot from, Spot to) {
    if (!spot_is(from, to))
        fprintf(stream, "WIRE %ld %ld %ld %ld\n", (long)from.x, (long)from.y, (long)to.x, (long)to.y);
}

static void write_flag(FILE *stream, Point at, const Name *net) {
    fprintf(stream, "FLAG %ld %ld %s\n", (long)spot_of(at).x, (long)spot_of(at).y,
            name_is_ground(net) ? "0" : net->text);
}

/* LTspice's versions differ in their encoding, and agree on ASCII. A backslash and an n would end the line.
 */
static void write_text(FILE *stream, Point at, int size, char kind, const char *text) {
    fprintf(stream, "TEXT %ld %ld Left %d %c", (long)spot_of(at).x, (long)spot_of(at).y, size, kind);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        if (*c == '\n')
            fputs(c[1] ? "\\n" : "", stream);
        else if (*c < 0x80 || *c >= 0xC0)
            fputc(*c == '\\' ? '/' : *c < 0x80 ? *c : '?', stream);
    }
    fputc('\n', stream);
}

/* A symbol as LTspice has it. */
typedef struct {
    const char *name;
    LtspiceSymbol symbol;
    unsigned orientation;
    Spot origin;
} Placed;

static bool place(const Item *item, Placed *placed) {
    size_t row = 0;
    while (row < COUNT_OF(natives) && strcmp(natives[row].ours, item->symbol->name) != 0)
        row++;
    if (row == COUNT_OF(natives))
        return false;
    const char *folder_end = strrchr(natives[row].theirs, '\\');
    const Turn own = ltspice_turn((unsigned)text_choice(LTSPICE_ORIENTATIONS, natives[row].orientation));
    const Point of_x = facing_turn(item->facing, (Point){(double)own.of_x.x, (double)own.of_x.y}),
                of_y = facing_turn(item->facing, (Point){(double)own.of_y.x, (double)own.of_y.y});
    placed->name = natives[row].theirs, placed->orientation = 0;
    while (!spot_is(ltspice_turn(placed->orientation).of_x, (Spot){(int64_t)of_x.x, (int64_t)of_x.y}) ||
           !spot_is(ltspice_turn(placed->orientation).of_y, (Spot){(int64_t)of_y.x, (int64_t)of_y.y}))
        placed->orientation++;
    ltspice_symbol_standard(span_of(folder_end ? folder_end + 1 : placed->name), &placed->symbol);
    const Spot pin = placed->symbol.pins[item->symbol->pins[0].number].at;
    placed->origin =
        turn_apply(ltspice_turn(placed->orientation), (Spot){-pin.x, -pin.y},
                   spot_of(point_plus(item->at, facing_turn(item->facing, natives[row].first_pin))));
    return true;
}

/* From LTspice's pins to ours, which are the items that follow. */
static void write_leads(FILE *stream, const Item *item, const Placed *placed) {
    for (size_t k = 0; k < item->symbol->pin_count; k++) {
        const SymbolPin *pin = &item->symbol->pins[k];
        if (pin->number == SENSED_PIN)
            continue;
        const Spot theirs = turn_apply(ltspice_turn(placed->orientation), placed->symbol.pins[pin->number].at,
                                       placed->origin),
                   ours = spot_of(item[1 + k].at);
        const bool is_straight = theirs.x == ours.x || theirs.y == ours.y;
        const Spot corner =
            is_straight ? ours : spot_of(point_plus(item->at, facing_turn(item->facing, pin->body)));
        write_wire(stream, theirs, corner);
        write_wire(stream, corner, ours);
    }
}

/* A window's place is in the symbol's own coordinates, and its text turns with the symbol unless it is V. */
static void write_window(FILE *stream, const Placed *placed, int attribute, Point middle, bool is_shown) {
    const Turn turn = ltspice_turn(placed->orientation);
    const Spot offset = {spot_of(middle).x - placed->origin.x, spot_of(middle).y - placed->origin.y};
    fprintf(stream, "WINDOW %d %ld %ld %s %d\n", attribute,
            (long)(offset.x * turn.of_x.x + offset.y * turn.of_x.y),
            (long)(offset.x * turn.of_y.x + offset.y * turn.of_y.y),
            !is_shown                 ? "Invisible"
            : placed->orientation % 2 ? "VCenter"
                                      : "Center",
            SMALL_TEXT);
}

static void write_box(FILE *stream, const Item *item) {
    const Box box = item_outline(item);
    const Spot low = spot_of(box.low), high = spot_of(box.high);
    Name text = item->name;
    fprintf(stream, "RECTANGLE Normal %ld %ld %ld %ld\n", (long)low.x, (long)low.y, (long)high.x,
            (long)high.y);
    if (!item->part.statement)
        snprintf(text.text, sizeof text.text, "Cell %s", item->inside);
    write_text(stream, (Point){box.low.x + 2 * GRID, box.low.y + GRID}, SMALL_TEXT, ';', text.text);
}

static bool write_part_as_text(FILE *stream, const Item *item, const char *value, Error *error) {
    char *line = text_copy(item->name.text, error);
    for (size_t pin = 0; line && pin <= item->part.statement->pin_count; pin++) {
        char *longer =
            text_format(error, "%s %s", line,
                        pin < item->part.statement->pin_count ? part_pin(&item->part, pin).text : value);
        free(line);
        line = longer;
    }
    if (line)
        write_text(stream, (Point){item->at.x, item_outline(item).high.y + GRID}, 0, '!', line);
    free(line);
    return line != NULL;
}

static bool write_symbol(FILE *stream, const Item *item, const Placed *placed, Error *error) {
    enum { NAME_WINDOW = 0, VALUE_WINDOW = 3 };
    const LabelPlaces places = label_places(item);
    char *value = item_spice_text(item, error);
    if (!value)
        return false;
    fprintf(stream, "SYMBOL %s %ld %ld %c%u\n", placed->name, (long)placed->origin.x, (long)placed->origin.y,
            placed->orientation < 4 ? 'R' : 'M', 90 * (placed->orientation % 4));
    write_window(stream, placed, NAME_WINDOW, places.name, true);
    write_window(stream, placed, VALUE_WINDOW, places.value, item->value[0]);
    fprintf(stream, "SYMATTR InstName %s\nSYMATTR Value %s\n", item->name.text, value);
    free(value);
    return true;
}

/* LTspice writes its wires first, then its flags, its symbols and its texts. */
typedef enum { WIRES, FLAGS, SYMBOLS, TEXTS, SECTION_COUNT } Section;

static bool write_part(FILE *stream, const Item *item, Section section, Error *error) {
    Placed placed;
    const bool is_native = place(item, &placed);
    for (size_t k = 0; section == FLAGS && k < item->symbol->pin_count; k++)
        if (item->symbol->pins[k].number == SENSED_PIN || (!is_native && item->part.statement))
            write_flag(stream, item[1 + k].at, &item[1 + k].name);
    if (is_native && section == WIRES)
        write_leads(stream, item, &placed);
    if (is_native || section != TEXTS)
        return !is_native || section != SYMBOLS || write_symbol(stream, item, &placed, error);
    write_box(stream, item);
    char *value = item->part.statement ? item_spice_text(item, error) : NULL;
    const bool ok = !item->part.statement || (value && write_part_as_text(stream, item, value, error));
    free(value);
    return ok;
}

static bool write_item(FILE *stream, const Item *item, Section section, Error *error) {
    const bool is_flag =
        item->kind == ITEM_TERMINAL || item->kind == ITEM_NET_NAME || item->kind == ITEM_GROUND;
    if (item->kind == ITEM_WIRE && section == WIRES)
        write_wire(stream, spot_of(item->at), spot_of(item->to));
    else if (is_flag && section == FLAGS)
        write_flag(stream, item->at, &item->name);
    else if ((item->kind == ITEM_HEADING || item->kind == ITEM_NOTE) && section == TEXTS)
        write_text(stream, item->at, item->kind == ITEM_HEADING ? LARGE_TEXT : SMALL_TEXT, ';',
                   item->name.text);
    return item->kind != ITEM_SYMBOL || write_part(stream, item, section, error);
}

static bool write_schematic(FILE *stream, const void *subject, Error *error) {
    const EditorExport *export = subject;
    Sheets sheets;
    char *directives = NULL;
    bool ok = sheets_draw(&sheets, export->circuit, &style, false, error);
    sheets_write_line(&sheets, ITEM_HEADING, "Models, start and analysis");
    ok = ok && sheets_finish(&sheets, error) &&
         (directives = spice_directives(export, DIALECT_LTSPICE, error)) != NULL;
    const Spot size = spot_of(drawing_box(&sheets.main, 0).high);
    fprintf(stream, "Version 4\nSHEET 1 %ld %ld\n", (long)size.x, (long)size.y);
    for (Section section = 0; section < SECTION_COUNT; section++)
        for (size_t k = 0; ok && k < sheets.main.count; k++)
            ok = write_item(stream, &sheets.main.items[k], section, error);
    if (ok)
        write_text(stream, (Point){GRID, sheets.bottom + 2 * GRID}, SMALL_TEXT, '!', directives);
    free(directives);
    sheets_free(&sheets);
    return ok;
}

const Editor ltspice_editor = {"LTspice", ".asc", 100, write_schematic};
