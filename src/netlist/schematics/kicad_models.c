/* From a symbol's fields to its line of SPICE: Sim.Device and its kin, KiCad 6's Spice_Primitive, or else the
 * reference and the value. */
#include "base/memory.h"
#include "base/number.h"
#include "netlist/includes.h"
#include "netlist/packages.h"
#include "netlist/schematics/kicad_component.h"

#include <ctype.h>

typedef struct {
    KicadModels *models;
    Listing *listing;
    const Component *component;
    const char *parameters; /* Sim.Params */
} Modelling;

static const char *field(const Modelling *m, const char *name) {
    return kicad_expand(m->listing, m->component->symbol, m->component->source,
                        span_trim(sexpr_word(kicad_property(m->component->symbol, name), 1)));
}

static const char *parameter_or(const Modelling *m, const char *name, const char *otherwise) {
    const Span value = kicad_parameter(m->parameters, name);
    return value.length ? kicad_numbers(m->listing, value) : otherwise;
}

/* In the value, a rating may follow the number: 10uF/25V, or 10k 1%. */
static const char *main_value(const Modelling *m, const char *parameter) {
    if (kicad_parameter(m->parameters, parameter).length)
        return parameter_or(m, parameter, "");
    Span value = span_of(field(m, "Value"));
    const size_t length = strcspn(value.at, " /");
    if (isdigit((unsigned char)value.at[0]) && length < value.length &&
        isdigit((unsigned char)value.at[length + 1]) && text_is_one_of(value.at[value.length - 1], "%VvWw"))
        value.length = length;
    return kicad_numbers(m->listing, value);
}

static void write_line(const Modelling *m, char letter, const char *nodes, const char *rest) {
    listing_add_part(m->listing, m->component->source, letter, m->component->reference,
                     listing_format(m->listing, "%s %s", nodes, rest));
}

/* ---- Pins ---- */

/* `pin` is NULL for one that the symbol lacks. */
static const char *node_of(const Modelling *m, const ComponentPin *pin, size_t place) {
    const Component *component = m->component;
    Nets *nets = m->models->nets;
    if (!pin || pin->joint == NO_NAME) {
        monitor_warn(m->listing->monitor, "%s:%ld: pin %s of %.*s is not %s", component->source.path,
                     component->source.line,
                     pin ? listing_word(m->listing, pin->number)
                         : listing_format(m->listing, "%zu of the model", place + 1),
                     SPAN_SHOWN(component->reference),
                     pin ? "connected, since its unit is not placed" : "in its symbol; see Sim.Pins");
        return listing_format(m->listing, "NC-%s-%zu", listing_word(m->listing, component->reference), place);
    }
    const Joint *joint = &nets->joints[pin->joint];
    if (nets_pin_is_open(nets, pin->joint))
        monitor_warn(m->listing->monitor, "%s:%ld: pin %.*s of %.*s, at (%g, %g) mm, is not connected",
                     joint->source.path, joint->source.line, SPAN_SHOWN(pin->number),
                     SPAN_SHOWN(component->reference), (double)joint->at.x / KICAD_UNITS_PER_MM,
                     (double)joint->at.y / KICAD_UNITS_PER_MM);
    return nets_name(nets, pin->joint);
}

static const ComponentPin *pin_numbered(const Component *component, Span number) {
    for (size_t k = 0; k < component->pin_count; k++)
        if (span_equal(component->pins[k].number, number))
            return &component->pins[k];
    return NULL;
}

/* Sim.Pins gives the model's pin for some of the symbol's, by name or else by number. The rest are taken in
 * order. */
static const ComponentPin *pin_for(const Modelling *m, const char *order, Span name, size_t place,
                                   bool names_are_numbers) {
    size_t number;
    for (Span rest = span_of(order), own, target; kicad_next_parameter(&rest, &own, &target);)
        if (span_equal(target, name) ||
            (!names_are_numbers && number_parse_count(target, &number) && number == place + 1))
            return pin_numbered(m->component, own);
    return place < m->component->pin_count ? &m->component->pins[place] : NULL;
}

