/* A schematic for KiCad 7 and later. A large network's cells are sheets, in files of their own. */
#include "base/files.h"
#include "export/editors/kicad_board.h"
#include "export/editors/kicad_parts.h"
#include "export/editors/spice_fields.h"

#include <math.h>
#include <stdlib.h>

enum { LINE_PITCH = 13 /* of the directives */ };

static const Style style = {
    kicad_symbol_of, sheets_neuron_symbol, kicad_label, kicad_standing, GRID, 130, true};

typedef struct {
    const EditorExport *export;
    const Sheets *sheets;
    KicadWriting *writing;
    size_t cell;            /* from 1; 0 for the root */
    const char *directives; /* of the root */
} Sheet;

/* Beside the root: "board.kicad_sch" has "board-cell7.kicad_sch". */
static char *path_of_cell(const char *path, size_t cell, Error *error) {
    const Span whole = span_of(path ? path : kicad_editor.ending);
    return text_format(error, "%.*s-cell%zu%s", (int)(whole.length - strlen(kicad_editor.ending)), whole.at,
                       cell, kicad_editor.ending);
}

static bool is_port(const Sheet *sheet, const Name *net) {
    static const NeuronNode ports[] = {NODE_SUMMING, NODE_OUTPUT, NODE_INVERTED};
    for (size_t k = 0; sheet->cell && k < sizeof ports / sizeof *ports; k++)
        if (name_is(net, netlist_node(&sheet->export->circuit->netlist, ports[k], sheet->cell - 1).text))
            return true;
    return false;
}

/* Only a global label keeps its name in KiCad's netlist. A cell's ports get theirs on the root. */
static void write_net(const Sheet *sheet, Point at, Facing facing, const Name *net, size_t number) {
    static const int angles[] = {
        [FACING_RIGHT] = 0, [FACING_DOWN] = 270, [FACING_LEFT] = 180, [FACING_UP] = 90};
    FILE *stream = sheet->writing->stream;
    if (name_is_ground(net)) {
        kicad_write_ground(sheet->writing, at, facing);
        return;
    }
    fprintf(stream, "  (%s_label ", is_port(sheet, net) ? "hierarchical" : "global");
    kicad_write_string(stream, net->text);
    fprintf(stream, " (shape passive) (at %s %d) (effects " KICAD_FONT " (justify %s)) (uuid %s))\n",
            kicad_place(at).text, angles[facing], angles[facing] < 180 ? "left" : "right",
            kicad_uuid("label", sheet->writing->sheet_path, number).text);
}

static void write_text(const Sheet *sheet, Point at, double size, const char *text, size_t number) {
    FILE *stream = sheet->writing->stream;
    fputs("  (text ", stream);
    (text == sheet->directives ? kicad_write_spice : kicad_write_string)(stream, text);
    fprintf(stream, " (at %s 0) (effects (font (size %g %g)) (justify left %s)) (uuid %s))\n",
            kicad_place(at).text, size, size, text == sheet->directives ? "top" : "bottom",
            kicad_uuid("text", sheet->writing->sheet_path, number).text);
}

static bool write_sheet_symbol(const Sheet *sheet, const Item *item) {
    FILE *stream = sheet->writing->stream;
    const size_t cell = item->part.neuron + 1;
    const Box box = item_outline(item);
    char *file = path_of_cell(file_base_name(sheet->export->path), cell, sheet->writing->error), name[32];
    if (!file)
        return false;
    snprintf(name, sizeof name, "Cell %zu", cell);
    fprintf(stream, "  (sheet (at %s) (size %.2f %.2f) " KICAD_STROKE " (fill (color 0 0 0 0)) (uuid %s)\n",
            kicad_place(box.low).text, (box.high.x - box.low.x) * MM_PER_PIXEL,
            (box.high.y - box.low.y) * MM_PER_PIXEL, kicad_uuid("sheet", "", cell).text);
    kicad_write_field(stream, "Sheetname", name,
                      &(Point){(box.low.x + box.high.x) / 2, box.low.y - 0.7 * GRID}, false);
    kicad_write_field(stream, "Sheetfile", file, NULL, false);
    for (size_t k = 0; k < item->symbol->pin_count; k++)
        fprintf(stream,
                "    (pin \"%s\" passive (at %s %d) (effects " KICAD_FONT " (justify %s)) (uuid %s))\n",
                item[1 + k].name.text, kicad_place(item[1 + k].at).text, k ? 0 : 180, k ? "right" : "left",
                kicad_uuid("pin", name, k).text);
    fprintf(stream, "    (instances (project \"\" (path \"%s\" (page \"%zu\")))))\n",
            sheet->writing->sheet_path, cell + 1);
    free(file);
    return true;
}

/* Where the cell stands on the same sheet, labels lead to it. */
static void write_cell_box(const Sheet *sheet, const Item *item, size_t number) {
    const Box box = item_outline(item);
    Name text;
    snprintf(text.text, sizeof text.text, "Cell %s", item->inside);
    fprintf(sheet->writing->stream,
            "  (rectangle (start %s) (end %s) " KICAD_STROKE " (fill (type none)) (uuid %s))\n",
            kicad_place(box.low).text, kicad_place(box.high).text, kicad_uuid("box", "", number).text);
    write_text(sheet, point_plus(box.low, (Point){0, -2}), 1, text.text, number);
    for (size_t k = 1; k <= item->symbol->pin_count; k++)
        write_net(sheet, item[k].at, k == 1 ? FACING_RIGHT : FACING_LEFT, &item[k].name, number + k);
}

