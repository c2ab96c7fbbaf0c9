#include "export/editors/kicad_library.h"

#include "base/memory.h"
#include "netlist/pins.h"

#include <ctype.h>
#include <math.h>

// clang-format off
#define TRIANGLE "M20 -20v60l60 -30z"
#define UPPER_INPUT {0, 0}, {20, 0}
#define LOWER_INPUT {0, 20}, {20, 20}
#define OUTPUT {90, 10}, {80, 10}
#define MINUS_ABOVE .plus = "M24 20h6m-3 -3v6", .minus = "M24 0h6"
#define OPAMP {"opamp", TRIANGLE, MINUS_ABOVE, .pins = {{0, LOWER_INPUT}, {1, UPPER_INPUT}, {4, OUTPUT}}, 3, {0, -20}, {90, 40}, \
    {52, 42}, 1U << PIN_POSITIVE_RAIL | 1U << PIN_NEGATIVE_RAIL}
#define CONTROLLED .pins = {{2, UPPER_INPUT}, {3, LOWER_INPUT}, {0, OUTPUT}, {1, {40, 40}, {40, 30}}}, 4, {0, -20}, {90, 40}, {56, 42}

static const SymbolRow symbols[] = {
    {PART_SWITCH, ROLE_NONE, 4,
     {"switch", "M16 0l26 -10M44 -3v6M30 -5v17M14 12h32v8h-32z",
      .pins = {TWO_PINS(16, 44), {2, {40, 30}, {40, 20}}, {3, {20, 30}, {20, 20}}}, 4, {0, -10}, {60, 30}}},
    {PART_OPAMP, ROLE_NONE, 5, OPAMP},
    {PART_TRANSCONDUCTOR, ROLE_INTEGRATOR, 4, {"integrator", TRIANGLE, MINUS_ABOVE, CONTROLLED}},
    {PART_VOLTAGE_AMPLIFIER, ROLE_NONE, 4, {"amplifier", TRIANGLE, "M24 0h6m-3 -3v6", "M24 20h6", CONTROLLED}},
    {PART_BEHAVIOURAL, ROLE_NONE, 2,
     {"formula", "M40 -30v60l60 -30z", .pins = {{SENSED_PIN, {0, 0}, {1, 0}}, {0, {110, 0}, {100, 0}}, {1, {60, 30}, {60, 20}}}, 3,
      {0, -30}, {110, 30}, {0, -36}}},
    {0},
};

const Symbol kicad_opamp = OPAMP,
    kicad_power_unit = {"power", "M10 -10h40v20h-40z", .pins = {{PIN_POSITIVE_RAIL, {0, 0}, {10, 0}}, {PIN_NEGATIVE_RAIL, {60, 0}, {50, 0}}},
                        2, NARROW(10)},
    kicad_electrolytic = {"electrolytic", "M26 -11v22m8 -22v22M16 -8h6m-3 -3v6", .pins = {TWO_PINS(26, 34)}, 2, NARROW(11)},
    kicad_power_flag = {"flag", "M0 -10l-6 -4l6 -4l6 4z", .pins = {{0, {0, 0}, {0, -10}}}, 1, {-6, -18}, {6, 0}},
    kicad_test_point = {"test_point", "M10 0a4 4 0 0 0 8 0a4 4 0 0 0 -8 0", .pins = {{0, {0, 0}, {10, 0}}}, 1, NARROW(6)};

/* For through holes. A source is a connector, and so is a start switch until its builder has chosen one. */
static const struct {
    const char *symbols, *footprint;
} footprints[] = {
    {"resistor",       "Resistor_THT:R_Axial_DIN0207_L6.3mm_D2.5mm_P10.16mm_Horizontal"},
    {"capacitor",      "Capacitor_THT:C_Rect_L7.2mm_W2.5mm_P5.00mm_FKS2_FKP2_MKS2_MKP2"},
    {"electrolytic",   "Capacitor_THT:CP_Radial_D5.0mm_P2.00mm"},
    {"diode",          "Diode_THT:D_DO-35_SOD27_P7.62mm_Horizontal"},
    {"opamp|power",    "Package_DIP:DIP-8_W7.62mm"},
    {"source|current", "Connector_PinHeader_2.54mm:PinHeader_1x02_P2.54mm_Vertical"},
    {"switch",         "Connector_PinHeader_2.54mm:PinHeader_1x04_P2.54mm_Vertical"},
    {"test_point",     "Connector_PinHeader_2.54mm:PinHeader_1x01_P2.54mm_Vertical"},
};
// clang-format on