/* `names` are those of the model's pins, in its order. */
static const char *nodes_for(const Modelling *m, Span names) {
    const char *nodes = "", *order = field(m, "Sim.Pins");
    bool names_are_numbers = false;
    size_t place = 0, number;
    for (Span rest = names, name; span_next_word(&rest, " \t", &name);)
        names_are_numbers |= number_parse_count(name, &number);
    for (Span name; span_next_word(&names, " \t", &name) && !m->listing->failed; place++)
        nodes = listing_format(m->listing, "%s %s", nodes,
                               node_of(m, pin_for(m, order, name, place, names_are_numbers), place));
    return nodes;
}

/* A line of plain SPICE has as many nodes as Sim.Pins numbers, or else all of the symbol's pins. */
static const char *plain_nodes(const Modelling *m) {
    const char *names = "";
    size_t count = 0, number;
    for (Span rest = span_of(field(m, "Sim.Pins")), own, target; kicad_next_parameter(&rest, &own, &target);)
        count += number_parse_count(target, &number);
    for (size_t k = 0; k < (count ? count : m->component->pin_count) && k < MOST_KICAD_PINS; k++)
        names = listing_format(m->listing, "%s %zu", names, k + 1);
    return nodes_for(m, span_of(names));
}

/* ---- Libraries ---- */

/* Returns its cards. KiCad's own library has stand-ins. */
static const SpiceText *include(const Modelling *m, Span name) {
    KicadModels *models = m->models;
    Listing *listing = m->listing;
    const size_t known = models->names.count;
    size_t number = 0;
    const char *path = NULL;
    if (lexicon_find(&models->names, name) != NO_NAME)
        return models->files[lexicon_find(&models->names, name)];
    SpiceText *file = listing_allocate(listing, 1, sizeof *file);
    if (!file ||
        !listing_check(listing, RESERVE(models->files, models->capacity, known + 1, listing->error) &&
                                    lexicon_add(&models->names, name, &number, listing->error)))
        return NULL;
    models->files[number] = file;
    const char *text = listing_open_beside(listing, m->component->source, name, &path);
    if (!text && !include_is_standard(name))
        listing_refuse(listing, m->component->source,
                       "the models of %.*s are in '%.*s', which is not here; put it beside this file",
                       SPAN_SHOWN(m->component->reference), SPAN_SHOWN(include_base_name(name)));
    if (listing->failed)
        return NULL;
    listing_check(listing, text ? spice_text_read(path, text, SPICE_LIBRARY, NULL, file, listing->error)
                                : spice_text_add_stand_ins(file, listing->error));
    if (text)
        listing_add(listing, m->component->source,
                    listing_format(listing, ".include \"%.*s\"", SPAN_WHOLE(name)));
    return listing->failed ? NULL : file;
}

void kicad_models_free(KicadModels *models) {
    for (size_t k = 0; k < models->names.count; k++)
        spice_text_free(models->files[k]);
    lexicon_free(&models->names);
    free(models->files);
}

/* ---- Devices ---- */

// clang-format off
static const struct {
    const char *devices, *types, *model; /* Sim.Device, Sim.Type, and the type of its .model */
    char letter;
    const char *pins;
} semiconductors[] = {
    {"D",     "",               "D",           'D', "A K"},
    {"NPN",   "GUMMELPOON",     "NPN",         'Q', "C B E"},
    {"PNP",   "GUMMELPOON",     "PNP",         'Q', "C B E"},
    {"NJFET", "SHICHMANHODGES", "NJF",         'J', "D G S"},
    {"PJFET", "SHICHMANHODGES", "PJF",         'J', "D G S"},
    {"NMOS",  "VDMOS",          "VDMOS NCHAN", 'M', "D G S"},
    {"PMOS",  "VDMOS",          "VDMOS PCHAN", 'M', "D G S"},
    {"NMOS",  "MOS1",           "NMOS",        'M', "D G S B"},
    {"PMOS",  "MOS1",           "PMOS",        'M', "D G S B"},
};

/* The parameters in SPICE's order. */
static const struct {
    const char *type, *parameters;
} waveforms[] = {
    {"SIN", "dc ampl f td theta phase"}, {"PULSE", "y1 y2 td tr tf tw per np"}, {"EXP", "y1 y2 td1 tau1 td2 tau2"}, {"PWL", "pwl"},
};
// clang-format on

