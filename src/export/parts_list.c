#include "export/parts_list.h"

#include "base/memory.h"
#include "base/number.h"
#include "circuit/roles.h"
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
    {PART_CAPACITOR, ROLE_NONE, "capacitor", "F"},
    {PART_INDUCTOR, ROLE_NONE, "inductor", "H"},
    {PART_DIODE, ROLE_NONE, "diode", NULL},
    {PART_TRANSISTOR, ROLE_NONE, "transistor", NULL},
    {PART_SWITCH, ROLE_NONE, "switch", NULL},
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

static bool collect(void *context, const Part *part, Error *error) {
    List *list = context;
    const Statement *statement = part->statement;
    const bool is_value_alone =
        statement->card.text[statement->value.offset + statement->value.length] == '\0';
    Item item = {.group = group_of(statement),
                 .floats = statement->role == ROLE_START && floats(part),
                 .role = statement->role,
                 .number = is_value_alone ? part_value(part) : NAN};
    if (!store(list, span_of(part_name(part).text), &item.name, error) ||
        !store(list, span_of(part_type(list->circuit, part).text), &item.value, error) ||
        !RESERVE(list->items, list->capacity, list->count + 1, error))
        return false;
    list->items[list->count++] = item;
    return true;
}

static int compare_values(const Item *a, const Item *b, const char *pool) {
    if (a->group != b->group)
        return a->group < b->group ? -1 : 1;
    if (isnan(a->number) || isnan(b->number))
        return !isnan(a->number) ? -1 : !isnan(b->number) ? 1 : strcmp(pool + a->value, pool + b->value);
    return (a->number > b->number) - (a->number < b->number);
}

static int in_list_order(const void *first, const void *second, void *pool) {
    const Item *a = first, *b = second;
    const int order = compare_values(a, b, pool);
    return order ? order : (a->name > b->name) - (a->name < b->name);
}

static void describe(const List *list, const Item *item, PartsRow *row) {
    const char *value = list->pool + item->value, *unit = groups[item->group].unit;
    *row = (PartsRow){.kind = groups[item->group].words};
    if (item->role == ROLE_START && groups[item->group].kind == PART_VOLTAGE_SOURCE)
        row->kind = item->floats ? "adjustable floating source" : "adjustable source";
    snprintf(row->value, sizeof row->value, "%s", value);
    snprintf(row->label, sizeof row->label, "%s",
             unit && !isnan(item->number) ? number_with_unit(item->number, unit).text : value);
    if (item->role == ROLE_RELEASE)
        snprintf(row->label, sizeof row->label, "what opens all switches at once");
    if (item->number < 0 && unit) /* a true minus sign, which no spreadsheet takes for a formula */
        snprintf(row->label, sizeof row->label, "\u2212%s", number_with_unit(-item->number, unit).text);
}

bool parts_list_visit(const Circuit *circuit, PartsRowVisitor *visit, void *context, Error *error) {
    List list = {.circuit = circuit};
    char *references = NULL;
    const bool ok = parts_visit(&circuit->netlist, collect, &list, error) &&
                    ALLOCATE(references, list.pool_length + 1, error);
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
