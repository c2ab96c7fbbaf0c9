#include "netlist/dialects/plain.h"

#include "base/memory.h"
#include "netlist/dialects/parts.h"

#include <ctype.h>
#include <search.h>
#include <string.h>

static void read_instance(Line *line);

static const struct {
    const char *letters;
    void (*read)(Line *line);
} readers[] = {
    {"r", read_resistor},           {"c", read_capacitor},        {"l", read_inductor},
    {"k", read_coupling},           {"vi", read_source},          {"efgh", read_controlled_source},
    {"b", read_behavioural_source}, {"a", read_special_function}, {"d", read_diode},
    {"qjmz", read_transistor},      {"sw", read_switch},          {"toupy", read_transmission_line},
    {"x", read_instance},           {".", read_directive}};

static void refuse_unknown_part(Line *line) {
    static const char *const qspice[] = {"\u00C3", "\u00A5", "\u20AC", "\u00A3", "\u00D8", "\u00D7"};
    const char *text = line->t->card->text;
    for (size_t k = 0; k < COUNT_OF(qspice); k++)
        if (span_starts(line->part, qspice[k]))
            refuse(line->t, "%.*s is a device that only QSPICE has; replace it by a .subckt",
                   SPAN_SHOWN(line->part));
    refuse(line->t, "'%.30s' is not a SPICE statement that hopspice knows; a comment begins with *", text);
}

/* KiCad writes "J1 __J1" for a symbol that has no model. */
static bool is_placeholder(const Line *line) {
    const Span rest = span_trim(span_of(line->at));
    return span_starts(rest, "__") && span_equal(span_after(rest, 2), line->part);
}

// NOLINTBEGIN(misc-no-recursion): subcircuits hold subcircuits, as deep as descend allows.
static void read_card(Translation *t, Instance *instance, size_t card) {
    if (copy_plain_resistor(t, instance, card))
        return;
    Line line = line_open(t, instance, card);
    size_t k = 0;
    while (k < COUNT_OF(readers) &&
           !text_is_one_of((char)tolower((unsigned char)t->card->text[0]), readers[k].letters))
        k++;
    if (!instance->caller && t->card->defines_only) {
        if (t->card->text[0] != '.')
            note(t,
                 "%s and any other parts outside this file's subcircuits are left out, since .lib takes only "
                 "definitions",
                 line.name);
    } else if (is_placeholder(&line)) {
        if (is_first_time(t, scratch(t, "placeholder %s", line.name)))
            monitor_warn(t->monitor, "%s:%ld: %s has no model in KiCad, so it is left out", t->card->path,
                         t->card->line, line.name);
    } else {
        (k < COUNT_OF(readers) ? readers[k].read : refuse_unknown_part)(&line);
    }
}

static void read_body(Translation *t, Instance *instance, size_t first, size_t end) {
    const Catalogue *catalogue = t->catalogue;
    for (size_t k = first; k < end && spend(t, 1); k++) {
        const size_t mark = t->scratch_count;
        const SpiceCard *card = &catalogue->text->cards[k];
        if (card_opens_subcircuit(card) && catalogue->standings[k].end == NO_CARD && !card->is_included &&
            !t->is_library)
            t->card = card, refuse(t, "this .subckt has no .ends; the file may be cut short");
        if (catalogue->standings[k].owner == instance->definition && !card_opens_subcircuit(card) &&
            card_is_active(t, instance, k))
            read_card(t, instance, k);
        scratch_release(t, mark);
    }
}

/* A subcircuit with certain values. */
typedef struct {
    size_t definition;
    uint64_t hash; /* of its lines */
    size_t number; /* 0 if it keeps the subcircuit's name */
} Variant;

static int by_content(const void *first, const void *second) {
    const Variant *a = first, *b = second;
    return a->definition != b->definition ? (a->definition < b->definition ? -1 : 1)
                                          : (a->hash > b->hash) - (a->hash < b->hash);
}

static const char *variant_name(Translation *t, const Entry *entry, size_t number) {
    const char *name = plain_name(t, entry->name);
    return number ? scratch(t, "%s" VARIANT_MARK "%zu", name, number) : name;
}

