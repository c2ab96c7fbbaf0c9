#include "export/layout.h"

#include <math.h>

enum { GAP = 20 };

/* The row of stages that is being filled. It stays near y = 0 until it is complete. */
typedef struct {
    Drawing *drawing;
    size_t first; /* of its items */
    size_t out;   /* the terminal by which the signal leaves it, or SIZE_MAX */
    double right, top;
} Row;

/* The items from `next` on are not part of it. */
static void close_row(Row *row, size_t next) {
    Drawing of_row = *row->drawing;
    of_row.count = next;
    if (next > row->first) {
        const Box box = drawing_box(&of_row, row->first);
        drawing_move(&of_row, row->first, (Point){0, drawing_round_up(&of_row, row->top - box.low.y)});
        row->top += box.high.y - box.low.y + GAP;
    }
    *row = (Row){row->drawing, next, SIZE_MAX, SHEET_MARGIN - GAP, row->top};
}

/* Where the row's output is the new stage's input, one wire runs through, with the name on it. */
static bool join(Row *row, size_t first, size_t in) {
    Drawing *drawing = row->drawing;
    if (row->out == SIZE_MAX || in == SIZE_MAX ||
        !name_is(&drawing->items[in].name, drawing->items[row->out].name.text))
        return false;
    Item *out = &drawing->items[row->out], *port = &drawing->items[in];
    const Item out_before = *out, port_before = *port;
    const Point by = {out->at.x - port->at.x, out->at.y - port->at.y};
    out->kind = ITEM_NET_NAME;
    out->facing = FACING_UP;
    *port = (Item){ITEM_NOTHING, port->at, .to = port->at};
    drawing_move(drawing, first, by);
    if (drawing_box(drawing, first).high.x <= SHEET_WIDTH - SHEET_MARGIN &&
        !drawing_misleads(drawing, row->first))
        return true;
    drawing_move(drawing, first, (Point){-by.x, -by.y});
    *out = out_before, *port = port_before;
    return false;
}

/* Takes the items from `first` on into the row, or into a new one. */
static void set_in_row(Row *row, size_t first, Ports ports) {
    if (!join(row, first, ports.in)) {
        const Box box = drawing_box(row->drawing, first);
        if (row->right + GAP + box.high.x - box.low.x > SHEET_WIDTH - SHEET_MARGIN)
            close_row(row, first);
        drawing_move(row->drawing, first,
                     (Point){drawing_round_up(row->drawing, row->right + GAP - box.low.x), 0});
    }
    row->right = fmax(row->right, drawing_box(row->drawing, first).high.x);
    row->out = ports.out;
}

/* Each part of the stage alone, or only those that stand apart. */
static void set_parts(Row *row, const Stage *stage, bool all) {
    for (Part part = {0}; stage_next_part(stage, &part);) {
        const Standing standing = style_standing(row->drawing->style, &part);
        const size_t first = row->drawing->count;
        if (standing == IS_LEFT_OUT || (standing == STANDS_IN_PLACE && !all))
            continue;
        stage_draw_alone(row->drawing, stage->circuit, &part);
        set_in_row(row, first, (Ports){SIZE_MAX, SIZE_MAX});
    }
}

static bool set_stage(Row *row, const Stage *stage, Error *error) {
    Drawing *drawing = row->drawing;
    const size_t first = drawing->count;
    Ports ports;
    Name obstacle;
    if (!stage_draw(drawing, stage, &ports, &obstacle, error))
        return false;
    if (drawing->count > first) {
        set_in_row(row, first, ports);
        set_parts(row, stage, false);
        return true;
    }
    if (obstacle.text[0] && stage_next_part(stage, &(Part){0})) {
        Name note;
        snprintf(note.text, sizeof note.text, "%.60s in the template, so these parts stand side by side.",
                 obstacle.text);
        close_row(row, first);
        drawing_mark(drawing, ITEM_NOTE, (Point){SHEET_MARGIN, 0}, FACING_RIGHT, note.text);
        close_row(row, drawing->count);
    }
    set_parts(row, stage, true);
    return true;
}

bool layout_accepts(const Netlist *netlist, BlockId id, Error *error) {
    const Block *block = &netlist->blocks[id];
    size_t count = 0;
    for (size_t s = 0; s < block->count; s++) {
        const Statement *statement = &block->statements[s];
        const SpiceCard *card = &statement->card;
        if (statement->kind == PART_NONE || card->depth)
            continue;
        if (statement->pin_count > MOST_SYMBOL_PINS || !statement->pin_count)
            return FAIL(error, "%s:%ld: the schematic can draw only parts with 1 to %d plain pins",
                        card->path, card->line, MOST_SYMBOL_PINS);
        if (++count > MOST_PARTS_IN_A_DRAWN_CELL)
            return FAIL(error, "%s:%ld: the schematic can draw at most %d parts in a cell", card->path,
                        card->line, MOST_PARTS_IN_A_DRAWN_CELL);
    }
    return true;
}

bool layout_block(Drawing *drawing, const Circuit *circuit, BlockId block, size_t neuron,
                  const bool *is_drawn, double *top, Error *error) {
    Row row = {drawing, drawing->count, SIZE_MAX, SHEET_MARGIN - GAP, *top};
    bool ok = layout_accepts(&circuit->netlist, block, error);
    for (Stage stage = {circuit, block, neuron, 0, 0};
         ok && stage.first < circuit->netlist.blocks[block].count; stage.first = stage.last) {
        stage_find_end(&stage);
        if (is_drawn && is_drawn[stage.first])
            set_parts(&row, &stage, false);
        else
            ok = set_stage(&row, &stage, error);
    }
    close_row(&row, drawing->count);
    *top = row.top;
    return ok;
}