/* Those that belong on the part's own line, or those of its model. */
static const char *parameters_of(const Modelling *m, bool of_part) {
    const char *list = "";
    for (Span rest = span_of(m->parameters), name, value; kicad_next_parameter(&rest, &name, &value);)
        if (value.length && of_part == spice_word_is_among(name, "l|w|m|ad|as|pd|ps|area|temp|dtemp"))
            list = listing_format(m->listing, "%s %.*s=%s", list, SPAN_WHOLE(name),
                                  kicad_numbers(m->listing, value));
    return list;
}

/* Returns the name of a model that only this part uses. */
static const char *add_own_model(const Modelling *m, const char *definition) {
    const char *name =
        listing_format(m->listing, "model_of_%s", listing_word(m->listing, m->component->reference));
    listing_add(m->listing, m->component->source,
                listing_format(m->listing, ".model %s %s", name, definition));
    return name;
}

static void write_semiconductor(const Modelling *m, size_t row, const char *model) {
    write_line(m, semiconductors[row].letter, nodes_for(m, span_of(semiconductors[row].pins)),
               listing_format(m->listing, "%s%s", model, parameters_of(m, true)));
}

/* The word after a model's name, or after that of the model which it is a kind of. */
static Span type_of_model(const SpiceCard *card) {
    Span rest = span_of(spice_word(card, 2).at), word;
    span_next_word(&rest, " \t(:", &word);
    if (span_is(word, "ako") && span_next_word(&rest, " \t(:", &word))
        span_next_word(&rest, " \t(", &word);
    return word;
}

static void write_library_model(const Modelling *m, const SpiceCard *card, const char *name) {
    const char *changes = parameters_of(m, false), *type = listing_word(m->listing, type_of_model(card));
    size_t row = 0;
    while (row < COUNT_OF(semiconductors) &&
           !(type[0] && span_starts(span_of(semiconductors[row].model), type)))
        row++;
    if (row < COUNT_OF(semiconductors))
        write_semiconductor(
            m, row,
            changes[0] ? add_own_model(m, listing_format(m->listing, "ako:%s%s", name, changes)) : name);
    else if (span_is(span_of(type), "SW"))
        write_line(m, 'S', nodes_for(m, span_of("no+ no- ctrl+ ctrl-")), name);
    else
        listing_refuse(m->listing, m->component->source,
                       "hopspice does not read the %.20s model of %.*s from a schematic; export the netlist",
                       type, SPAN_SHOWN(m->component->reference));
}

static void write_from_library(const Modelling *m, const char *library, const char *name) {
    const SpiceText *file = include(m, span_of(library));
    for (size_t k = 0; file && k < file->count; k++) {
        const SpiceCard *card = &file->cards[k];
        if (!span_is(spice_word(card, 1), name))
            continue;
        if (spice_card_starts(card, ".model")) {
            write_library_model(m, card, name);
            return;
        }
        if (spice_card_starts(card, ".subckt")) {
            const char *first = spice_word(card, 2).at, *end = spice_word(card, spice_plain_words(card)).at;
            write_line(
                m, 'X', nodes_for(m, (Span){first, end > first ? (size_t)(end - first) : 0}),
                listing_format(m->listing, "%s%s%s", name, parameters_of(m, true), parameters_of(m, false)));
            return;
        }
    }
    listing_refuse(m->listing, m->component->source, "%.*s needs the model '%.40s', which %.*s does not have",
                   SPAN_SHOWN(m->component->reference), name,
                   SPAN_SHOWN(include_base_name(span_of(library))));
}

/* A parameter that is left out before the last is 0. */
static bool write_waveform(const Modelling *m, char letter, const char *type) {
    size_t row = 0;
    while (row < COUNT_OF(waveforms) && !span_is(span_of(type), waveforms[row].type))
        row++;
    const char *values = "", *given = "";
    for (Span rest = span_of(row < COUNT_OF(waveforms) ? waveforms[row].parameters : ""), name;
         span_next_word(&rest, " ", &name);) {
        const char *value = parameter_or(m, listing_word(m->listing, name), "");
        values = listing_format(m->listing, "%s %s", values, value[0] ? value : "0");
        given = value[0] ? values : given;
    }
    if (row < COUNT_OF(waveforms))
        write_line(m, letter, nodes_for(m, span_of("+ -")),
                   listing_format(m->listing, "%s(%s)", type, given));
    return row < COUNT_OF(waveforms);
}

