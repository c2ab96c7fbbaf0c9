/* The symbols on a KiCad sheet: their references, units and pins. */
#include "base/memory.h"
#include "base/number.h"
#include "netlist/schematics/kicad_sheet.h"

#include <math.h>

/* From this version on, a power symbol's value names its net. Before, its pin did. */
static const double FIRST_WITH_POWER_VALUES = 20230221;

/* A unit of a library's symbol is named NAME_UNIT_STYLE. 0 stands for all. */
static void read_unit_name(const Sexpr *unit, size_t *number, size_t *style) {
    Span name = sexpr_word(unit, 0);
    size_t *const targets[] = {style, number};
    for (size_t k = 0; k < COUNT_OF(targets); k++) {
        const char *mark = memrchr(name.at, '_', name.length);
        const size_t before = mark ? (size_t)(mark - name.at) : 0;
        if (!mark || !number_parse_count(span_after(name, before + 1), targets[k]))
            *targets[k] = 0;
        name.length = before;
    }
}

static int in_natural_order(const void *first, const void *second) {
    const Span a = ((const ComponentPin *)first)->number, b = ((const ComponentPin *)second)->number;
    char one[32], other[32];
    snprintf(one, sizeof one, "%.*s", SPAN_SHOWN(a));
    snprintf(other, sizeof other, "%.*s", SPAN_SHOWN(b));
    return strverscmp(one, other);
}

static void list_pins(const Sheet *sheet, const Sexpr *definition, Component *component) {
    Listing *listing = sheet->schematic->listing;
    size_t count = 0, style;
    SEXPR_EACH (unit, definition, "symbol")
        SEXPR_EACH (pin, unit, "pin")
            count++;
    if (count > MOST_KICAD_PINS)
        listing_refuse(listing, component->source, "a symbol may have %d pins", MOST_KICAD_PINS);
    ComponentPin *pins = component->pins = listing_allocate(listing, count, sizeof *pins), *next = pins;
    if (!pins)
        return;
    SEXPR_EACH (unit, definition, "symbol") {
        SEXPR_EACH (pin, unit, "pin") {
            *next = (ComponentPin){sexpr_word(sexpr_find(pin, "number"), 0), .joint = NO_NAME};
            read_unit_name(unit, &next++->unit, &style);
        }
    }
    qsort(pins, count, sizeof *pins, in_natural_order);
    for (size_t k = 0; k < count; k++)
        if (!k || in_natural_order(&pins[k], &pins[component->pin_count - 1]) != 0)
            pins[component->pin_count++] = pins[k];
}

/* A file that serves several sheets has a reference for each. */
static const Sexpr *instance_of(const Sheet *sheet, const Sexpr *symbol) {
    const Schematic *schematic = sheet->schematic;
    const Span uuid = sexpr_word(sexpr_find(symbol, "uuid"), 0);
    if (schematic->old_paths.count) {
        const size_t number = lexicon_find(
            &schematic->old_paths,
            span_of(listing_format(schematic->listing, "%s/%.*s", sheet->uuids, SPAN_WHOLE(uuid))));
        return number == NO_NAME ? NULL : schematic->old_instances[number];
    }
    const Span root = sexpr_word(sexpr_find(schematic->files[0]->root, "uuid"), 0);
    SEXPR_EACH (project, sexpr_find(symbol, "instances"), "project") {
        SEXPR_EACH (path, project, "path") {
            const Span text = sexpr_word(path, 0);
            if (text.length > root.length && span_equal((Span){text.at + 1, root.length}, root) &&
                span_is(span_after(text, 1 + root.length), sheet->uuids))
                return path;
        }
    }
    return NULL;
}

static Component *component_of(const Sheet *sheet, const Sexpr *symbol, const Sexpr *definition,
                               Span reference, size_t unit) {
    Schematic *schematic = sheet->schematic;
    Listing *listing = schematic->listing;
    const size_t known = schematic->references.count;
    size_t number = 0;
    if (!reference.length || reference.at[reference.length - 1] == '?')
        listing_refuse(listing, kicad_source(sheet, symbol),
                       "the symbol %.*s has no number; annotate the schematic in KiCad",
                       SPAN_SHOWN(reference));
    if (listing->failed ||
        !listing_check(listing, RESERVE(schematic->components, schematic->component_capacity, known + 1,
                                        listing->error) &&
                                    lexicon_add(&schematic->references, reference, &number, listing->error)))
        return NULL;
    Component *component = &schematic->components[number];
    if (number == known) {
        *component = (Component){reference, symbol, .source = kicad_source(sheet, symbol)};
        list_pins(sheet, definition, component);
    }
    if (component->placed_units >> unit & 1)
        listing_refuse(listing, kicad_source(sheet, symbol),
                       "%.*s is also the reference of the symbol at line %ld; annotate the schematic again",
                       SPAN_SHOWN(reference), component->source.line);
    if (!(component->placed_units & ((UINT64_C(1) << unit) - 1))) /* the first unit's fields count */
        component->symbol = symbol, component->source = kicad_source(sheet, symbol);
    component->placed_units |= UINT64_C(1) << unit;
    return listing->failed ? NULL : component;
}

