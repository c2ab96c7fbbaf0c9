#include "export/parts_list.h"

#include "base/memory.h"
#include "base/number.h"
#include "circuit/parts.h"
#include "formats/csv.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* In the order of the list. */
static const struct {
    char letter;
    const char *kind, *unit;
} kinds[] = {{'X', "op-amp (one amplifier)", NULL},
             {'R', "resistor", "\u03A9"},
             {'C', "capacitor", "F"},
             {'D', "diode", NULL},
             {'S', "switch", NULL},
             {'V', "voltage source", "V"},
             {'I', "current source", "A"},
             {'G', "ideal op-amp", NULL},
             {'E', "ideal inverter", NULL},
             {'B', "ideal amplifier", NULL},
             {0, "other", NULL}};

typedef struct {
    size_t kind;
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

static Span value_shown(const List *list, const Part *part) {
    return span_is(part->value, "hs_opamp")       ? span_of(list->circuit->spec.opamp.name)
           : span_is(part->value, "shaper_diode") ? span_of("1N4148")
           : span_is(part->value, "start_switch") ? span_of("normally open")
                                                  : part->value;
}

static bool collect(void *context, const Part *part, Error *error) {
    List *list = context;
    Item item = {.number = part->number};
    while (kinds[item.kind].letter && kinds[item.kind].letter != toupper((unsigned char)part->name.at[0]))
        item.kind++;
    if (!store(list, part->name, &item.name, error) ||
        !store(list, value_shown(list, part), &item.value, error) ||
        !RESERVE(list->items, list->capacity, list->count + 1, error))
        return false;
    list->items[list->count++] = item;
    return true;
}

static int compare_values(const Item *a, const Item *b, const char *pool) {
    if (a->kind != b->kind)
        return a->kind < b->kind ? -1 : 1;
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
    const char *value = list->pool + item->value, *unit = kinds[item->kind].unit;
    *row = (PartsRow){.kind = kinds[item->kind].kind};
    if (span_starts(span_of(list->pool + item->name), "Vs"))
        row->kind = list->circuit->spec.topology == TOPOLOGY_INTEGRATOR ? "adjustable floating source"
                                                                        : "adjustable source";
    snprintf(row->value, sizeof row->value, "%s", value);
    snprintf(row->label, sizeof row->label, "%s",
             unit && !isnan(item->number) ? number_with_unit(item->number, unit).text : value);
    if (span_is(span_of(list->pool + item->name), "Vhold"))
        snprintf(row->label, sizeof row->label, "what opens all switches at once");
    if (item->number < 0 && unit) /* a true minus sign, which no spreadsheet takes for a formula */
        snprintf(row->label, sizeof row->label, "\u2212%s", number_with_unit(-item->number, unit).text);
}

bool parts_list_visit(const Circuit *circuit, PartsRowVisitor *visit, void *context, Error *error) {
    List list = {.circuit = circuit};
    char *references = NULL;
    const bool ok =
        parts_visit(circuit, collect, &list, error) && ALLOCATE(references, list.pool_length + 1, error);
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