Symbol kicad_symbol_of(const Part *part) {
    const Symbol *symbol = symbol_among(symbols, part);
    if (part->statement->kind == PART_OPAMP && !part_is_chosen_opamp(part)) /* whose package is not known */
        symbol = NULL;
    symbol = symbol ? symbol : symbol_among(two_pin_symbols, part);
    return symbol ? *symbol : symbol_of_box(part->statement);
}

static bool is_named(const Symbol *symbol, const char *names) {
    return text_choice(names, symbol->name) >= 0;
}

Name kicad_library_name(const Symbol *symbol) {
    Name name;
    if (symbol->body)
        snprintf(name.text, sizeof name.text, "%s",
                 is_named(symbol, "power") ? kicad_opamp.name : symbol->name);
    else
        snprintf(name.text, sizeof name.text, "box%zu%s", symbol->pin_count,
                 symbol->pins[symbol->pin_count - 1].number == SENSED_PIN ? "s" : "");
    return name;
}

const char *kicad_footprint(const Symbol *symbol) {
    for (size_t k = 0; k < COUNT_OF(footprints); k++)
        if (is_named(symbol, footprints[k].symbols))
            return footprints[k].footprint;
    return "";
}

/* A diode's footprint has the cathode on pad 1. */
size_t kicad_pin_number(const Symbol *symbol, size_t pin, size_t unit, size_t opamps_in_package) {
    static const size_t single[OPAMP_PINS] = {3, 2, 7, 4, 6},
                        dual[2][OPAMP_PINS] = {{3, 2, 8, 4, 1}, {5, 6, 8, 4, 7}};
    if (is_named(symbol, "opamp|power"))
        return opamps_in_package == 1 ? single[pin] : dual[unit % 2][pin];
    return is_named(symbol, "diode") ? 2 - pin : pin + 1;
}

/* In a symbol, y points up. */
static void write_point(FILE *stream, const char *word, Point point) {
    fprintf(stream, " (%s %.3f %.3f)", word, point.x * MM_PER_PIXEL, 0.0 - point.y * MM_PER_PIXEL);
}

static double take_number(const char **at) {
    char *end;
    const double number = strtod(*at, &end);
    *at = end;
    return number;
}

/* Our paths' arcs are all half circles. */
static Point write_arc(FILE *stream, Point from, const char **at) {
    double numbers[7];
    for (size_t k = 0; k < COUNT_OF(numbers); k++)
        numbers[k] = take_number(at);
    const Point half = {numbers[5] / 2, numbers[6] / 2}, to = {from.x + numbers[5], from.y + numbers[6]};
    const double side = numbers[4] == 0 ? 1 : -1;
    fputs("        (arc", stream);
    write_point(stream, "start", from);
    write_point(stream, "mid", (Point){from.x + half.x - side * half.y, from.y + half.y + side * half.x});
    write_point(stream, "end", to);
    fputs(" " KICAD_STROKE " (fill (type none)))\n", stream);
    return to;
}

/* Takes SVG's path data, with the commands M, m, l, h, v, a and z. */
static void write_path(FILE *stream, const char *at) {
    Point pen = {0, 0}, start = pen;
    while (at && *at) {
        const char command = *at++;
        const Point from = pen;
        if (command == 'a') {
            pen = write_arc(stream, pen, &at);
            continue;
        }
        const double x = text_is_one_of(command, "Mmlh") ? take_number(&at) : 0,
                     y = text_is_one_of(command, "Mmlv") ? take_number(&at) : 0;
        pen = command == 'z' ? start : command == 'M' ? (Point){x, y} : point_plus(pen, (Point){x, y});
        if (tolower(command) == 'm') {
            start = pen;
            continue;
        }
        fputs("        (polyline (pts", stream);
        write_point(stream, "xy", from);
        write_point(stream, "xy", pen);
        fputs(") " KICAD_STROKE " (fill (type none)))\n", stream);
    }
}

