/* The trajectories in the space of the outputs. */
#include "base/memory.h"
#include "model/equilibria.h"
#include "model/spectrum.h"
#include "recipes/table.h"
#include "report/check_figures.h"

#include <math.h>
#include <string.h>

enum { GRID = 81, LEVELS = 16 };

static Axis output_axis(const Network *network, const char *label) {
    return (Axis){label, network->transfer.unipolar ? 0 : -1, 1, false};
}

static double grid_value(const Axis *axis, double index) {
    return axis->low + (axis->high - axis->low) * (0.002 + 0.996 * index / (GRID - 1));
}

/* The wells are drawn in full, also where this start cannot reach. */
static bool landscape_energy(Energy *energy, const Network *network, Error *error) {
    if (!energy_init(energy, network, error))
        return false;
    energy_lift_reach(energy);
    return true;
}

static void draw_mark(FILE *stream, double x, double y, RestKind kind) {
    static const char *const marks[] = {("m-5 0a5 5 0 1 0 10 0a5 5 0 1 0 -10 0\" fill=\"" INK),
                                        "m-5 -5l10 10m0 -10l-10 10\" fill=\"none",
                                        "m-5 0a5 5 0 1 0 10 0a5 5 0 1 0 -10 0\" fill=\"#fff"};
    fprintf(stream, "<path d=\"M%.2f %.2f%s\" stroke=\"" INK "\" stroke-width=\"2\"/>\n", x, y, marks[kind]);
}

/* `energy` is NULL where the second output is the height. */
static void draw_equilibria(Plot *plot, const CheckReport *report, Energy *energy) {
    static const char *const names[] = {"attractor", "saddle", "repeller"};
    Equilibrium rests[MOST_EQUILIBRIA];
    bool keyed[COUNT_OF(names)] = {false};
    const double time = report->verdict->t_end;
    for (size_t k = equilibria_find(report->network, time, rests); k-- > 0;) {
        const RestKind kind = energy && rests[k].kind == REST_SADDLE ? REST_REPELLER : rests[k].kind;
        const double height = energy ? energy_at(energy, time, rests[k].outputs) : rests[k].outputs[1];
        plot_curve(plot, &(Curve){names[kind], "none", STROKE_SOLID, 1, rests[k].outputs, .y = &height});
        draw_mark(plot->stream, plot_x(plot, rests[k].outputs[0]), plot_y(plot, height), kind);
        if (!keyed[kind]) {
            plot_key(plot, names[kind], "none", STROKE_SOLID);
            draw_mark(plot->stream, plot->legend_x - 22 - KEY_LETTER_WIDTH * (double)strlen(names[kind]),
                      plot->legend_y, kind);
        }
        keyed[kind] = true;
    }
}

/* Each path is `count` pairs. */
static void draw_paths(Plot *plot, size_t count, const double *observed, const double *expected) {
    plot_keyed_curve(plot,
                     &(Curve){"circuit", PALETTE[0], STROKE_SOLID, count, observed, observed + 1, 2, 2, 0});
    plot_keyed_curve(plot, &(Curve){"equations", INK, STROKE_DASHED, count, expected, expected + 1, 2, 2, 0});
    plot_keyed_curve(plot, &(Curve){"start", PALETTE[1], STROKE_DOTS, 1, observed, .y = observed + 1});
}

bool figure_energy_curve(FILE *stream, const void *subject, Error *error) {
    const CheckReport *report = subject;
    const Findings *findings = &report->verdict->findings;
    const Axis outputs = output_axis(report->network, "output V");
    Axis heights = axis_empty("energy E, in model units", false);
    double v[GRID], values[GRID];
    Energy energy;
    const bool ok = landscape_energy(&energy, report->network, error);
    if (ok) {
        for (int k = 0; k < GRID; k++) {
            v[k] = grid_value(&outputs, k);
            values[k] = energy_at(&energy, report->verdict->t_end, &v[k]);
        }
        axis_include(&heights, GRID, values, 1);
        Plot plot;
        plot_open(&plot, stream, "The energy curve", outputs, heights, 2, false);
        plot_keyed_curve(&plot, &(Curve){"energy", FAINT, STROKE_SOLID, GRID, v, .y = values});
        plot_keyed_curve(&plot, &(Curve){"circuit", PALETTE[0], STROKE_SOLID, findings->observed.rows,
                                         findings->observed.outputs, .y = findings->energies});
        plot_keyed_curve(&plot, &(Curve){"start", PALETTE[1], STROKE_DOTS, 1, findings->observed.outputs,
                                         .y = findings->energies});
        draw_equilibria(&plot, report, &energy);
        plot_close(&plot);
    }
    energy_free(&energy);
    return ok;
}

