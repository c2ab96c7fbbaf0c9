#include "export/editors/sheets.h"

#include "base/memory.h"
#include "export/editors/cell_line.h"

#include <math.h>

enum { MARGIN = 30, LINE_PITCH = 20, COLUMN_HEADS = 50 };

static const NeuronNode OUTPUTS[2] = {NODE_OUTPUT, NODE_INVERTED};

Symbol sheets_neuron_symbol(bool inverted) {
    return (Symbol){"neuron",
                    "M0 -20h100v50h-100z",
                    .pins = {{0, {0, 0}, {1, 0}}, {1, {100, 0}, {99, 0}}, {2, {100, 20}, {99, 20}}},
                    inverted ? 3 : 2,
                    {0, -20},
                    {100, 30}};
}

static Point middle_of(const Caption *caption, size_t line) {
    static const double shares_to_middle[] = {[ANCHOR_START] = 0.5, [ANCHOR_MIDDLE] = 0, [ANCHOR_END] = -0.5};
    static const double ABOVE_BASE_LINE = 4;
    return point_plus(caption->lines[line].at, (Point){shares_to_middle[caption->lines[line].anchor] *
                                                           text_width(caption->lines[line].text),
                                                       -ABOVE_BASE_LINE});
}

LabelPlaces label_places(const Item *item) {
    const Caption caption = item_caption(item);
    const Point middle = middle_of(&caption, 0);
    const double half = text_width(caption.lines[0].text) / 2;
    if (caption.count == 2)
        return (LabelPlaces){middle, middle_of(&caption, 1)};
    return (LabelPlaces){{middle.x - half + text_width(item->name.text) / 2, middle.y},
                         {middle.x + half - text_width(item->value) / 2, middle.y}};
}

void sheets_write_line(Sheets *sheets, ItemKind kind, const char *text) {
    sheets->bottom =
        drawing_round_up(&sheets->main, sheets->bottom + (kind == ITEM_HEADING ? 2 : 1) * LINE_PITCH);
    drawing_mark(&sheets->main, kind, (Point){GRID, sheets->bottom - GRID}, FACING_RIGHT, text);
}

/* The fixed word comes first, since KiCad takes a text that begins with a dot for a directive. */
static void write_title(Sheets *sheets, const Circuit *circuit) {
    Name text;
    snprintf(text.text, sizeof text.text, "Network: %.60s", circuit->name);
    text_make_plain(text.text);
    sheets_write_line(sheets, ITEM_HEADING, text.text);
    snprintf(text.text, sizeof text.text, "%s topology, %s", circuit->spec.topology->name,
             circuit_parts_text(circuit).text);
    sheets_write_line(sheets, ITEM_NOTE, text.text);
    snprintf(text.text, sizeof text.text,
             "V = 1 is %g V, and a time unit is %g s. Points with the same name are joined.",
             circuit->volts_per_unit, circuit->seconds_per_unit);
    sheets_write_line(sheets, ITEM_NOTE, text.text);
}

static bool has_weights(const Circuit *circuit, size_t i) {
    Part part = parts_of(&circuit->netlist, BLOCK_ARRAY, i);
    return part_next(&part);
}

static void find_used_columns(const Circuit *circuit, bool used[MOST_CELLS_IN_ROWS][2]) {
    for (size_t i = 0; i < circuit->n; i++)
        for (Part part = parts_of(&circuit->netlist, BLOCK_ARRAY, i); part_next(&part);)
            used[part.source][part.siemens < 0] = true;
}

/* The input of a cell that no wire reaches gets its name. */
static void end_input(Drawing *drawing, const Circuit *circuit, size_t i, Point at, Facing facing) {
    drawing_mark(drawing, ITEM_TERMINAL, at, facing, netlist_node(&circuit->netlist, NODE_SUMMING, i).text);
}

/* A column ends at the lowest wire that meets it. */
static double column_bottom(const Drawing *drawing, double x, const Name *net) {
    double bottom = 0;
    for (size_t k = 0; k < drawing->count; k++) {
        const Item *item = &drawing->items[k];
        if (item->kind == ITEM_WIRE && item->at.x == x && name_is(net, item->name.text))
            bottom = fmax(bottom, item->at.y);
    }
    return bottom;
}