static void write_pin(FILE *stream, const Symbol *symbol, const SymbolPin *pin, size_t number) {
    const Point lead = {pin->body.x - pin->at.x, pin->body.y - pin->at.y};
    const char *type = is_named(symbol, "power|GND") ? "power_in"
                       : is_named(symbol, "flag")    ? "power_out"
                       : !is_named(symbol, "opamp")  ? "passive"
                       : pin->number == PIN_OUTPUT   ? "output"
                                                     : "input";
    const char *name = is_named(symbol, "GND")            ? "GND"
                       : !is_named(symbol, "power")       ? "~"
                       : pin->number == PIN_POSITIVE_RAIL ? "V+"
                                                          : "V-";
    fprintf(stream,
            "        (pin %s line (at %.3f %.3f %d) (length %.3f) (name \"%s\" (effects " KICAD_FONT
            ")) (number \"%zu\" (effects "
            "(font (size 0.8 0.8)))))\n",
            type, pin->at.x * MM_PER_PIXEL, 0.0 - pin->at.y * MM_PER_PIXEL,
            lead.x > 0   ? 0
            : lead.x < 0 ? 180
            : lead.y < 0 ? 90
                         : 270,
            hypot(lead.x, lead.y) * MM_PER_PIXEL, name, number);
}

/* A behavioural source reads its node by name, and so has no pin there. */
static void write_unit(FILE *stream, const Symbol *symbol, size_t unit, size_t opamps_in_package) {
    char box[80];
    snprintf(box, sizeof box, "M12 %gh48v%gh-48z", symbol->low.y, symbol->high.y - symbol->low.y);
    fprintf(stream, "      (symbol \"%s_%zu_1\"\n", kicad_library_name(symbol).text, unit + 1);
    write_path(stream, symbol->body ? symbol->body : box);
    write_path(stream, symbol->plus);
    write_path(stream, symbol->minus);
    for (const SymbolPin *pin = symbol->pins; pin < symbol->pins + symbol->pin_count; pin++)
        if (pin->number != SENSED_PIN)
            write_pin(stream, symbol, pin, kicad_pin_number(symbol, pin->number, unit, opamps_in_package));
    fputs("      )\n", stream);
}

static void write_definition(FILE *stream, const Symbol *symbol, size_t opamps_in_package) {
    const bool is_package = is_named(symbol, "opamp|power"), is_power = is_named(symbol, "GND|flag");
    const Name name = kicad_library_name(symbol);
    fprintf(stream,
            "    (symbol \"" KICAD_LIBRARY
            ":%s\"%s%s (pin_names (offset 0.254)%s) (in_bom yes) (on_board yes)\n",
            name.text, is_power ? " (power)" : "", is_package || !symbol->body ? "" : " (pin_numbers hide)",
            is_package ? "" : " hide");
    kicad_write_field(stream, "Reference", is_power ? "#PWR" : "U", NULL, false);
    kicad_write_field(stream, "Value", name.text, NULL, false);
    if (is_package) /* its units cannot be exchanged for the power unit */
        kicad_write_field(stream, "ki_locked", "", NULL, false);
    for (size_t unit = 0; is_package && unit < opamps_in_package; unit++)
        write_unit(stream, &kicad_opamp, unit, opamps_in_package);
    write_unit(stream, is_package ? &kicad_power_unit : symbol, is_package ? opamps_in_package : 0,
               opamps_in_package);
    fputs("    )\n", stream);
}

void kicad_write_library(FILE *stream, const Drawing *drawing, size_t opamps_in_package) {
    static const Symbol ground = {"GND", "M-8 6h16l-8 8z", .pins = {{0, {0, 0}, {0, 6}}}, 1};
    Name written[COUNT_OF(symbols) + COUNT_OF(footprints) + 4 * MOST_SYMBOL_PINS];
    size_t count = 0;
    fputs("  (lib_symbols\n", stream);
    write_definition(stream, &ground, opamps_in_package);
    for (const Item *item = drawing->items; item < drawing->items + drawing->count; item++) {
        if (!item->symbol || is_named(item->symbol, "neuron"))
            continue;
        size_t k = 0;
        written[count] = kicad_library_name(item->symbol);
        while (!name_is(&written[k], written[count].text))
            k++;
        if (k == count)
            write_definition(stream, item->symbol, opamps_in_package), count++;
    }
    fputs("  )\n", stream);
}
