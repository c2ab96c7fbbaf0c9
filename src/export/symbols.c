#include "export/symbols.h"

#include <string.h>

#define PEN "fill=\"none\" stroke=\"" INK "\" stroke-width=\"1.3\""

static const char *const PATHS[] = {
    [SYMBOL_RESISTOR] = "M0 0h12l3 -6l6 12l6 -12l6 12l6 -12l6 12l3 -6h12",
    [SYMBOL_CAPACITOR] = "M0 0h26m0 -11v22m8 -22v22m0 -11h26",
    [SYMBOL_DIODE] = "M0 0h23m0 -8v16l14 -8zM37 -8v16m0 -8h23",
    [SYMBOL_DIODE_REVERSED] = "M60 0h-23m0 -8v16l-14 -8zM23 -8v16m0 -8h-23",
    [SYMBOL_SWITCH] = "M0 0h16l26 -10M44 0h16m-16 -3v6",
    [SYMBOL_SOURCE] = "M0 0h17a13 13 0 0 0 26 0a13 13 0 0 0 -26 0M43 0h17M33 0h7m-3.5 -3.5v7",
};

static void ring_if_marked(const Sheet *sheet, const Label *label, double x, double y, double radius) {
    if (sheet->marked && strcmp(sheet->marked, label->name) == 0)
        fprintf(sheet->stream,
                "<circle class=\"fault\" cx=\"%g\" cy=\"%g\" r=\"%g\" fill=\"" ALARM
                "\" fill-opacity=\"0.2\" stroke=\"" ALARM "\" stroke-width=\"2\"/>\n",
                x, y, radius);
}

void symbol_draw(const Sheet *sheet, Symbol symbol, double x, double y, Placing placing, Label label) {
    FILE *stream = sheet->stream;
    const bool upright = placing == LABEL_BESIDE;
    const double middle_x = upright ? x : x + SYMBOL_LENGTH / 2.0,
                 middle_y = upright ? y + SYMBOL_LENGTH / 2.0 : y;
    ring_if_marked(sheet, &label, middle_x, middle_y, 24);
    fprintf(stream, "<g class=\"part\"><path transform=\"translate(%g %g)%s\" d=\"%s\" " PEN "/>\n", x,
            upright ? y + SYMBOL_LENGTH : y, upright ? " rotate(-90)" : "", PATHS[symbol]);
    if (placing == LABEL_ABOVE || placing == LABEL_BELOW) {
        svg_text(stream, middle_x, y + (placing == LABEL_ABOVE ? -17 : 21), ALIGN_CENTRE, "%s %s", label.name,
                 label.value);
    } else {
        const Align align = upright ? ALIGN_LEFT : ALIGN_CENTRE;
        svg_text(stream, middle_x + (upright ? 17 : 0), middle_y + (upright ? -3 : -25), align, "%s",
                 label.name);
        svg_text(stream, middle_x + (upright ? 17 : 0), middle_y + (upright ? 11 : -11), align, "%s",
                 label.value);
    }
    fputs("</g>\n", stream);
}

static void draw_triangle(const Sheet *sheet, double x, double y, const Label *label) {
    ring_if_marked(sheet, label, x + 24, y, 40);
    fprintf(sheet->stream, "<g class=\"part\"><path d=\"M%g %gv56l%d -28z\" " PEN "/>\n", x, y - 28,
            AMPLIFIER_LENGTH);
    if (label->name[0])
        svg_text(sheet->stream, x + 8, y + 42, ALIGN_LEFT, "%s %s", label->name, label->value);
    fputs("</g>\n", sheet->stream);
}

void symbol_opamp(const Sheet *sheet, double x, double y, bool minus_on_top, Label label) {
    draw_triangle(sheet, x, y, &label);
    const double minus = y + (minus_on_top ? -INPUT_OFFSET : INPUT_OFFSET), plus = 2 * y - minus;
    fprintf(sheet->stream, "<path d=\"M%g %gh8M%g %gh8m-4 -4v8\" " PEN "/>\n", x + 5, minus, x + 5, plus);
}

void symbol_amplifier(const Sheet *sheet, double x, double y, const char *inside, Label label) {
    draw_triangle(sheet, x, y, &label);
    svg_text(sheet->stream, x + 20, y + 4, ALIGN_CENTRE, "%s", inside);
}

void symbol_wire(const Sheet *sheet, double x1, double y1, double x2, double y2) {
    fprintf(sheet->stream, "<path class=\"wire\" d=\"M%g %gH%gV%g\" stroke-linecap=\"square\" " PEN "/>\n",
            x1, y1, x2, y2);
}

void symbol_junction(const Sheet *sheet, double x, double y) {
    fprintf(sheet->stream, "<circle cx=\"%g\" cy=\"%g\" r=\"3\"/>\n", x, y);
}

void symbol_ground(const Sheet *sheet, double x, double y) {
    fprintf(sheet->stream, "<path d=\"M%g %gv6m-10 0h20m-16 4h12m-8 4h4\" " PEN "/>\n", x, y);
}

void symbol_terminal(const Sheet *sheet, double x, double y, Align side, const char *name) {
    fprintf(sheet->stream, "<circle cx=\"%g\" cy=\"%g\" r=\"3\" fill=\"#fff\" stroke=\"" INK "\"/>\n", x, y);
    if (side == ALIGN_CENTRE)
        svg_text(sheet->stream, x, y - 8, ALIGN_CENTRE, "%s", name);
    else
        svg_text(sheet->stream, x + (side == ALIGN_LEFT ? -7 : 7), y + 4,
                 side == ALIGN_LEFT ? ALIGN_RIGHT : ALIGN_LEFT, "%s", name);
}