/* Marching squares: the crossings of a square's edges, joined in pairs. */
static void draw_contour(const Plot *plot, const double *heights, double level) {
    static const int corners[5][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}};
    fputs("<path fill=\"none\" stroke=\"#a9a9a9\" d=\"", plot->stream);
    for (int square = 0; square < (GRID - 1) * (GRID - 1); square++) {
        const int x = square % (GRID - 1), y = square / (GRID - 1);
        for (int edge = 0, crossings = 0; edge < 4; edge++) {
            const int *a = corners[edge], *b = corners[edge + 1];
            const double from = heights[(y + a[1]) * GRID + x + a[0]],
                         to = heights[(y + b[1]) * GRID + x + b[0]];
            if ((from < level) == (to < level))
                continue;
            const double share = (level - from) / (to - from);
            fprintf(plot->stream, "%c%.1f %.1f", "ML"[crossings++ % 2],
                    plot_x(plot, grid_value(&plot->x, x + a[0] + share * (b[0] - a[0]))),
                    plot_y(plot, grid_value(&plot->y, y + a[1] + share * (b[1] - a[1]))));
        }
    }
    fputs("\"/>\n", plot->stream);
}

bool figure_landscape(FILE *stream, const void *subject, Error *error) {
    const CheckReport *report = subject;
    const Network *network = report->network;
    const Findings *findings = &report->verdict->findings;
    Energy energy;
    double *heights = NULL;
    const bool ok = landscape_energy(&energy, network, error) && ALLOCATE(heights, GRID * GRID, error);
    if (ok) {
        Plot plot;
        plot_open(&plot, stream, "The energy landscape", output_axis(network, "output V1"),
                  output_axis(network, "output V2"), 2, true);
        for (int y = 0; y < GRID; y++)
            for (int x = 0; x < GRID; x++)
                heights[y * GRID + x] = energy_at(&energy, report->verdict->t_end,
                                                  (double[]){grid_value(&plot.x, x), grid_value(&plot.y, y)});
        Axis range = axis_empty("", false);
        axis_include(&range, GRID * GRID, heights, 1);
        for (int level = 1; network->weights->symmetric && level <= LEVELS; level++) /* closer in the wells */
            draw_contour(&plot, heights,
                         range.low + 0.7 * (range.high - range.low) * pow((double)level / LEVELS, 2.5));
        draw_paths(&plot, findings->observed.rows, findings->observed.outputs, findings->expected.outputs);
        draw_equilibria(&plot, report, NULL);
        plot_close(&plot);
    }
    energy_free(&energy);
    free(heights);
    return ok;
}

static double projection(const Network *network, const double *direction, const double *outputs) {
    double sum = 0;
    for (size_t i = 0; i < network->n; i++)
        sum += direction[i] * (outputs[i] - transfer_centre(&network->transfer));
    return sum / transfer_swing(&network->transfer);
}

/* The two patterns that the start and the end overlap most, over n, so that projections are overlaps. */
static void leading_patterns(const CheckReport *report, double *directions, char labels[2][110]) {
    const Patterns *patterns = &report->answer.recipe->patterns;
    const Trace *trace = &report->verdict->findings.observed;
    size_t taken = SIZE_MAX;
    for (size_t axis = 0; axis < 2; axis++) {
        double *direction = directions + axis * trace->n, largest = -1;
        size_t best = 0;
        for (size_t k = 0; k <= patterns->count; k++) { /* the last round sets the best again */
            const Pattern *pattern = &patterns->items[k < patterns->count ? k : best];
            for (size_t i = 0; i < trace->n; i++)
                direction[i] = pattern->bits[i] / (double)trace->n;
            const double size = fabs(projection(report->network, direction, trace->outputs)) +
                                fabs(projection(report->network, direction, trace_last(trace)));
            if (k < patterns->count && k != taken && size > largest)
                largest = size, best = k;
        }
        snprintf(labels[axis], sizeof labels[axis], "overlap with pattern %.24s",
                 patterns->items[taken = best].name);
    }
}

