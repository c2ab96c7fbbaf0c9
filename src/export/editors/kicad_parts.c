#include "export/editors/kicad_parts.h"

#include "circuit/roles.h"
#include "export/editors/kicad_board.h"
#include "export/editors/spice_fields.h"
#include "netlist/packages.h"
#include "netlist/pins.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

static bool is_named(const Item *item, const char *names) {
    return text_choice(names, item->symbol->name) >= 0;
}

/* What is bought, where that is not the name of its model. */
static bool shows_type(const Item *item) {
    return is_named(item, "opamp|power|diode|switch");
}

/* KiCad takes a reference that does not end in a number for one that is still to be given. */
static Name reference_of(const Item *item) {
    Name reference = item->name;
    const size_t length = strlen(reference.text);
    if (length && !isdigit((unsigned char)reference.text[length - 1]))
        snprintf(reference.text + length, sizeof reference.text - length, "_1");
    return reference;
}

bool kicad_label(const Circuit *circuit, Item *item) {
    const Symbol symbol = kicad_symbol_of(&item->part);
    item->name = reference_of(item);
    if (!shows_type(&(Item){.symbol = (Symbol *)&symbol}))
        return item_label_as_spice(circuit, item);
    snprintf(item->value, sizeof item->value, "%.24s",
             item->part.statement->kind == PART_SWITCH ? "" : part_type(circuit, &item->part).text);
    return true;
}

const char *kicad_package_model(const Circuit *circuit) {
    return !circuit->spec.cell->real || kicad_opamps_in_package(circuit) == 1
               ? ""
               : ".subckt " DUAL_OPAMP
                 " outa inna inpa vee inpb innb outb vcc\nXA inpa inna vcc vee outa " CHOSEN_OPAMP
                 "\nXB inpb innb vcc vee outb " CHOSEN_OPAMP "\n.ends\n";
}

static void open_symbol(KicadWriting *writing, const char *symbol, Point at, const char *pose,
                        const char *reference, size_t unit, bool is_on_board) {
    fprintf(writing->stream,
            "  (symbol (lib_id \"" KICAD_LIBRARY
            ":%s\") (at %s %s (unit %zu) (in_bom %s) (on_board %s) (uuid %s)\n",
            symbol, kicad_place(at).text, pose, unit + 1, is_on_board ? "yes" : "no",
            is_on_board ? "yes" : "no", kicad_uuid("symbol", reference, unit).text);
}

static void close_symbol(KicadWriting *writing, const char *reference, size_t unit) {
    fprintf(writing->stream, "    (instances (project \"\" (path \"%s\" (reference ", writing->sheet_path);
    kicad_write_string(writing->stream, reference);
    fprintf(writing->stream, ") (unit %zu)))))\n", unit + 1);
}

void kicad_write_ground(KicadWriting *writing, Point at, Facing facing) {
    char reference[32];
    snprintf(reference, sizeof reference, "#PWR%zu", ++writing->grounds);
    open_symbol(writing, "GND", at, facing == FACING_UP ? "180)" : "0)", reference, 0, true);
    kicad_write_field(writing->stream, "Reference", reference, NULL, false);
    kicad_write_field(writing->stream, "Value", "GND", NULL, false);
    close_symbol(writing, reference, 0);
}

/* "number=place" for each of SPICE's pins. A package of two has them in the order of their numbers. */
static void write_pin_order(KicadWriting *writing, const Item *item, size_t count) {
    const size_t each = kicad_opamps_in_package(writing->circuit);
    const bool is_dual = is_named(item, "opamp|power") && each == 2;
    char order[8 * MOST_SYMBOL_PINS] = "";
    for (size_t pin = 0; pin < (is_dual ? DUAL_OPAMP_PINS : count); pin++)
        snprintf(order + strlen(order), sizeof order - strlen(order), "%s%zu=%zu", pin ? " " : "",
                 is_dual ? pin + 1 : kicad_pin_number(item->symbol, pin, 0, each), pin + 1);
    kicad_write_field(writing->stream, "Sim.Pins", order, NULL, false);
}