static const char *pins_text(Line *line, Span pins, size_t *count) {
    const char *text = "";
    line->at = scratch(line->t, "%.*s", (int)pins.length, pins.at);
    for (*count = 0; !line_is_done(line); ++*count)
        text = scratch(line->t, "%s %s", text, line_node(line));
    return text;
}

/* Keeps the instance's lines as a definition, unless an equal one exists. Returns the variant's number. */
static size_t keep_variant(Translation *t, Entry *entry, Instance *instance, const char *pins) {
    Variant key = {entry->card, 0, 0}, *variant;
    for (size_t k = 0; k < instance->cards.count; k++)
        key.hash = (key.hash << 7 | key.hash >> 57) * 1099511628211U +
                   text_hash(span_of(instance->cards.items[k].text));
    Variant *const *known = tfind(&key, &t->variants, by_content);
    if (known)
        return (*known)->number;
    key.number = entry->variant_count++ || entry->owner != NO_CARD ? ++t->variant_count : 0;
    if (ALLOCATE(variant, 1, t->error))
        *variant = key;
    if (!variant || !tsearch(variant, &t->variants, by_content)) {
        free(variant);
        t->failed = !memory_exhausted(t->error);
    }
    Cards whole = {0};
    emit(t, &whole, ".subckt %s%s", variant_name(t, entry, key.number), pins);
    cards_move(t, &whole, &instance->cards, 0);
    emit(t, &whole, ".ends");
    cards_move(t, &t->definitions, &whole, 1);
    return key.number;
}

/* Only PSpice lets a pin be named gnd. */
static bool has_ground_pin(const SpiceCard *head, Span pins) {
    for (Span word; head->tool == TOOL_PSPICE && span_next_word(&pins, " \t,()", &word);)
        if (span_is(word, "gnd"))
            return true;
    return false;
}

/* Returns the name of the plain subcircuit, and sets the count of its pins. */
static const char *expand(Translation *t, Entry *entry, Instance instance, size_t *pin_count) {
    const SpiceCard *caller = t->card;
    const size_t end = t->catalogue->standings[entry->card].end;
    Span defaults;
    instance.id = ++t->instance_count, instance.definition = entry->card;
    Line head = line_open(t, &instance, entry->card);
    const Span pins = card_pins(t->card, &defaults);
    instance.has_ground_pin = has_ground_pin(t->card, pins);
    const char *plain_pins = pins_text(&head, pins, pin_count);
    if (end == NO_CARD)
        refuse(t, "%.*s has no .ends; the file may be cut short", SPAN_SHOWN(entry->name));
    if (strcasestr(defaults.at, "optional:"))
        refuse(t, "%.*s has optional pins, as PSpice's digital parts do; they are not supported",
               SPAN_SHOWN(entry->name));
    const bool is_known = !instance.arguments.length && entry->instance == instance.caller->id;
    if (!is_known && descend(t)) {
        read_body(t, &instance, entry->card + 1, end);
        t->card = &t->catalogue->text->cards[entry->card];
        entry->variant = keep_variant(t, entry, &instance, plain_pins);
        entry->instance = instance.arguments.length ? 0 : instance.caller->id;
        ascend(t);
    }
    cards_free(&instance.cards);
    t->card = caller;
    return variant_name(t, entry, entry->variant);
}

/* To ngspice, an m= that the subcircuit does not declare puts so many in parallel. */
static const char *multiplier(Line *line, const Entry *entry, Span arguments) {
    size_t count;
    const Scope scope = line_scope(line);
    for (Span name, value; line->t->card->tool == TOOL_NGSPICE && assignment_next(&arguments, &name, &value);)
        if (span_is(name, "m") &&
            !catalogue_find(line->t->catalogue, ENTRY_PARAMETER, entry->card, name, &count))
            return scratch(line->t, " m=%s",
                           number_text(line->t, term_constant(line->t, expression_whole(&scope, value))));
    return "";
}

