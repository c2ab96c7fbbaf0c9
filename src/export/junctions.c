/* The wires are drawn net by net, and may overlap. Here they are drawn anew, in one sweep along the rows and
 * one along the columns. */
#include "base/memory.h"
#include "export/drawing.h"

#include <math.h>

/* A point where something is joined, as a sweep meets it. */
typedef struct {
    double line, place; /* its y and x in the sweep along the rows */
    double reach;       /* where a wire ends that begins here and runs along the line; else `place` */
    size_t item;
} Stop;

static int in_sweep_order(const void *first, const void *second) {
    const Stop *a = first, *b = second;
    return a->line != b->line     ? (a->line > b->line) - (a->line < b->line)
           : a->place != b->place ? (a->place > b->place) - (a->place < b->place)
                                  : (a->item > b->item) - (a->item < b->item);
}

static Point turned(Point point, bool along_rows) {
    return along_rows ? point : (Point){point.y, point.x};
}

/* `stops` has room for two for each of the first `count` items. Returns how many there are. */
static size_t list_stops(const Drawing *drawing, size_t count, bool along_rows, Stop *stops) {
    size_t found = 0;
    for (size_t k = 0; k < count; k++) {
        const Item *item = &drawing->items[k];
        const Point ends[] = {turned(item->at, along_rows), turned(item->to, along_rows)};
        for (size_t end = 0; item_conducts(item) && end <= (item->kind == ITEM_WIRE); end++)
            stops[found++] = (Stop){ends[end].y, ends[end].x,
                                    ends[0].y == ends[1].y ? fmax(ends[0].x, ends[1].x) : ends[end].x, k};
    }
    qsort(stops, found, sizeof *stops, in_sweep_order);
    return found;
}

static void redraw_wires(Drawing *drawing, const Stop *stops, size_t count, bool along_rows) {
    double reach = -INFINITY;
    for (size_t k = 0; k + 1 < count; k++) {
        const Stop *here = &stops[k], *next = here + 1;
        const Name net = drawing->items[here->item].name;
        reach = next->line == here->line ? fmax(reach, here->reach) : -INFINITY;
        if (next->place <= reach)
            drawing_wire(drawing, turned((Point){here->place, here->line}, along_rows),
                         turned((Point){next->place, next->line}, along_rows), net.text);
    }
}

static void add_dots(Drawing *drawing, const Stop *stops, size_t count) {
    for (size_t k = 0, branches = 0; k < count; k++) {
        const Item item = drawing->items[stops[k].item];
        const Point at = {stops[k].place, stops[k].line};
        branches += item.kind == ITEM_WIRE || item.kind == ITEM_PIN;
        if (k + 1 < count && point_is(at, (Point){stops[k + 1].place, stops[k + 1].line}))
            continue;
        if (branches >= 3)
            drawing_mark(drawing, ITEM_JUNCTION, at, FACING_UP, item.name.text);
        branches = 0;
    }
}

void drawing_add_junctions(Drawing *drawing) {
    const size_t drawn = drawing->count;
    Error ignored;
    Stop *stops;
    drawing->failed |= !ALLOCATE(stops, 2 * drawn, &ignored);
    for (int along_rows = 0; stops && along_rows < 2; along_rows++)
        redraw_wires(drawing, stops, list_stops(drawing, drawn, along_rows, stops), along_rows);
    free(stops);
    for (size_t k = 0; k < drawn; k++)
        if (drawing->items[k].kind == ITEM_WIRE)
            drawing->items[k].kind = ITEM_NOTHING;
    drawing->failed |= !ALLOCATE(stops, 2 * drawing->count, &ignored);
    if (stops)
        add_dots(drawing, stops, list_stops(drawing, drawing->count, true, stops));
    free(stops);
}