/* The wiper's position counts from the first end. */
static void write_potentiometer(const Modelling *m) {
    static const double LEAST_SHARE = 1e-9;
    Span nodes = span_of(nodes_for(m, span_of("r0 wiper r1"))), words[3];
    for (size_t k = 0; k < COUNT_OF(words); k++)
        span_next_word(&nodes, " ", &words[k]);
    for (size_t half = 0; half < 2; half++)
        listing_add_part(m->listing, m->component->source, 'R',
                         span_of(listing_format(m->listing, "%.*s%s", SPAN_WHOLE(m->component->reference),
                                                half ? "_upper" : "")),
                         listing_format(m->listing, "%.*s %.*s {(%s)*max(%g,%s(%s))}",
                                        SPAN_WHOLE(words[half]), SPAN_WHOLE(words[half + 1]),
                                        main_value(m, "r"), LEAST_SHARE, half ? "1-" : "",
                                        parameter_or(m, "pos", "0.5")));
}

static void write_switch(const Modelling *m) {
    const char *model =
        add_own_model(m, listing_format(m->listing, "SW(vt=%s vh=%s ron=%s roff=%s)",
                                        parameter_or(m, "thr", "0"), parameter_or(m, "his", "0"),
                                        parameter_or(m, "ron", "1"), parameter_or(m, "roff", "1e12")));
    const Span start = kicad_parameter(m->parameters, "ic");
    write_line(m, 'S', nodes_for(m, span_of("no+ no- ctrl+ ctrl-")),
               listing_format(m->listing, "%s %.*s", model,
                              SPAN_WHOLE(spice_word_is_among(start, "on|off") ? start : span_of(""))));
}

/* A resistor, a capacitor, an inductor or a source. Its type "=" has a formula for its value. */
static bool write_two_pins(const Modelling *m, char letter, const char *type) {
    const bool is_source = letter == 'V' || letter == 'I';
    const char *name = listing_format(m->listing, "%c", letter), *start = parameter_or(m, "ic", "");
    if (strcmp(type, "=") == 0)
        write_line(m, (char)(is_source ? 'B' : letter), nodes_for(m, span_of("+ -")),
                   listing_format(m->listing, is_source ? "%s=%.*s" : "%.0s{%.*s}", name,
                                  SPAN_WHOLE(kicad_parameter(m->parameters, name))));
    else if (!type[0] || strcmp(type, "DC") == 0)
        write_line(m, letter, nodes_for(m, span_of("+ -")),
                   listing_format(m->listing, "%s%s%s", main_value(m, is_source ? "dc" : name),
                                  start[0] ? " ic=" : "", start));
    else if (letter == 'R' && strcmp(type, "POT") == 0)
        write_potentiometer(m);
    else
        return is_source && write_waveform(m, letter, type);
    return true;
}

static bool write_device(const Modelling *m, const char *device, const char *type) {
    const Span name = span_of(device);
    for (size_t row = 0; row < COUNT_OF(semiconductors); row++) {
        if (span_is(name, semiconductors[row].devices) && span_is(span_of(type), semiconductors[row].types)) {
            write_semiconductor(m, row,
                                add_own_model(m, listing_format(m->listing, "%s%s", semiconductors[row].model,
                                                                parameters_of(m, false))));
            return true;
        }
    }
    if (spice_word_is_among(name, "R|C|L|V|I"))
        return write_two_pins(m, (char)toupper((unsigned char)device[0]), type);
    if (spice_word_is_among(name, "E|G"))
        write_line(m, device[0], nodes_for(m, span_of("+ - C+ C-")), main_value(m, "gain"));
    else if (spice_word_is_among(name, "F|H"))
        write_line(
            m, device[0], nodes_for(m, span_of("+ -")),
            listing_format(m->listing, "%s %s", parameter_or(m, "control", ""), main_value(m, "gain")));
    else if (span_is(name, "SW") && strcmp(type, "V") == 0)
        write_switch(m);
    else
        return false;
    return true;
}

