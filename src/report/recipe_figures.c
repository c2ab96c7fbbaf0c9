#include "base/memory.h"
#include "report/check_figures.h"

#include <math.h>

enum { WIDTH = 520, MOST_FRAMES = 60, FRAME_BYTES = 1000000, MOST_EDGES = 3000 };

static double share_on(const Network *network, double output) {
    return fmax(0, fmin(1, network->transfer.unipolar ? output : (output + 1) / 2));
}

static Colour shade_of(const CheckReport *report, const double *outputs, size_t i) {
    return colour_grey(share_on(report->network, outputs[i]));
}

/* The frames are evenly spaced along the path and in time, half and half, so that the slider dwells where
 * something happens. */
bool frames_write(FILE *stream, const CheckReport *report, Error *error) {
    const Trace *trace = &report->verdict->findings.observed;
    const double most = fmin(MOST_FRAMES, (double)FRAME_BYTES / (double)trace->n);
    unsigned char *levels;
    double path = 1e-12, covered = 0, next = 0;
    if (!ALLOCATE(levels, trace->n, error))
        return false;
    for (size_t row = 1; row < trace->rows; row++)
        path += largest_difference(trace->n, trace_row(trace, row), trace_row(trace, row - 1));
    fputs("<script type=\"application/json\" id=\"frames\">[", stream);
    for (size_t row = 0; row < trace->rows; row++) {
        covered += row ? largest_difference(trace->n, trace_row(trace, row), trace_row(trace, row - 1)) : 0;
        const double progress = 0.8 * covered / path + 0.2 * trace->times[row] / report->verdict->t_end;
        if (progress < next && row + 1 < trace->rows)
            continue;
        next = progress + 1 / most;
        for (size_t i = 0; i < trace->n; i++)
            levels[i] =
                (unsigned char)lround(255 * (1 - share_on(report->network, trace_row(trace, row)[i])));
        fprintf(stream, "%s[%.4g,\"", row ? ",\n" : "", trace->times[row]);
        base64_write(stream, levels, trace->n);
        fputs("\"]", stream);
    }
    fputs("]</script>\n", stream);
    free(levels);
    return true;
}

static void draw_pixels(FILE *stream, const CheckReport *report, double x, double side, const double *outputs,
                        bool live) {
    const Patterns *patterns = &report->answer.recipe->patterns;
    const bool stereo = report->answer.recipe->kind == RECIPE_STEREO;
    fprintf(stream, "<g transform=\"translate(%g 28) scale(%g)\" shape-rendering=\"crispEdges\">\n", x, side);
    for (size_t k = 0; k < report->network->n; k++) {
        const size_t row = k / patterns->columns, column = k % patterns->columns,
                     i = patterns_pixel(patterns, row, column);
        fprintf(stream, "<path d=\"M%zu %zuh1v1h-1z\" fill=\"%s\"", column, row,
                shade_of(report, outputs, i).text);
        fprintf(stream, live ? " data-i=\"%zu\"/>" : "/>", i);
    }
    for (size_t i = 0; stereo && live && patterns->count > 1 && i < report->network->n; i++)
        if (patterns->items[1].bits[i] > 0)
            fprintf(stream, "<path d=\"M%zu %zuh1v1h-1z\" fill=\"none\" stroke=\"%s\" stroke-width=\"0.2\"/>",
                    i % patterns->columns, i / patterns->columns, PALETTE[1]);
    fprintf(stream,
            "\n<rect width=\"%zu\" height=\"%zu\" fill=\"none\" stroke=\"#777\" stroke-width=\"%g\"/></g>\n",
            patterns->columns, patterns->rows, 1 / side);
}

bool figure_pixels(FILE *stream, const void *subject, Error *error) {
    const CheckReport *report = subject;
    const Patterns *patterns = &report->answer.recipe->patterns;
    const Trace *trace = &report->verdict->findings.observed;
    const double side =
        230 / (double)(patterns->rows > patterns->columns ? patterns->rows : patterns->columns);
    const double width = side * (double)patterns->columns, height = side * (double)patterns->rows;
    const bool stereo = report->answer.recipe->kind == RECIPE_STEREO;
    (void)error;
    svg_open(stream, WIDTH, height + 62, "The picture at the start and later", "class=\"framed\"");
    for (int panel = 0; panel < 2; panel++) {
        const double x = 26 + 260 * panel;
        svg_text(stream, x + width / 2, 18, ALIGN_CENTRE, "%s", panel ? "the circuit" : "the start");
        draw_pixels(stream, report, x, side, panel ? trace_last(trace) : trace->outputs, panel);
        if (stereo)
            svg_text(stream, x + width / 2, height + 48, ALIGN_CENTRE, "right eye's pixel");
    }
    fputs("<g transform=\"rotate(-90)\">", stream);
    svg_text(stream, -28 - height / 2, 16, ALIGN_CENTRE, "%s", stereo ? "left eye's pixel" : "");
    fputs("</g>\n", stream);
    svg_close(stream);
    return true;
}

