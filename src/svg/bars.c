#include "svg/bars.h"

#include <math.h>

enum { WIDTH = 640, NAMES_END = 190, LONGEST_BAR = 360, ROW = 24, THICKNESS = 16, MARGIN = 12, GAP = 8 };

void bars_draw(FILE *stream, const char *title, const char *unit, const Bar *bars, size_t count) {
    const double bottom = MARGIN + ROW * (double)count;
    double largest = 0;
    for (size_t k = 0; k < count; k++)
        largest = fmax(largest, bars[k].value);
    svg_open(stream, WIDTH, bottom + ROW + MARGIN, title, "");
    for (size_t k = 0; k < count; k++) {
        const double top = MARGIN + ROW * (double)k, baseline = top + THICKNESS - 3;
        const double length = bars[k].value > 0 ? LONGEST_BAR * bars[k].value / largest : 0;
        svg_text(stream, NAMES_END - GAP, baseline, ALIGN_RIGHT, "%s", bars[k].name);
        fprintf(stream, "<rect x=\"%d\" y=\"%g\" width=\"%.1f\" height=\"%d\" fill=\"%s\"/>\n", NAMES_END,
                top, length, THICKNESS, PALETTE[0]);
        if (isnan(bars[k].value))
            svg_text(stream, NAMES_END + GAP, baseline, ALIGN_LEFT, "unknown");
        else
            svg_text(stream, NAMES_END + length + GAP, baseline, ALIGN_LEFT, "%.2g", bars[k].value);
    }
    svg_line(stream, NAMES_END, MARGIN / 2.0, NAMES_END, bottom, INK);
    svg_text(stream, NAMES_END, bottom + ROW - 4, ALIGN_LEFT, "%s", unit);
    svg_close(stream);
}
