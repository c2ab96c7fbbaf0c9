#include "svg/plot.h"

#include "base/number.h"
#include "formats/xml.h"

#include <math.h>
#include <string.h>

enum {
    WIDTH = 520,
    LEFT = 78,
    RIGHT = 18,
    BOTTOM = 48,
    FRAME_HEIGHT = 270,
    SQUARE_SIDE = 400,
    KEY_HEIGHT = 20,
    TOP = 12
};

Axis axis_empty(const char *label, bool log) {
    return (Axis){label, INFINITY, -INFINITY, log};
}

void axis_include(Axis *axis, size_t count, const double *values, size_t stride) {
    for (size_t k = 0; k < count; k++) {
        const double value = values[k * stride];
        if (isfinite(value) && (!axis->log || value > 0)) {
            axis->low = value < axis->low ? value : axis->low;
            axis->high = value > axis->high ? value : axis->high;
        }
    }
}

static double warp(const Axis *axis, double value) {
    return axis->log ? log10(fmax(value, axis->low)) : value;
}

static void widen(Axis *axis, double share) {
    if (axis->low > axis->high)
        axis->low = axis->high = axis->log;
    const double low = warp(axis, axis->low), high = warp(axis, axis->high);
    const double size = fmax(fabs(low), fabs(high));
    const double margin = high - low > 1e-4 * size ? share * (high - low)
                          : axis->log              ? 0.5
                          : size > 0               ? 0.01 * size
                                                   : 1;
    axis->low = axis->log ? pow(10, low - margin) : low - margin;
    axis->high = axis->log ? pow(10, high + margin) : high + margin;
}

static double share_of(const Axis *axis, double value) {
    const double low = warp(axis, axis->low);
    return fmax(0, fmin(1, (warp(axis, value) - low) / (warp(axis, axis->high) - low)));
}

double plot_x(const Plot *plot, double x) {
    return plot->width * share_of(&plot->x, x);
}

double plot_y(const Plot *plot, double y) {
    return plot->height * (1 - share_of(&plot->y, y));
}

static void draw_tick(const Plot *plot, bool horizontal, double value) {
    const double at = horizontal ? plot_x(plot, value) : plot_y(plot, value);
    if (horizontal) {
        svg_line(plot->stream, at, 0, at, plot->height, "#e8e8e8");
        svg_text(plot->stream, at, plot->height + 18, ALIGN_CENTRE, "%.6g", value);
    } else {
        svg_line(plot->stream, 0, at, plot->width, at, "#e8e8e8");
        svg_text(plot->stream, -6, at + 5, ALIGN_RIGHT, plot->y.log && value < 1e-3 ? "%.0e" : "%.5g", value);
    }
}

static void draw_ticks(const Plot *plot, bool horizontal) {
    const Axis *axis = horizontal ? &plot->x : &plot->y;
    const double low = warp(axis, axis->low), high = warp(axis, axis->high);
    const bool decades = axis->log && high - low > 1.2;
    const double from = decades ? low : axis->low, to = decades ? high : axis->high;
    const double step =
        decades ? ceil((to - from) / 7) : number_round_up_125((to - from) / (axis->log ? 4 : 7));
    for (int k = 0; k < 12; k++) {
        const double value = (ceil(from / step - 1e-9) + k) * step + 0.0;
        if (value <= to + 1e-9 * step)
            draw_tick(plot, horizontal, decades ? pow(10, value) : value == 0 ? 0 : value);
    }
}

void plot_open(Plot *plot, FILE *stream, const char *title, Axis x, Axis y, int legend_rows, bool square) {
    widen(&x, 0);
    widen(&y, square ? 0 : 0.05);
    const double top = TOP + legend_rows * KEY_HEIGHT;
    *plot = (Plot){
        stream, x,       y, square ? SQUARE_SIDE : WIDTH - LEFT - RIGHT, square ? SQUARE_SIDE : FRAME_HEIGHT,
        0,      14 - top};
    char frame[300];
    snprintf(frame, sizeof frame, "data-frame=\"%d %g %g %g %.9g %.9g %d %.9g %.9g %d\"", LEFT, top,
             plot->width, plot->height, x.low, x.high, x.log, y.low, y.high, y.log);
    svg_open(stream, WIDTH, top + plot->height + BOTTOM, title, frame);
    fprintf(stream, "<g transform=\"translate(%d %g)\">\n", LEFT, top);
    draw_ticks(plot, true);
    draw_ticks(plot, false);
    fprintf(stream, "<rect width=\"%g\" height=\"%g\" fill=\"none\" stroke=\"#777\"/>\n", plot->width,
            plot->height);
    svg_text(stream, plot->width / 2, plot->height + 40, ALIGN_CENTRE, "%s", x.label);
    fputs("<g transform=\"rotate(-90)\">", stream);
    svg_text(stream, -plot->height / 2, 14 - LEFT, ALIGN_CENTRE, "%s", y.label);
    fputs("</g>\n", stream);
}

