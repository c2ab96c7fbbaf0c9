#include "export/parts_list.h"

#include "base/memory.h"
#include "base/number.h"
#include "circuit/roles.h"
#include "circuit/support.h"
#include "formats/csv.h"

#include <math.h>
#include <string.h>

/* In the order of the list. A part goes in the first row that fits. */
static const struct {
    PartKind kind;
    Role role; /* ROLE_NONE fits any */
    const char *words, *unit;
} groups[] = {
    {PART_OPAMP, ROLE_NONE, "op-amp (one amplifier)", NULL},
    {PART_RESISTOR, ROLE_NONE, "resistor", "\u03A9"},
    {PART_CAPACITOR, ROLE_DECOUPLING, "capacitor", "F"},
    {PART_CAPACITOR, ROLE_RESERVOIR, "capacitor", "F"},
    {PART_CAPACITOR, ROLE_NONE, "capacitor", "F"},
    {PART_INDUCTOR, ROLE_NONE, "inductor", "H"},
    {PART_DIODE, ROLE_NONE, "diode", NULL},
    {PART_TRANSISTOR, ROLE_NONE, "transistor", NULL},
    {PART_SWITCH, ROLE_NONE, "switch", NULL},
    {PART_VOLTAGE_SOURCE, ROLE_START, "adjustable source", "V"},
    {PART_VOLTAGE_SOURCE, ROLE_NONE, "voltage source", "V"},
    {PART_CURRENT_SOURCE, ROLE_NONE, "current source", "A"},
    {PART_TRANSCONDUCTOR, ROLE_INTEGRATOR, "ideal op-amp", NULL},
    {PART_TRANSCONDUCTOR, ROLE_NONE, "ideal transconductor", NULL},
    {PART_VOLTAGE_AMPLIFIER, ROLE_INVERTER, "ideal inverter", NULL},
    {PART_VOLTAGE_AMPLIFIER, ROLE_NONE, "ideal amplifier", NULL},
    {PART_BEHAVIOURAL, ROLE_NONE, "ideal amplifier", NULL},
    {PART_SUBCIRCUIT, ROLE_NONE, "subcircuit", NULL},
    {PART_OTHER, ROLE_NONE, "other", NULL},
};

typedef struct {
    uint8_t group;
    bool floats; /* neither of its first two pins is on ground */
    bool is_common, is_chosen_opamp;
    Role role;
    double number;
    size_t name, value; /* into the pool */
} Item;

typedef struct {
    const Circuit *circuit;
    Item *items;
    size_t count, capacity;
    char *pool;
    size_t pool_length, pool_capacity;
} List;

static bool store(List *list, Span text, size_t *offset, Error *error) {
    if (!RESERVE(list->pool, list->pool_capacity, list->pool_length + text.length + 1, error))
        return false;
    *offset = list->pool_length;
    *(char *)mempcpy(list->pool + *offset, text.at, text.length) = '\0';
    list->pool_length += text.length + 1;
    return true;
}

static uint8_t group_of(const Statement *statement) {
    uint8_t k = 0;
    while (groups[k].kind != PART_OTHER &&
           (groups[k].kind != statement->kind ||
            (groups[k].role != ROLE_NONE && groups[k].role != statement->role)))
        k++;
    return k;
}

static bool floats(const Part *part) {
    const Name first = part_pin(part, 0), second = part_pin(part, 1);
    return !name_is_ground(&first) && !name_is_ground(&second);
}

static bool add_item(List *list, Item item, Name name, const char *value, Error *error) {
    if (!store(list, span_of(name.text), &item.name, error) ||
        !store(list, span_of(value), &item.value, error) ||
        !RESERVE(list->items, list->capacity, list->count + 1, error))
        return false;
    list->items[list->count++] = item;
    return true;
}

static bool add_valued_item(List *list, Item item, Name name, double number, Error *error) {
    char value[32];
    snprintf(value, sizeof value, "%.10g", number);
    item.number = number;
    return add_item(list, item, name, value, error);
}

