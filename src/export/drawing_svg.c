#include "export/drawing_svg.h"

#include "svg/svg.h"

#include <math.h>
#include <string.h>

#define PEN "fill=\"none\" stroke=\"" INK "\" stroke-width=\"1.3\""

static void write_caption(FILE *stream, const Item *item) {
    static const Align aligns[] = {
        [ANCHOR_START] = ALIGN_LEFT, [ANCHOR_MIDDLE] = ALIGN_CENTRE, [ANCHOR_END] = ALIGN_RIGHT};
    const Caption caption = item_caption(item);
    for (size_t k = 0; k < caption.count; k++)
        svg_text(stream, caption.lines[k].at.x, caption.lines[k].at.y, aligns[caption.lines[k].anchor], "%s",
                 caption.lines[k].text);
}

static void write_ring(FILE *stream, const Item *item) {
    const Box box = item_outline(item);
    fprintf(stream,
            "<circle class=\"fault\" cx=\"%g\" cy=\"%g\" r=\"%g\" fill=\"" ALARM
            "\" fill-opacity=\"0.2\" stroke=\"" ALARM "\" stroke-width=\"2\"/>\n",
            (box.low.x + box.high.x) / 2, (box.low.y + box.high.y) / 2,
            0.45 * fmax(box.high.x - box.low.x, box.high.y - box.low.y));
}

static void write_path(FILE *stream, const char *class, const char *data) {
    if (data)
        fprintf(stream, "<path class=\"%s\" d=\"%s\"/>", class, data);
}

static void write_symbol(FILE *stream, const Item *item) {
    const Symbol *symbol = item->symbol;
    const Point x = facing_turn(item->facing, (Point){1, 0}), y = facing_turn(item->facing, (Point){0, 1});
    fprintf(stream, "<g class=\"part %s\"><g transform=\"matrix(%g %g %g %g %g %g)\" " PEN ">", symbol->name,
            x.x + 0.0, x.y + 0.0, y.x + 0.0, y.y + 0.0, item->at.x, item->at.y);
    if (symbol->body)
        write_path(stream, "body", symbol->body);
    else
        fprintf(stream, "<path class=\"body\" d=\"M12 %gH%gV%gH12z\"/>", symbol->low.y, symbol->high.x,
                symbol->high.y);
    write_path(stream, "plus", symbol->plus);
    write_path(stream, "minus", symbol->minus);
    for (const SymbolPin *pin = symbol->pins; pin < symbol->pins + symbol->pin_count; pin++)
        fprintf(stream, "<path class=\"lead\" d=\"M%g %gL%g %g\"/>", pin->at.x, pin->at.y, pin->body.x,
                pin->body.y);
    fputs("</g>\n", stream);
    write_caption(stream, item);
    const Point inside = point_plus(item->at, facing_turn(item->facing, (Point){32, 0}));
    if (item->inside[0])
        svg_text(stream, inside.x, inside.y + 4, ALIGN_CENTRE, "%s", item->inside);
    for (size_t k = 0; !symbol->body && k < symbol->pin_count; k++) {
        const Point at =
            point_plus(item->at, facing_turn(item->facing, point_plus(symbol->pins[k].body, (Point){11, 0})));
        svg_text(stream, at.x, at.y + 4, ALIGN_CENTRE, "%zu", k + 1);
    }
    fputs("</g>\n", stream);
}

/* Anything but a symbol. */
static void write_item(FILE *stream, const Item *item) {
    const Point at = item->at;
    switch (item->kind) {
    case ITEM_WIRE:
        fprintf(stream, "<path class=\"wire\" d=\"M%g %gL%g %g\" stroke-linecap=\"square\" " PEN "/>\n", at.x,
                at.y, item->to.x, item->to.y);
        return;
    case ITEM_JUNCTION:
        fprintf(stream, "<circle class=\"junction\" cx=\"%g\" cy=\"%g\" r=\"3\"/>\n", at.x, at.y);
        return;
    case ITEM_GROUND:
        fprintf(stream, "<path class=\"ground\" d=\"M%g %gv6m-8 0h16m-13 4h10m-7 4h4\" " PEN "/>\n", at.x,
                at.y);
        return;
    case ITEM_TERMINAL:
    case ITEM_NET_NAME:
        fprintf(stream,
                "<g class=\"net\"><circle cx=\"%g\" cy=\"%g\" r=\"%d\" fill=\"#fff\" stroke=\"" INK "\"/>",
                at.x, at.y, item->kind == ITEM_TERMINAL ? 3 : 0);
        break;
    case ITEM_HEADING:
        fputs("<g font-size=\"15\" font-weight=\"bold\">", stream);
        break;
    case ITEM_NOTE:
        fputs("<g>", stream);
        break;
    case ITEM_SYMBOL:
    case ITEM_PIN:
    case ITEM_NOTHING:
        return;
    }
    write_caption(stream, item);
    fputs("</g>\n", stream);
}

/* Terminals go last, since they cover the ends of their wires. */
void drawing_write_svg(FILE *stream, const Drawing *drawing, const char *marked) {
    const Item *end = drawing->items + drawing->count;
    fputs("<g font-size=\"12\">\n", stream);
    for (const Item *item = drawing->items; item < end; item++) {
        if (item->symbol && marked && marked[0] && strcmp(marked, item->name.text) == 0)
            write_ring(stream, item);
        if (item->symbol)
            write_symbol(stream, item);
        else if (item->kind != ITEM_TERMINAL)
            write_item(stream, item);
    }
    for (const Item *item = drawing->items; item < end; item++)
        if (item->kind == ITEM_TERMINAL)
            write_item(stream, item);
    fputs("</g>\n", stream);
}