static void write_plain(const Modelling *m, Span letter, Span text, Span library, const char *nodes) {
    if (library.length)
        include(m, library);
    if (!letter.length || !isalpha((unsigned char)letter.at[0]) || memchr(text.at, '\n', text.length))
        listing_refuse(m->listing, m->component->source,
                       "the SPICE model of %.*s needs a letter for its type, and one line of text",
                       SPAN_SHOWN(m->component->reference));
    else
        write_line(m, letter.at[0], nodes, listing_format(m->listing, "%.*s", SPAN_WHOLE(text)));
}

/* KiCad 6 counts the pins of Spice_Node_Sequence in their order, from 1. */
static void write_old_model(const Modelling *m, const char *letter) {
    const Span text = span_of(field(m, field(m, "Spice_Model")[0] ? "Spice_Model" : "Value"));
    const char *nodes = "";
    size_t place = 0, number;
    for (Span rest = span_of(field(m, "Spice_Node_Sequence")), word;
         span_next_word(&rest, " ,;:{}", &word) && place < MOST_KICAD_PINS; place++) {
        const bool is_pin =
            number_parse_count(word, &number) && number >= 1 && number <= m->component->pin_count;
        nodes = listing_format(m->listing, "%s %s", nodes,
                               node_of(m, is_pin ? &m->component->pins[number - 1] : NULL, place));
    }
    write_plain(m, span_of(letter),
                spice_word_is_among(span_of(letter), "R|C|L") ? span_of(kicad_numbers(m->listing, text))
                                                              : text,
                span_of(field(m, "Spice_Lib_File")), place ? nodes : plain_nodes(m));
}

void kicad_write_component(KicadModels *models, const Component *component) {
    Listing *listing = models->nets->listing;
    Modelling m = {models, listing, component, ""};
    if (spice_word_is_among(span_of(field(&m, "Sim.Enable")), "0|n|no|false") ||
        spice_word_is_among(span_of(field(&m, "Spice_Netlist_Enabled")), "0|n|no|f|false") ||
        !component->pin_count)
        return;
    m.parameters = field(&m, "Sim.Params");
    const char *device = field(&m, "Sim.Device"), *type = field(&m, "Sim.Type"),
               *library = field(&m, "Sim.Library"), *name = field(&m, "Sim.Name"),
               *primitive = field(&m, "Spice_Primitive");
    if (!device[0] && component->pin_count == 2 && text_is_one_of(component->reference.at[0], "RCLVI") &&
        !primitive[0])
        device = listing_format(listing, "%c", component->reference.at[0]);
    if (sexpr_has(component->symbol, "dnp"))
        monitor_warn(listing->monitor,
                     "%s:%ld: %.*s is marked as not fitted, but it is simulated, as in KiCad",
                     component->source.path, component->source.line, SPAN_SHOWN(component->reference));
    if (field(&m, MODELLED_FIELD)[0] && strcmp(field(&m, MODELLED_FIELD), field(&m, "Value")) != 0 &&
        !library[0])
        monitor_warn(listing->monitor,
                     "%s:%ld: %.*s is marked %.40s, but its model is still that of the %.40s",
                     component->source.path, component->source.line, SPAN_SHOWN(component->reference),
                     field(&m, "Value"), field(&m, MODELLED_FIELD));
    if (library[0] && name[0])
        write_from_library(&m, library, name);
    else if (strcmp(device, "SPICE") == 0)
        write_plain(&m,
                    kicad_parameter(m.parameters, "type").length ? kicad_parameter(m.parameters, "type")
                                                                 : component->reference,
                    kicad_parameter(m.parameters, "model"), kicad_parameter(m.parameters, "lib"),
                    plain_nodes(&m));
    else if (!device[0] && primitive[0])
        write_old_model(&m, primitive);
    else if (!device[0] && component->reference.at[0] == 'U')
        listing_refuse(listing, component->source,
                       "%.*s has no model; give it one in KiCad, or exclude it from the simulation",
                       SPAN_SHOWN(component->reference));
    else if (!device[0])
        monitor_warn(listing->monitor, "%s:%ld: %.*s has no model in KiCad, so it is left out",
                     component->source.path, component->source.line, SPAN_SHOWN(component->reference));
    else if (!write_device(&m, device, type))
        listing_refuse(
            listing, component->source,
            "hopspice does not read the model of %.*s (%.20s %.20s) from a schematic; export the netlist",
            SPAN_SHOWN(component->reference), device, type);
}