/* The deck has one capacitor for those of all packages. */
static bool add_decoupling(List *list, Item item, const Part *part, Error *error) {
    bool ok = true;
    for (size_t k = 1; ok && k <= list->circuit->packages; k++) {
        Name name;
        snprintf(name.text, sizeof name.text, "%.100s.%zu", part_name(part).text, k);
        ok = add_valued_item(list, item, name, DECOUPLING_FARADS, error);
    }
    return ok;
}

static bool collect(void *context, const Part *part, Error *error) {
    List *list = context;
    const Statement *statement = part->statement;
    if (part->block == BLOCK_ARRAY && part->netlist->crossbar.n) /* which is one chip */
        return true;
    const bool is_value_alone =
        statement->card.text[statement->value.offset + statement->value.length] == '\0';
    const ValuePair pair = part_pair(part);
    const Item item = {.group = group_of(statement),
                       .floats = statement->role == ROLE_START && floats(part),
                       .is_common = part->block == BLOCK_COMMON,
                       .is_chosen_opamp = part_is_chosen_opamp(part),
                       .role = statement->role,
                       .number = is_value_alone ? part_value(part) : NAN};
    if (pair.second > 0)
        return add_valued_item(list, item, part_name(part), pair.first, error) &&
               add_valued_item(list, item, part_second_name(part), pair.second, error);
    return statement->role == ROLE_DECOUPLING
               ? add_decoupling(list, item, part, error)
               : add_item(list, item, part_name(part), part_type(list->circuit, part).text, error);
}

static int compare_values(const Item *a, const Item *b, const char *pool) {
    if (a->group != b->group)
        return a->group < b->group ? -1 : 1;
    if (a->is_chosen_opamp != b->is_chosen_opamp)
        return b->is_chosen_opamp - a->is_chosen_opamp;
    if (isnan(a->number) || isnan(b->number))
        return !isnan(a->number) ? -1 : !isnan(b->number) ? 1 : strcmp(pool + a->value, pool + b->value);
    return (a->number > b->number) - (a->number < b->number);
}

static int in_list_order(const void *first, const void *second, void *pool) {
    const Item *a = first, *b = second;
    const int order = compare_values(a, b, pool);
    return order                          ? order
           : a->is_common != b->is_common ? a->is_common - b->is_common
                                          : (a->name > b->name) - (a->name < b->name);
}

/* The neuron's capacitor must leak little and take either sign. */
static const char *kind_of_capacitor(const Item *item) {
    if (item->role == ROLE_DECOUPLING || item->role == ROLE_RESERVOIR)
        return item->role == ROLE_DECOUPLING ? " X7R ceramic" : " electrolytic";
    return item->number < 1e-9 ? " C0G ceramic" : " film";
}

/* With a true minus sign, which no spreadsheet takes for a formula. */
static void write_quantity(const List *list, const Item *item, PartsRow *row) {
    const CircuitSpec *spec = &list->circuit->spec;
    const PartKind kind = groups[item->group].kind;
    const double tolerance = kind == PART_RESISTOR          ? spec->resistor_tol
                             : item->role == ROLE_CAPACITOR ? spec->capacitor_tol
                                                            : 0;
    char percent[24] = "";
    if (tolerance > 0)
        snprintf(percent, sizeof percent, " %g%%", 100 * tolerance);
    snprintf(row->label, sizeof row->label, "%s%s%.24s%s%s",
             strcmp(row->kind, "trimmer") == 0 ? "100 k\u03A9 multi-turn; holds the state at " : "",
             item->number < 0 ? "\u2212" : "",
             number_with_unit(fabs(item->number), groups[item->group].unit).text, percent,
             kind == PART_CAPACITOR && spec->cell->real ? kind_of_capacitor(item) : "");
}

static void describe(const List *list, const Item *item, PartsRow *row) {
    const char *value = list->pool + item->value;
    *row = (PartsRow){.kind = groups[item->group].words};
    if (groups[item->group].role == ROLE_START && (list->circuit->has_junction || item->floats))
        row->kind = list->circuit->has_junction ? "trimmer" : "adjustable floating source";
    snprintf(row->value, sizeof row->value, "%s", value);
    snprintf(row->label, sizeof row->label, "%s", value);
    if (groups[item->group].unit && !isnan(item->number))
        write_quantity(list, item, row);
    if (item->role == ROLE_RELEASE) {
        row->kind = "push button contact";
        snprintf(row->label, sizeof row->label,
                 "one changeover button has both; each needs 10 k\u03A9 to ground");
    }
}

