/* In JSON the outputs are whole thousandths, in one string for each trajectory, so that thousands of them
 * stay small. */
#include "trials/path.h"

#include <math.h>
#include <stdlib.h>

enum { STEPS_PER_UNIT = 1000, LONGEST_NUMBER = 8 };

typedef struct {
    char text[PATH_NEURONS * PATH_POINTS * LONGEST_NUMBER + 1];
} PathText;

double path_time(double t_end, size_t point) {
    return t_end * pow((double)point / (PATH_POINTS - 1), 2);
}

static double output_at(const Trace *trace, size_t i, double time) {
    size_t after = 1;
    while (after + 1 < trace->rows && trace->times[after] < time)
        after++;
    if (after >= trace->rows || trace->times[after] <= trace->times[after - 1])
        return trace_last(trace)[i];
    const double share =
        fmax(0, fmin(1, (time - trace->times[after - 1]) / (trace->times[after] - trace->times[after - 1])));
    return (1 - share) * trace_row(trace, after - 1)[i] + share * trace_row(trace, after)[i];
}

static PathText text_of(const Trace *trace, double t_end) {
    PathText path;
    char *end = path.text;
    for (size_t k = 0; k < PATH_POINTS * (trace->n < PATH_NEURONS ? trace->n : PATH_NEURONS); k++) {
        const double output =
            fmax(-99, fmin(99, output_at(trace, k / PATH_POINTS, path_time(t_end, k % PATH_POINTS))));
        end += sprintf(end, k ? " %ld" : "%ld", lround(STEPS_PER_UNIT * output));
    }
    return path;
}

json_t *path_json(const Verdict *verdict) {
    return json_pack("{s:f, s:s, s:s}", "t_end", verdict->t_end, "circuit",
                     text_of(&verdict->findings.observed, verdict->t_end).text, "equations",
                     text_of(&verdict->findings.expected, verdict->t_end).text);
}

/* Returns how many neurons are whole. */
static size_t read_outputs(const char *text, double outputs[PATH_NEURONS][PATH_POINTS]) {
    size_t count = 0;
    for (char *end; count < (size_t)PATH_NEURONS * PATH_POINTS; count++, text = end) {
        outputs[count / PATH_POINTS][count % PATH_POINTS] = (double)strtol(text, &end, 10) / STEPS_PER_UNIT;
        if (end == text)
            break;
    }
    return count / PATH_POINTS;
}

bool path_read(const json_t *entry, Path *path) {
    path->t_end = json_number_at(entry, "path.t_end");
    path->neurons = read_outputs(json_text_at(entry, "path.circuit"), path->circuit);
    return path->t_end > 0 && path->neurons &&
           read_outputs(json_text_at(entry, "path.equations"), path->equations) == path->neurons;
}