bool plane_is_of_patterns(const CheckReport *report) {
    return recipe_type(report->answer.recipe->kind)->stores_pictures &&
           report->answer.recipe->patterns.count > 1;
}

/* Each pattern and its inverse. Many would crowd the middle, so a name is left out where another stands. */
static void mark_patterns(Plot *plot, const Patterns *patterns, size_t n, const double *directions) {
    enum { MOST_MARKS = 40, NAME_WIDTH = 28, NAME_HEIGHT = 14 };
    double places[MOST_MARKS][2];
    plot_key(plot, "patterns", INK, STROKE_DOTS);
    for (size_t k = 0; k < 2 * patterns->count && k < MOST_MARKS; k++) {
        const Pattern *pattern = &patterns->items[k / 2];
        double x = 0, y = 0;
        char name[32];
        for (size_t i = 0; i < n; i++)
            x += (k % 2 ? -1 : 1) * pattern->bits[i] * directions[i],
                y += (k % 2 ? -1 : 1) * pattern->bits[i] * directions[n + i];
        snprintf(name, sizeof name, "%s%.12s", k % 2 ? "\u2212" : "", pattern->name);
        text_make_plain(name);
        plot_curve(plot, &(Curve){name, INK, STROKE_DOTS, 1, &x, .y = &y});
        places[k][0] = plot_x(plot, x), places[k][1] = plot_y(plot, y);
        bool is_free = true;
        for (size_t other = 0; other < k; other++)
            is_free &= fabs(places[other][0] - places[k][0]) > NAME_WIDTH ||
                       fabs(places[other][1] - places[k][1]) > NAME_HEIGHT;
        if (is_free)
            svg_text(plot->stream, places[k][0], places[k][1] + (y > 0.9 ? 18 : -8),
                     x > 0.9    ? ALIGN_RIGHT
                     : x < -0.9 ? ALIGN_LEFT
                                : ALIGN_CENTRE,
                     "%s", name);
    }
}

bool figure_plane(FILE *stream, const void *subject, Error *error) {
    const CheckReport *report = subject;
    const Trace *traces[] = {&report->verdict->findings.observed, &report->verdict->findings.expected};
    const size_t n = report->network->n, rows = traces[0]->rows;
    const bool by_patterns = plane_is_of_patterns(report);
    char labels[2][110] = {"along the first eigenvector of T", "along the second eigenvector of T"};
    double *directions = NULL, *paths = NULL;
    const bool ok = ALLOCATE(directions, 2 * n, error) && ALLOCATE(paths, 4 * rows, error) &&
                    (by_patterns || spectrum_leading_plane(report->network->weights, directions, error));
    if (ok) {
        if (by_patterns)
            leading_patterns(report, directions, labels);
        for (size_t k = 0; k < 4 * rows; k++)
            paths[k] = projection(report->network, directions + k % 2 * n,
                                  trace_row(traces[k >= 2 * rows], k / 2 % rows));
        Axis both = axis_empty("", false);
        axis_include(&both, 4 * rows, paths, 1);
        const double reach = 1.1 * fmax(fmax(-both.low, both.high), by_patterns ? 1 : 1e-6);
        Plot plot;
        plot_open(&plot, stream, "The path in a plane", (Axis){labels[0], -reach, reach, false},
                  (Axis){labels[1], -reach, reach, false}, 1 + by_patterns, true);
        draw_paths(&plot, rows, paths, paths + 2 * rows);
        if (by_patterns)
            mark_patterns(&plot, &report->answer.recipe->patterns, n, directions);
        plot_close(&plot);
    }
    free(directions);
    free(paths);
    return ok;
}