/* KiCad knows a resistor or a capacitor by its reference and its value. Anything else is a line of plain
 * SPICE, which takes its text from the value where that shows it. `spice` is NULL for a part that the deck
 * lacks. */
static bool write_model(KicadWriting *writing, const Item *item, const char *spice) {
    const bool is_package = is_named(item, "opamp|power");
    if (is_named(item, "test_point"))
        kicad_write_field(writing->stream, "Sim.Enable", "0", NULL, false);
    if (!is_package &&
        (!spice || (is_named(item, "resistor|capacitor|electrolytic") && !isnan(item_number(item)))))
        return true;
    const char *model = is_package
                            ? (kicad_opamps_in_package(writing->circuit) == 2 ? DUAL_OPAMP : CHOSEN_OPAMP)
                        : shows_type(item) ? spice
                                           : "${VALUE}";
    char *parameters = text_format(writing->error, "type=\"%c\" model=\"%s\"",
                                   is_package ? 'X' : toupper((unsigned char)item->name.text[0]), model);
    if (!parameters)
        return false;
    kicad_write_field(writing->stream, "Sim.Device", "SPICE", NULL, false);
    kicad_write_field(writing->stream, "Sim.Params", parameters, NULL, false);
    write_pin_order(writing, item, is_package ? OPAMP_PINS : item->part.statement->pin_count);
    free(parameters);
    return true;
}

/* An op-amp is the next free unit of a package. */
static Name take_reference(KicadWriting *writing, const Item *item, size_t *unit) {
    const size_t each = kicad_opamps_in_package(writing->circuit);
    Name reference = reference_of(item);
    *unit = is_named(item, "opamp") ? writing->opamps % each : is_named(item, "power") ? each : 0;
    if (is_named(item, "opamp|power"))
        snprintf(reference.text, sizeof reference.text, "U%zu",
                 1 + (is_named(item, "power") ? writing->packages++ : writing->opamps++ / each));
    return reference;
}

bool kicad_write_part(KicadWriting *writing, const Item *item) {
    static const char *const poses[] = {[FACING_RIGHT] = "0)",
                                        [FACING_DOWN] = "270)",
                                        [FACING_LEFT] = "0) (mirror y)",
                                        [FACING_UP] = "270) (mirror x)"};
    const bool is_turned = item->facing == FACING_DOWN || item->facing == FACING_UP,
               is_flag = is_named(item, "flag");
    const char *footprint = kicad_footprint(item->symbol);
    char *spice = item->part.statement ? item_spice_text(item, writing->error) : NULL;
    if (item->part.statement && !spice)
        return false;
    size_t unit;
    const Name reference = take_reference(writing, item, &unit);
    Item shown = *item; /* a unit's reference gets a letter */
    if (is_named(item, "opamp|power"))
        snprintf(shown.name.text, sizeof shown.name.text, "%.100sA", reference.text);
    const LabelPlaces places = label_places(&shown);
    const char *value = is_named(item, "switch")     ? "switch"
                        : is_flag                    ? "PWR_FLAG"
                        : spice && !shows_type(item) ? spice
                                                     : item->value;
    open_symbol(writing, kicad_library_name(item->symbol).text, item->at, poses[item->facing], reference.text,
                unit, footprint[0] || !item->symbol->body);
    kicad_write_field(writing->stream, "Reference", reference.text, is_flag ? NULL : &places.name, is_turned);
    kicad_write_field(writing->stream, "Value", value[0] ? value : item->symbol->name,
                      item->value[0] ? &places.value : NULL, is_turned);
    if (is_named(item, "opamp") && spice) /* its name in the deck, below the reference */
        kicad_write_field(writing->stream, "Deck", item->name.text,
                          &(Point){places.name.x, places.name.y + 14}, is_turned);
    if (is_named(item, "opamp|power|diode"))
        kicad_write_field(writing->stream, MODELLED_FIELD, value, NULL, false);
    kicad_write_field(writing->stream, "Footprint", footprint, NULL, false);
    const bool ok = write_model(writing, item, spice);
    close_symbol(writing, reference.text, unit);
    free(spice);
    return ok;
}