void plot_close(const Plot *plot) {
    fputs("</g>\n", plot->stream);
    svg_close(plot->stream);
}

static void write_stroke(FILE *stream, const char *colour, Stroke stroke) {
    static const char *const styles[] = {"stroke-width=\"2\"",
                                         "stroke-width=\"1.3\" stroke-dasharray=\"5 4\"",
                                         "stroke-width=\"0\"", "stroke-width=\"10\""};
    fprintf(stream, " fill=\"none\" stroke=\"%s\" stroke-linejoin=\"round\" %s", colour, styles[stroke]);
}

static void draw_dot(FILE *stream, double x, double y, const char *colour) {
    fprintf(stream, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3.5\" fill=\"%s\"/>", x, y, colour);
}

void plot_curve(const Plot *plot, const Curve *curve) {
    FILE *stream = plot->stream;
    const size_t x_stride = curve->x_stride ? curve->x_stride : 1,
                 y_stride = curve->y_stride ? curve->y_stride : 1;
    fputs("<polyline data-label=\"", stream);
    xml_write_text(stream, curve->label);
    if (curve->neuron)
        fprintf(stream, "\" data-neuron=\"%zu", curve->neuron);
    fputc('"', stream);
    write_stroke(stream, curve->colour, curve->stroke);
    fputs(" points=\"", stream);
    for (int pass = 0; pass < (curve->stroke == STROKE_DOTS ? 2 : 1); pass++) {
        for (size_t k = 0; k < curve->count; k++) {
            const double x = curve->x[k * x_stride], y = curve->y[k * y_stride];
            if (!isfinite(x) || !isfinite(y) || (plot->x.log && x < plot->x.low))
                continue;
            if (pass)
                draw_dot(stream, plot_x(plot, x), plot_y(plot, y), curve->colour);
            else
                fprintf(stream, "%.2f,%.2f ", plot_x(plot, x), plot_y(plot, y));
        }
        fputs(pass ? "\n" : "\"/>\n", stream);
    }
}

void plot_band(const Plot *plot, size_t count, const double *x, const double *low, const double *high) {
    plot_tinted_band(plot, "#848484", count, x, low, high);
}

void plot_tinted_band(const Plot *plot, const char *colour, size_t count, const double *x, const double *low,
                      const double *high) {
    fprintf(plot->stream, "<polygon fill=\"%s\" fill-opacity=\"0.25\" points=\"", colour);
    for (size_t k = 0; k < 2 * count; k++) {
        const size_t at = k < count ? k : 2 * count - 1 - k;
        fprintf(plot->stream, "%.1f,%.1f ", plot_x(plot, x[at]),
                plot_y(plot, k < count ? low[at] : high[at]));
    }
    fputs("\"/>\n", plot->stream);
}

void plot_key(Plot *plot, const char *label, const char *colour, Stroke stroke) {
    const double width = 36 + KEY_LETTER_WIDTH * (double)strlen(label);
    if (plot->legend_x + width > WIDTH - LEFT + 6)
        plot->legend_x = 0, plot->legend_y += KEY_HEIGHT;
    fprintf(plot->stream, "<path d=\"M%g %gh20\"", plot->legend_x, plot->legend_y);
    write_stroke(plot->stream, colour, stroke);
    fputs("/>", plot->stream);
    if (stroke == STROKE_DOTS)
        draw_dot(plot->stream, plot->legend_x + 14, plot->legend_y, colour);
    svg_text(plot->stream, plot->legend_x + 25, plot->legend_y + 5, ALIGN_LEFT, "%s", label);
    plot->legend_x += width;
}

void plot_keyed_curve(Plot *plot, const Curve *curve) {
    plot_curve(plot, curve);
    plot_key(plot, curve->label, curve->colour, curve->stroke);
}