static void read_instance(Line *line) {
    Translation *t = line->t;
    Span arguments, pins = card_pins(t->card, &arguments);
    Span name = {pins.at + pins.length, 0};
    while (pins.length && !text_is_one_of(pins.at[pins.length - 1], " \t,"))
        pins.length--, name.at--, name.length++;
    Instance *home;
    Entry *entry = entry_visible(t, line->instance, ENTRY_SUBCIRCUIT, name, &home);
    if (!entry) {
        refuse_undefined(line, "subcircuit", name);
        return;
    }
    size_t given, needed;
    note_stand_in(line, entry);
    const char *nodes = pins_text(line, pins, &given);
    const Instance instance = {.caller = line->instance,
                               .card = (size_t)(t->card - t->catalogue->text->cards),
                               .arguments = arguments};
    const char *plain = expand(t, entry, instance, &needed);
    if (given != needed)
        refuse(t, "%s has %zu node%s, but %.*s has %zu pin%s", line->name, given, text_plural(given),
               SPAN_SHOWN(name), needed, text_plural(needed));
    emit(t, line->cards, "%s%s %s%s", line->name, nodes, plain, multiplier(line, entry, arguments));
}
// NOLINTEND(misc-no-recursion)

static void read_deck(Translation *t) {
    if (t->catalogue->stray_end != NO_CARD) {
        t->card = &t->catalogue->text->cards[t->catalogue->stray_end];
        note(t, "this .ends closes no subcircuit, and is left out");
    }
    read_body(t, t->top, 0, t->catalogue->text->count);
    if (t->stop_seconds > 0 || t->skips_operating_point)
        emit(t, &t->top->cards, ".tran %.12g %.12g%s",
             t->step_seconds > 0 ? t->step_seconds : t->stop_seconds / 1000, t->stop_seconds,
             t->skips_operating_point ? " uic" : "");
}

static void read_one_subcircuit(Translation *t, size_t card) {
    size_t count, pins;
    Entry *entries = catalogue_find(t->catalogue, ENTRY_SUBCIRCUIT, NO_CARD,
                                    spice_word(&t->catalogue->text->cards[card], 1), &count);
    for (size_t k = 0; k < count; k++)
        if (entries[k].card == card)
            expand(t, &entries[k], (Instance){.caller = t->top, .arguments = span_of("")}, &pins);
    if (!t->definitions.count)
        t->card = &t->catalogue->text->cards[card],
        refuse(t, "this .subckt stands inside another that has no .ends");
}

static bool translate(SpiceText *text, size_t subcircuit, size_t run, const Monitor *monitor, Error *error) {
    Catalogue catalogue = {0};
    Instance top = {1, NO_CARD, .arguments = span_of("")};
    const SpiceCard first_line = {(char[]){""}, text->paths[0], .line = 1};
    Translation t = {&catalogue,          monitor,     error,
                     .card = &first_line, .top = &top, .is_library = subcircuit != NO_CARD,
                     .instance_count = 1};
    t.failed = !spice_text_add_stand_ins(text, error) || !catalogue_make(text, &catalogue, error);
    if (!t.failed)
        read_settings(&t, run);
    if (!t.failed)
        t.is_library ? read_one_subcircuit(&t, subcircuit) : read_deck(&t);
    t.card = t.first_dropped;
    if (t.card)
        note(&t, "these have no effect on a transient, and are left out here and elsewhere: %s", t.dropped);
    cards_move(&t, &t.definitions, &top.cards, 0);
    Cards raw = {text->cards, text->count, text->capacity};
    text->cards = t.definitions.items, text->count = t.definitions.count,
    text->capacity = t.definitions.capacity;
    cards_free(&raw);
    scratch_release(&t, 0);
    free(t.scratch);
    tdestroy(t.said, free);
    tdestroy(t.variants, free);
    catalogue_free(&catalogue);
    return !t.failed;
}

bool plain_deck(SpiceText *text, size_t run, const Monitor *monitor, Error *error) {
    return translate(text, NO_CARD, run, monitor, error);
}

bool plain_subcircuit(SpiceText *text, size_t card, const Monitor *monitor, Error *error) {
    return translate(text, card, 0, monitor, error);
}