bool figure_bump(FILE *stream, const void *subject, Error *error) {
    const CheckReport *report = subject;
    const Findings *findings = &report->verdict->findings;
    const size_t n = report->network->n;
    double *degrees;
    if (!ALLOCATE(degrees, n, error))
        return false;
    for (size_t i = 0; i < n; i++)
        degrees[i] = 360 * (double)i / (double)n;
    Plot plot;
    plot_open(&plot, stream, "The bump on the ring", (Axis){"the neuron's angle, in degrees", 0, 360, false},
              (Axis){"output V", report->network->transfer.unipolar ? 0 : -1, 1, false}, 1, false);
    plot_keyed_curve(
        &plot, &(Curve){"start", PALETTE[1], STROKE_SOLID, n, degrees, .y = findings->observed.outputs});
    plot_keyed_curve(&plot, &(Curve){"circuit at the end", PALETTE[0], STROKE_DOTS, n, degrees,
                                     .y = trace_last(&findings->observed)});
    plot_keyed_curve(
        &plot, &(Curve){"equations", INK, STROKE_DASHED, n, degrees, .y = trace_last(&findings->expected)});
    plot_close(&plot);
    free(degrees);
    return true;
}

static void draw_node(FILE *stream, const CheckReport *report, size_t i, double x, double y, double radius) {
    fprintf(stream,
            "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" stroke=\"#555\" fill=\"%s\" "
            "data-i=\"%zu\"><title>neuron %zu</title></circle>\n",
            x, y, radius, shade_of(report, report->answer.outputs, i).text, i, i + 1);
}

/* A converter's bits run from the highest down, under their place values; a QUBO's variables from 0 up. */
bool figure_bits(FILE *stream, const void *subject, Error *error) {
    const CheckReport *report = subject;
    const size_t n = report->network->n, across = n <= 12 ? n : (size_t)fmax(10, ceil(sqrt((double)n))),
                 rows = (n + across - 1) / across;
    const bool converter = report->answer.recipe->kind == RECIPE_ADC, labelled = across <= 12;
    const double pitch = fmin(80, 500 / (double)across), row_pitch = pitch + (labelled ? 14 : 0);
    (void)error;
    svg_open(stream, WIDTH, row_pitch * (double)rows + 44, "The bits", "class=\"framed\"");
    for (size_t k = 0; k < n; k++) {
        const size_t i = converter ? n - 1 - k : k, row = k / across;
        const double x = WIDTH / 2.0 + pitch * ((double)(k % across) - (double)(across - 1) / 2),
                     y = row_pitch * (double)(row + 1) - pitch / 2 + 4;
        draw_node(stream, report, i, x, y, 0.36 * pitch);
        if (labelled)
            svg_text(stream, x, y - 0.36 * pitch - 5, ALIGN_CENTRE, "%zu", converter ? (size_t)1 << i : i);
    }
    svg_text(stream, WIDTH / 2.0, row_pitch * (double)rows + 30, ALIGN_CENTRE, "at the end: %s",
             report->answer.readout.text);
    svg_close(stream);
    return true;
}

/* The two sides of the cut lie on the two halves of a circle. */
bool figure_cut(FILE *stream, const void *subject, Error *error) {
    const CheckReport *report = subject;
    const WeightList *edges = &report->answer.recipe->terms;
    const size_t n = report->network->n;
    double *x, sides[2] = {0}, placed[2] = {0};
    if (!ALLOCATE(x, 2 * n, error))
        return false;
    double *y = x + n;
    for (size_t k = 0; k < 2 * n; k++) {
        const size_t i = k < n ? k : k - n;
        const int side = share_on(report->network, report->answer.outputs[i]) > 0.5;
        const double angle = k < n ? sides[side]++ : 2.4 * ((placed[side]++ + 0.5) / sides[side] - 0.5);
        x[i] = WIDTH / 2.0 + (side ? 190 : -190) * cos(angle);
        y[i] = 195 + 190 * sin(angle);
    }
    svg_open(stream, WIDTH, 420, "The cut", "class=\"framed\"");
    fprintf(stream, "<g stroke-width=\"%.2f\">", fmax(0.25, fmin(2, 8 / sqrt((double)edges->count + 1))));
    for (size_t k = 0; k < edges->count; k += 1 + edges->count / MOST_EDGES) {
        const size_t a = edges->items[k].row, b = edges->items[k].column;
        svg_line(stream, x[a], y[a], x[b], y[b],
                 (x[a] < WIDTH / 2.0) == (x[b] < WIDTH / 2.0) ? PALETTE[1] : PALETTE[0]);
    }
    fputs("</g>\n", stream);
    for (size_t i = 0; i < n; i++)
        draw_node(stream, report, i, x[i], y[i], fmax(1.5, fmin(10, 300 / (double)n)));
    svg_text(stream, WIDTH / 2.0, 410, ALIGN_CENTRE, "at the end: %s", report->answer.readout.text);
    svg_close(stream);
    free(x);
    return true;
}
