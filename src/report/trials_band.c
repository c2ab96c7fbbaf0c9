/* The band of the trials' trajectories about the equations. */
#include "base/memory.h"
#include "report/trials.h"
#include "svg/plot.h"
#include "trials/path.h"

#include <math.h>
#include <string.h>

typedef struct {
    Path first;
    bool shares_equations; /* else the trials have their own starts, and the band is of their errors */
    double times[PATH_POINTS];
    double low[PATH_NEURONS][PATH_POINTS], high[PATH_NEURONS][PATH_POINTS]; /* of the errors */
} Band;

/* The first entry from `index` on that has a path. */
static bool next_path(const Summary *summary, size_t *index, Path *path) {
    while (*index < summary->result_count)
        if (path_read(json_array_get(summary->entries, (*index)++), path))
            return true;
    return false;
}

bool trials_have_band(const void *report) {
    Path path;
    return next_path(((const TrialsReport *)report)->summary, &(size_t){0}, &path);
}

/* The equations are sampled at each trial's own time points, so the same ones differ a little. */
static void widen(Band *band, const Path *path) {
    static const double SAME_START = 0.002;
    band->shares_equations &= path->t_end == band->first.t_end;
    for (size_t i = 0; i < path->neurons && i < band->first.neurons; i++) {
        band->shares_equations &= fabs(path->equations[i][0] - band->first.equations[i][0]) < SAME_START;
        for (size_t k = 0, own = 0; k < PATH_POINTS; k++) {
            while (own + 1 < PATH_POINTS && path_time(path->t_end, own) < band->times[k])
                own++;
            const double difference = path->circuit[i][own] - path->equations[i][own];
            band->low[i][k] = fmin(band->low[i][k], difference),
            band->high[i][k] = fmax(band->high[i][k], difference);
        }
    }
}

static void gather(const Summary *summary, Band *band) {
    Path path;
    *band = (Band){.shares_equations = true};
    next_path(summary, &(size_t){0}, &band->first);
    for (size_t k = 0; k < PATH_POINTS; k++)
        band->times[k] = path_time(band->first.t_end, k);
    for (size_t i = 0; i < PATH_NEURONS; i++)
        for (size_t k = 0; k < PATH_POINTS; k++)
            band->low[i][k] = INFINITY, band->high[i][k] = -INFINITY;
    for (size_t index = 0; next_path(summary, &index, &path);)
        widen(band, &path);
    if (!band->shares_equations)
        memset(band->first.equations, 0, sizeof band->first.equations);
    for (size_t i = 0; i < band->first.neurons; i++)
        for (size_t k = 0; k < PATH_POINTS; k++)
            band->low[i][k] += band->first.equations[i][k], band->high[i][k] += band->first.equations[i][k];
}

bool trials_figure_band(FILE *stream, const void *report, Error *error) {
    Band band;
    Plot plot;
    (void)error;
    gather(((const TrialsReport *)report)->summary, &band);
    Axis up = axis_empty(band.shares_equations ? "output V" : "circuit less equations, in V", false);
    for (size_t i = 0; i < band.first.neurons; i++)
        axis_include(&up, PATH_POINTS, band.low[i], 1), axis_include(&up, PATH_POINTS, band.high[i], 1);
    plot_open(&plot, stream, "The trials' trajectories",
              (Axis){"time, in model units", 0, band.first.t_end, false}, up, 1, false);
    for (size_t i = 0; i < band.first.neurons; i++)
        plot_tinted_band(&plot, PALETTE[i], PATH_POINTS, band.times, band.low[i], band.high[i]);
    for (size_t i = 0; i < band.first.neurons; i++) {
        char label[8];
        snprintf(label, sizeof label, "V%zu", i + 1);
        plot_keyed_curve(&plot, &(Curve){label, PALETTE[i], STROKE_DASHED, PATH_POINTS, band.times,
                                         .y = band.first.equations[i]});
    }
    plot_close(&plot);
    return true;
}