/* In a library y points up, and angles run anticlockwise. */
static Spot place_of_pin(const Sheet *sheet, const Sexpr *symbol, const Sexpr *pin) {
    const Sexpr *at = sexpr_find(symbol, "at");
    const Span mirror = sexpr_word(sexpr_find(symbol, "mirror"), 0);
    const double angle = sexpr_number(at, 2);
    const Spot own = kicad_spot(sheet, pin, sexpr_find(pin, "at"));
    const unsigned quarters = angle == 90 ? 3 : angle == 180 ? 2 : angle == 270;
    if (!quarters && angle != 0 && !isnan(angle))
        listing_refuse(sheet->schematic->listing, kicad_source(sheet, symbol),
                       "a symbol can only be turned by 0, 90, 180 or 270 degrees");
    return turn_apply(turn_of(quarters, span_is(mirror, "y"), span_is(mirror, "x")), (Spot){own.x, -own.y},
                      kicad_spot(sheet, symbol, at));
}

/* `component` is NULL for a symbol that is not simulated. A hidden power pin is a global label, as is a power
 * symbol's. */
static void place_pin(const Sheet *sheet, const Sexpr *symbol, const Sexpr *definition, const Sexpr *pin,
                      Component *component) {
    Nets *nets = &sheet->schematic->nets;
    const Span type = sexpr_word(pin, 0), name = sexpr_word(sexpr_find(pin, "name"), 0);
    const bool is_power_symbol = sexpr_has(definition, "power"),
               is_local = span_is(sexpr_word(sexpr_find(definition, "power"), 0), "local");
    const bool names_by_value = is_power_symbol && (sexpr_number(sexpr_find(sheet->file->root, "version"),
                                                                 0) >= FIRST_WITH_POWER_VALUES ||
                                                    span_is(name, "~"));
    const Joint joint = {place_of_pin(sheet, symbol, pin), sheet->number, .is_pin = !is_power_symbol,
                         .source = kicad_source(sheet, symbol), .may_be_open = span_is(type, "no_connect")};
    const size_t number =
        span_is(type, "power_in") && (is_power_symbol || sexpr_has(pin, "hide"))
            ? kicad_add_label(sheet, joint,
                              names_by_value ? sexpr_word(kicad_property(symbol, "Value"), 1) : name,
                              is_local ? RANK_LOCAL : RANK_POWER)
            : nets_add(nets, joint);
    const ComponentPin key = {.number = sexpr_word(sexpr_find(pin, "number"), 0)};
    ComponentPin *own =
        component ? bsearch(&key, component->pins, component->pin_count, sizeof key, in_natural_order) : NULL;
    if (own && !nets->listing->failed && (own->joint == NO_NAME || own->unit == 0)) {
        if (own->joint != NO_NAME) { /* a pin that all units have is one pin */
            const char *same = listing_format(nets->listing, "pin %.*s %.*s",
                                              SPAN_WHOLE(component->reference), SPAN_WHOLE(key.number));
            nets_join_by_key(nets, own->joint, same);
            nets_join_by_key(nets, number, same);
        }
        own->joint = number;
    }
}

static size_t count_in(const Sexpr *list) {
    const double number = sexpr_number(list, 0);
    return number >= 1 && number <= MOST_KICAD_UNITS ? (size_t)number : 1;
}

void kicad_read_symbol(const Sheet *sheet, const Sexpr *symbol) {
    Listing *listing = sheet->schematic->listing;
    const Span name =
        sexpr_word(sexpr_find(symbol, sexpr_find(symbol, "lib_name") ? "lib_name" : "lib_id"), 0);
    const Sexpr *instance = instance_of(sheet, symbol);
    const Span reference = sexpr_find(instance, "reference")
                               ? sexpr_word(sexpr_find(instance, "reference"), 0)
                               : sexpr_word(kicad_property(symbol, "Reference"), 1);
    const size_t number = lexicon_find(&sheet->file->symbol_names, name),
                 unit = count_in(sexpr_find(sexpr_find(instance, "unit") ? instance : symbol, "unit")),
                 style =
                     count_in(sexpr_find(symbol, sexpr_find(symbol, "convert") ? "convert" : "body_style"));
    if (number == NO_NAME) {
        listing_refuse(listing, kicad_source(sheet, symbol),
                       "the file lacks the symbol %.*s of %.*s; open it in KiCad, and save it again",
                       SPAN_SHOWN(name), SPAN_SHOWN(reference));
        return;
    }
    const Sexpr *definition = sheet->file->symbols[number];
    const bool is_simulated =
        sheet->is_simulated && !span_starts(reference, "#") && !sexpr_has(symbol, "exclude_from_sim");
    Component *component = is_simulated ? component_of(sheet, symbol, definition, reference, unit) : NULL;
    SEXPR_EACH (part, definition, "symbol") {
        size_t its_unit, its_style;
        read_unit_name(part, &its_unit, &its_style);
        SEXPR_EACH (pin, part, "pin")
            if (!listing->failed && (!its_unit || its_unit == unit) && (!its_style || its_style == style))
                place_pin(sheet, symbol, definition, pin, component);
    }
}