/* What holds several of a row's parts. A size of 0 stands for none. */
typedef struct {
    const char *kind, *name, *remark;
    size_t size;
} Package;

enum { SWITCHES_PER_PACKAGE = 4 };

static Package package_of(const List *list, const Item *item, const PartsRow *row) {
    static const double MOST_LOGIC_VOLTS = 10; /* across a 74HC4066 */
    const CircuitSpec *spec = &list->circuit->spec;
    const size_t size = spec->opamp.ratings.per_package;
    if (item->is_chosen_opamp)
        return (Package){"op-amp package", spec->opamp.name,
                         size == 2 ? "dual in DIP-8"
                         : size    ? "single in DIP-8"
                                   : "if it is a single",
                         size ? size : 1};
    if (groups[item->group].kind != PART_SWITCH || strcmp(row->value, ANALOG_SWITCH) != 0)
        return (Package){0};
    return (Package){"switch package",
                     spec->single_supply && 2 * spec->supply <= MOST_LOGIC_VOLTS ? "74HC4066" : "DG412",
                     "quad; add 100 nF on each of its rails", SWITCHES_PER_PACKAGE};
}

/* As "U1(Xa1+Xs1) U2(Xm)". `references` has room for them, and `numbered` counts the packages of all rows. */
static PartsRow packages_row(const List *list, Package package, const Item *items, size_t count,
                             size_t *numbered, char *references) {
    PartsRow row = {package.kind, .quantity = (count + package.size - 1) / package.size,
                    .references = references};
    snprintf(row.value, sizeof row.value, "%s", package.name);
    snprintf(row.label, sizeof row.label, "%.60s %s", package.name, package.remark);
    for (size_t k = 0; k < count; k++) {
        if (k % package.size == 0)
            references += sprintf(references, "%sU%zu(", k ? " " : "", ++*numbered);
        references += sprintf(references, "%s%c", list->pool + items[k].name,
                              (k + 1) % package.size && k + 1 < count ? '+' : ')');
    }
    return row;
}

bool parts_list_visit(const Circuit *circuit, PartsRowVisitor *visit, void *context, Error *error) {
    enum { PACKAGE_NAME_BYTES = 16 };
    List list = {.circuit = circuit};
    char *references = NULL;
    size_t packages = 0;
    const bool ok = parts_visit(&circuit->netlist, collect, &list, error) &&
                    ALLOCATE(references, list.pool_length + PACKAGE_NAME_BYTES * list.count + 1, error);
    if (ok && list.count)
        qsort_r(list.items, list.count, sizeof *list.items, in_list_order, list.pool);
    for (size_t k = 0; ok && k < list.count;) {
        const Item *first = &list.items[k];
        PartsRow row;
        describe(&list, first, &row);
        for (char *end = references; k < list.count && compare_values(first, &list.items[k], list.pool) == 0;
             k++)
            end += sprintf(end, row.quantity++ ? " %s" : "%s", list.pool + list.items[k].name);
        row.references = references;
        visit(context, &row);
        const Package package = package_of(&list, first, &row);
        if (package.size) {
            row = packages_row(&list, package, first, row.quantity, &packages, references);
            visit(context, &row);
        }
    }
    if (ok && circuit->netlist.crossbar.n) {
        PartsRow row = {"crossbar", .quantity = 1, .references = "Rwp Rwn"};
        snprintf(row.value, sizeof row.value, "2 x %zu x %zu", circuit->n, circuit->n);
        snprintf(row.label, sizeof row.label, "cells; --conductances gives their values");
        visit(context, &row);
    }
    free(references);
    free(list.items);
    free(list.pool);
    return ok;
}

static void write_row(void *stream, const PartsRow *row) {
    fprintf(stream, "%zu,%s,", row->quantity, row->kind);
    csv_write_text(stream, row->value, ',');
    csv_write_text(stream, row->label, ',');
    csv_write_text(stream, row->references, '\n');
}

bool parts_list_write_csv(FILE *stream, const void *circuit, Error *error) {
    fputs("quantity,part,value,label,references\n", stream);
    return parts_list_visit(circuit, write_row, stream, error);
}