static bool draw_rows(Sheets *sheets, const Circuit *circuit, Error *error) {
    Drawing *main = &sheets->main;
    const Array array = array_in(main, circuit);
    const double top = sheets->bottom, left = array_column_x(&array, circuit->n, NODE_OUTPUT);
    bool used[MOST_CELLS_IN_ROWS][2] = {{false}}, ok = true;
    find_used_columns(circuit, used);
    sheets->bottom += COLUMN_HEADS;
    for (size_t i = 0; ok && i < circuit->n; i++) {
        Drawing cell = {.style = main->style};
        CellEnds ends;
        ok = cell_line_draw(&cell, circuit, i, used[i], &ends, error);
        const Box box = drawing_box(&cell, 0);
        const Point input = {
            left, drawing_round_up(main, sheets->bottom + fmax(-box.low.y, ARRAY_ROW_HEIGHT - MARGIN))};
        drawing_take(main, &cell, input);
        array_draw_row(&array, i, input);
        if (has_weights(circuit, i) != ends.has_input)
            end_input(main, circuit, i, input, ends.has_input ? FACING_LEFT : FACING_UP);
        for (size_t k = 0; k < COUNT_OF(OUTPUTS); k++)
            if (!isnan(ends.returns[k]))
                drawing_wire(main, (Point){array_column_x(&array, i, OUTPUTS[k]), input.y + ends.returns[k]},
                             (Point){left, input.y + ends.returns[k]},
                             netlist_node(&circuit->netlist, OUTPUTS[k], i).text);
        sheets->bottom = input.y + box.high.y + MARGIN;
    }
    for (size_t j = 0; ok && j < circuit->n; j++) {
        for (size_t k = 0; k < COUNT_OF(OUTPUTS); k++) {
            const Name net = netlist_node(&circuit->netlist, OUTPUTS[k], j);
            if (used[j][k])
                array_draw_column(&array, j, OUTPUTS[k], top,
                                  column_bottom(main, array_column_x(&array, j, OUTPUTS[k]), &net));
        }
    }
    return ok;
}

/* With a heading, and its top left corner at the origin. */
static bool draw_cell_alone(Drawing *cell, const Circuit *circuit, size_t i, Error *error) {
    CellEnds ends;
    Name heading;
    if (!cell_line_draw(cell, circuit, i, (bool[2]){false}, &ends, error))
        return false;
    if (ends.has_input)
        end_input(cell, circuit, i, (Point){0, 0}, FACING_LEFT);
    const Box box = drawing_box(cell, 0);
    drawing_move(cell, 0,
                 (Point){drawing_round_up(cell, GRID - box.low.x),
                         drawing_round_up(cell, 2 * LINE_PITCH - box.low.y)});
    snprintf(heading.text, sizeof heading.text, "Cell %zu", i + 1);
    drawing_mark(cell, ITEM_HEADING, (Point){GRID, LINE_PITCH}, FACING_RIGHT, heading.text);
    return true;
}

/* As many abreast as make the block about square. */
static void set_cells_below(Sheets *sheets) {
    Point size = {1, 1};
    for (size_t i = 0; i < sheets->cell_count; i++) {
        const Box box = drawing_box(&sheets->cells[i], 0);
        size = (Point){fmax(size.x, drawing_round_up(&sheets->main, box.high.x + MARGIN)),
                       fmax(size.y, drawing_round_up(&sheets->main, box.high.y + MARGIN))};
    }
    const size_t abreast = (size_t)ceil(sqrt((double)sheets->cell_count * size.y / size.x));
    const double top = drawing_round_up(&sheets->main, sheets->bottom + MARGIN);
    for (size_t i = 0; i < sheets->cell_count; i++) {
        const size_t row = i / abreast;
        drawing_take(&sheets->main, &sheets->cells[i],
                     (Point){size.x * (double)(i % abreast), top + size.y * (double)row});
        sheets->bottom = top + size.y * (double)(row + 1);
    }
    free(sheets->cells);
    sheets->cells = NULL, sheets->cell_count = 0;
}

static bool draw_array_and_cells(Sheets *sheets, const Circuit *circuit, bool may_part, Error *error) {
    layout_array(&sheets->main, circuit, &sheets->bottom);
    bool ok = ALLOCATE(sheets->cells, circuit->n, error);
    for (size_t i = 0; ok && i < circuit->n; i++) {
        sheets->cells[sheets->cell_count++].style = sheets->main.style;
        ok = draw_cell_alone(&sheets->cells[i], circuit, i, error);
    }
    if (ok && !may_part)
        set_cells_below(sheets);
    return ok;
}

bool sheets_draw(Sheets *sheets, const Circuit *circuit, const Style *style, bool may_part, Error *error) {
    Part common = parts_of(&circuit->netlist, BLOCK_COMMON, 0);
    *sheets = (Sheets){.main.style = style};
    if (circuit->netlist.crossbar.n)
        return FAIL(error, "a crossbar is not drawn for an editor; take the deck, or a picture as FILE.svg");
    write_title(sheets, circuit);
    if (!(circuit->n <= MOST_CELLS_IN_ROWS ? draw_rows(sheets, circuit, error)
                                           : draw_array_and_cells(sheets, circuit, may_part, error)))
        return false;
    if (part_next(&common))
        sheets_write_line(sheets, ITEM_HEADING, "Common to all neurons");
    return layout_block(&sheets->main, circuit, BLOCK_COMMON, 0, NULL, &sheets->bottom, error);
}

bool sheets_finish(Sheets *sheets, Error *error) {
    bool failed = false;
    for (size_t k = 0; k <= sheets->cell_count; k++) {
        Drawing *drawing = k ? &sheets->cells[k - 1] : &sheets->main;
        drawing_add_junctions(drawing);
        failed |= drawing->failed;
    }
    return !failed || memory_exhausted(error);
}

void sheets_free(Sheets *sheets) {
    drawing_free(&sheets->main);
    for (size_t k = 0; k < sheets->cell_count; k++)
        drawing_free(&sheets->cells[k]);
    free(sheets->cells);
}
