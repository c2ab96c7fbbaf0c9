#include "recipes/figures.h"

#include "svg/svg.h"

#include <math.h>

double figure_share_on(const Network *network, double output) {
    return fmax(0, fmin(1, network->transfer.unipolar ? output : (output + 1) / 2));
}

static Colour shade_of(const FigureData *data, const double *outputs, size_t i) {
    return colour_grey(figure_share_on(data->state.network, outputs[i]));
}

void figure_draw_neuron(FILE *stream, const FigureData *data, size_t i, double x, double y, double radius) {
    fprintf(stream,
            "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" stroke=\"#555\" fill=\"%s\" "
            "data-i=\"%zu\"><title>neuron %zu</title></circle>\n",
            x, y, radius, shade_of(data, data->state.outputs, i).text, i, i + 1);
}

void figure_draw_bits(FILE *stream, const FigureData *data, BitLabels labels) {
    const size_t n = data->state.network->n, across = n <= 12 ? n : (size_t)fmax(10, ceil(sqrt((double)n))),
                 rows = (n + across - 1) / across;
    const bool by_place = labels == PLACE_VALUES, labelled = across <= 12;
    const double pitch = fmin(80, 500 / (double)across), row_pitch = pitch + (labelled ? 14 : 0);
    svg_open(stream, FIGURE_WIDTH, row_pitch * (double)rows + 44, "The bits", "class=\"framed\"");
    for (size_t k = 0; k < n; k++) {
        const size_t i = by_place ? n - 1 - k : k, row = k / across;
        const double x = FIGURE_WIDTH / 2.0 + pitch * ((double)(k % across) - (double)(across - 1) / 2),
                     y = row_pitch * (double)(row + 1) - pitch / 2 + 4;
        figure_draw_neuron(stream, data, i, x, y, 0.36 * pitch);
        if (labelled)
            svg_text(stream, x, y - 0.36 * pitch - 5, ALIGN_CENTRE, "%zu", by_place ? (size_t)1 << i : i);
    }
    svg_text(stream, FIGURE_WIDTH / 2.0, row_pitch * (double)rows + 30, ALIGN_CENTRE, "at the end: %s",
             data->answer);
    svg_close(stream);
}

/* The later picture is the one that the slider repaints. */
static void draw_picture(FILE *stream, const FigureData *data, double x, double side, bool later,
                         const int8_t *framed) {
    const Patterns *patterns = &data->state.recipe->patterns;
    const double *outputs = later ? data->state.outputs : data->first_outputs;
    const size_t n = data->state.network->n;
    fprintf(stream, "<g transform=\"translate(%g 28) scale(%g)\" shape-rendering=\"crispEdges\">\n", x, side);
    for (size_t k = 0; k < n; k++) {
        const size_t row = k / patterns->columns, column = k % patterns->columns,
                     i = patterns_pixel(patterns, row, column);
        fprintf(stream, "<path d=\"M%zu %zuh1v1h-1z\" fill=\"%s\"", column, row,
                shade_of(data, outputs, i).text);
        fprintf(stream, later ? " data-i=\"%zu\"/>" : "/>", i);
    }
    for (size_t i = 0; later && framed && i < n; i++)
        if (framed[i] > 0)
            fprintf(stream, "<path d=\"M%zu %zuh1v1h-1z\" fill=\"none\" stroke=\"%s\" stroke-width=\"0.2\"/>",
                    i % patterns->columns, i / patterns->columns, PALETTE[1]);
    fprintf(stream,
            "\n<rect width=\"%zu\" height=\"%zu\" fill=\"none\" stroke=\"#777\" stroke-width=\"%g\"/></g>\n",
            patterns->columns, patterns->rows, 1 / side);
}

void figure_draw_pixels(FILE *stream, const FigureData *data, PixelMarks marks) {
    const Patterns *patterns = &data->state.recipe->patterns;
    const double side =
        230 / (double)(patterns->rows > patterns->columns ? patterns->rows : patterns->columns);
    const double width = side * (double)patterns->columns, height = side * (double)patterns->rows;
    svg_open(stream, FIGURE_WIDTH, height + 62, "The picture at the start and later", "class=\"framed\"");
    for (int panel = 0; panel < 2; panel++) {
        const double x = 26 + 260 * panel;
        svg_text(stream, x + width / 2, 18, ALIGN_CENTRE, "%s", panel ? "the circuit" : "the start");
        draw_picture(stream, data, x, side, panel, marks.framed);
        if (marks.across)
            svg_text(stream, x + width / 2, height + 48, ALIGN_CENTRE, "%s", marks.across);
    }
    fputs("<g transform=\"rotate(-90)\">", stream);
    svg_text(stream, -28 - height / 2, 16, ALIGN_CENTRE, "%s", marks.down ? marks.down : "");
    fputs("</g>\n", stream);
    svg_close(stream);
}