static bool write_symbol(const Sheet *sheet, const Item *item, size_t number) {
    const bool is_neuron = strcmp(item->symbol->name, "neuron") == 0;
    if (is_neuron && !sheet->sheets->cells)
        write_cell_box(sheet, item, number);
    for (size_t k = 0; k < item->symbol->pin_count; k++)
        if (item->symbol->pins[k].number == SENSED_PIN)
            write_net(sheet, item[1 + k].at, FACING_RIGHT, &item[1 + k].name, number + 1 + k);
    return is_neuron ? !sheet->sheets->cells || write_sheet_symbol(sheet, item)
                     : kicad_write_part(sheet->writing, item);
}

static bool write_item(const Sheet *sheet, const Item *item, size_t number) {
    FILE *stream = sheet->writing->stream;
    const NumberText uuid = kicad_uuid("wire", sheet->writing->sheet_path, number);
    if (item->kind == ITEM_WIRE)
        fprintf(stream, "  (wire (pts (xy %s) (xy %s)) " KICAD_STROKE " (uuid %s))\n",
                kicad_place(item->at).text, kicad_place(item->to).text, uuid.text);
    else if (item->kind == ITEM_JUNCTION)
        fprintf(stream, "  (junction (at %s) (diameter 0) (color 0 0 0 0) (uuid %s))\n",
                kicad_place(item->at).text, uuid.text);
    else if (item->kind == ITEM_TERMINAL || item->kind == ITEM_NET_NAME || item->kind == ITEM_GROUND)
        write_net(sheet, item->at, item->facing, &item->name, number);
    else if (item->kind == ITEM_HEADING || item->kind == ITEM_NOTE)
        write_text(sheet, item->at, item->kind == ITEM_HEADING ? 2 : 1.27, item->name.text, number);
    return item->kind != ITEM_SYMBOL || write_symbol(sheet, item, number);
}

/* The page leaves room for the frame and the title block. */
static void write_paper(const Sheet *sheet, const Drawing *drawing) {
    static const double SIDES_MM = 35, ENDS_MM = 65, LEAST_WIDTH_MM = 210, MOST_MM = 3000;
    Point size = drawing_box(drawing, 0).high;
    for (Span rest = span_of(sheet->directives ? sheet->directives : ""), line; span_next_line(&rest, &line);)
        size = (Point){fmax(size.x, text_width("m") * (double)line.length), size.y + LINE_PITCH};
    fprintf(sheet->writing->stream, "  (paper \"User\" %.0f %.0f)\n",
            fmin(MOST_MM, fmax(LEAST_WIDTH_MM, size.x * MM_PER_PIXEL + SIDES_MM)),
            fmin(MOST_MM, size.y * MM_PER_PIXEL + ENDS_MM));
}

static bool write_sheet(FILE *stream, const void *subject, Error *error) {
    const Sheet *sheet = subject;
    const Drawing *drawing = sheet->cell ? &sheet->sheets->cells[sheet->cell - 1] : &sheet->sheets->main;
    KicadWriting *writing = sheet->writing;
    bool ok = true;
    writing->stream = stream, writing->error = error;
    snprintf(writing->sheet_path, sizeof writing->sheet_path, "/%s%s%s", kicad_uuid("file", "", 0).text,
             sheet->cell ? "/" : "", sheet->cell ? kicad_uuid("sheet", "", sheet->cell).text : "");
    fprintf(stream, "(kicad_sch (version 20230121) (generator hopspice) (uuid %s)\n",
            kicad_uuid("file", "", sheet->cell).text);
    write_paper(sheet, drawing);
    kicad_write_library(stream, drawing, kicad_opamps_in_package(writing->circuit));
    for (size_t k = 0; ok && k < drawing->count; k++)
        ok = write_item(sheet, &drawing->items[k], k);
    if (!sheet->cell) {
        write_text(sheet, (Point){GRID, sheet->sheets->bottom}, 1, sheet->directives, drawing->count);
        fputs("  (sheet_instances (path \"/\" (page \"1\")))\n", stream);
    }
    fputs(")\n", stream);
    return ok;
}

static bool write_schematic(FILE *stream, const void *subject, Error *error) {
    const EditorExport *export = subject;
    KicadWriting writing = {.circuit = export->circuit};
    Sheets sheets;
    char *directives = NULL, *with_package = NULL;
    bool ok = sheets_draw(&sheets, export->circuit, &style, export->path != NULL, error) &&
              kicad_add_board_parts(&sheets, export->circuit, error);
    sheets_write_line(&sheets, ITEM_HEADING, "Models, start and analysis");
    ok =
        ok && sheets_finish(&sheets, error) &&
        (directives = spice_directives(export, DIALECT_NGSPICE, error)) != NULL &&
        (with_package = text_format(error, "%s%s", directives, kicad_package_model(export->circuit))) != NULL;
    for (size_t cell = 1; ok && cell <= sheets.cell_count; cell++) {
        char *path = path_of_cell(export->path, cell, error);
        ok = path && file_write(path, write_sheet, &(Sheet){export, &sheets, &writing, cell, NULL}, error);
        free(path);
    }
    ok = ok && write_sheet(stream, &(Sheet){export, &sheets, &writing, 0, with_package}, error);
    free(directives);
    free(with_package);
    sheets_free(&sheets);
    return ok;
}

/* The array of more would not fit on KiCad's largest page. */
const Editor kicad_editor = {"KiCad", ".kicad_sch", 100, write_schematic};
