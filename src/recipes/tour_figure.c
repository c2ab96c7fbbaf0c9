#include "recipes/tour.h"
#include "svg/svg.h"

#include <math.h>

enum { SIDE = 240, TOP = 28, MARGIN = 12, SNAPSHOTS = 4, SNAPSHOT_SIDE = 112, MOST_IN_SNAPSHOTS = 30 };

typedef struct {
    double x, y;
} Spot;

/* Cities without coordinates stand on a circle. */
static void place_cities(const Recipe *recipe, size_t n, Spot *spots) {
    Spot low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    for (size_t k = 0; k < n; k++) {
        const double angle = 2 * M_PI * (double)k / (double)n;
        spots[k] = recipe->points ? (Spot){recipe->points[2 * k], recipe->points[2 * k + 1]}
                                  : (Spot){sin(angle), cos(angle)};
        low = (Spot){fmin(low.x, spots[k].x), fmin(low.y, spots[k].y)};
        high = (Spot){fmax(high.x, spots[k].x), fmax(high.y, spots[k].y)};
    }
    const double scale = (SIDE - 2 * MARGIN) / fmax(1e-300, fmax(high.x - low.x, high.y - low.y));
    for (size_t k = 0; k < n; k++)
        spots[k] = (Spot){MARGIN + SIDE / 2.0 + scale * (spots[k].x - (low.x + high.x) / 2),
                          TOP + SIDE / 2.0 - scale * (spots[k].y - (low.y + high.y) / 2)};
}

static bool has_room_for_numbers(size_t n, const Spot *spots) {
    static const double LEAST_DISTANCE = 11;
    for (size_t k = 0; k < n * n; k++)
        if (k / n < k % n &&
            hypot(spots[k / n].x - spots[k % n].x, spots[k / n].y - spots[k % n].y) < LEAST_DISTANCE)
            return false;
    return true;
}

/* Each city is joined to those at the next position, so an invalid answer shows its gaps and forks. */
static void draw_map(FILE *stream, const FinalState *state, size_t n) {
    Spot spots[MOST_CITIES];
    size_t lines = 0;
    place_cities(state->recipe, n, spots);
    const bool is_numbered = has_room_for_numbers(n, spots);
    fputs("<g stroke-width=\"2\">", stream);
    for (size_t k = 0; k < n * n; k++)
        for (size_t next = 0; readout_is_on(state, k) && next < n && lines < 4 * n; next++)
            if (readout_is_on(state, next * n + (k + 1) % n))
                svg_line(stream, spots[k / n].x, spots[k / n].y, spots[next].x, spots[next].y, PALETTE[0]),
                    lines++;
    fputs("</g>\n<g font-size=\"9\">", stream);
    for (size_t k = 0; k < n; k++) {
        fprintf(stream,
                "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%d\" fill=\"#fff\" stroke=\"#555\"><title>city "
                "%zu</title></circle>\n",
                spots[k].x, spots[k].y, is_numbered ? 7 : 2, k + 1);
        if (is_numbered)
            svg_text(stream, spots[k].x, spots[k].y + 3, ALIGN_CENTRE, "%zu", k + 1);
    }
    fputs("</g>\n", stream);
}

/* The page's slider repaints the one that is `live`. */
static void draw_square(FILE *stream, const Network *network, const double *outputs, Spot corner, double side,
                        bool is_live) {
    const size_t n = tour_cities(network->n);
    fprintf(stream, "<g transform=\"translate(%g %g) scale(%g)\" shape-rendering=\"crispEdges\">\n", corner.x,
            corner.y, side / (double)n);
    for (size_t k = 0; k < n * n; k++) {
        fprintf(stream, "<path d=\"M%zu %zuh1v1h-1z\" fill=\"%s\"", k % n, k / n,
                colour_grey(figure_share_on(network, outputs[k])).text);
        fprintf(stream, is_live ? " data-i=\"%zu\"/>" : "/>", k);
    }
    fprintf(stream,
            "\n<rect width=\"%zu\" height=\"%zu\" fill=\"none\" stroke=\"#777\" stroke-width=\"%g\"/></g>\n",
            n, n, (double)n / side);
}

/* The first row at which the outputs have come that share of the way to their ends. */
static size_t row_at(const Trace *trace, double share) {
    double first = 0;
    for (size_t row = 0; row < trace->rows; row++) {
        double square = 0;
        for (size_t i = 0; i < trace->n; i++)
            square += pow(trace_row(trace, row)[i] - trace_last(trace)[i], 2);
        first = row ? first : square;
        if (square <= pow(1 - share, 2) * first)
            return row;
    }
    return 0;
}

bool tour_draw(FILE *stream, const FigureData *data, Error *error) {
    static const double SHARES[SNAPSHOTS] = {0, 0.1, 0.3, 0.6};
    const Network *network = data->state.network;
    const size_t n = tour_cities(network->n);
    const bool has_snapshots = data->trace && n <= MOST_IN_SNAPSHOTS;
    (void)error;
    svg_open(stream, FIGURE_WIDTH, TOP + SIDE + 34 + (has_snapshots ? SNAPSHOT_SIDE + 34 : 0), "The tour",
             "class=\"framed\"");
    svg_text(stream, MARGIN + SIDE / 2.0, 18, ALIGN_CENTRE, "the cities");
    svg_text(stream, FIGURE_WIDTH - MARGIN - SIDE / 2.0, 18, ALIGN_CENTRE, "the neurons");
    draw_map(stream, &data->state, n);
    draw_square(stream, network, data->state.outputs, (Spot){FIGURE_WIDTH - MARGIN - SIDE, TOP}, SIDE, true);
    svg_text(stream, FIGURE_WIDTH / 2.0, TOP + SIDE + 22, ALIGN_CENTRE, "at the end: %s", data->answer);
    for (size_t k = 0; has_snapshots && k < SNAPSHOTS; k++) {
        const size_t row = row_at(data->trace, SHARES[k]);
        const Spot corner = {MARGIN +
                                 (double)k * (FIGURE_WIDTH - 2 * MARGIN - SNAPSHOT_SIDE) / (SNAPSHOTS - 1),
                             TOP + SIDE + 40};
        draw_square(stream, network, trace_row(data->trace, row), corner, SNAPSHOT_SIDE, false);
        svg_text(stream, corner.x + SNAPSHOT_SIDE / 2.0, corner.y + SNAPSHOT_SIDE + 18, ALIGN_CENTRE,
                 "t = %.3g", data->trace->times[row]);
    }
    svg_close(stream);
    return true;
}
