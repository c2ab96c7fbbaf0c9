#include "base/memory.h"
#include "report/check_figures.h"

#include <math.h>

enum { MOST_FRAMES = 60, FRAME_BYTES = 1000000 };

bool figure_recipe(FILE *stream, const void *subject, Error *error) {
    const CheckReport *report = subject;
    const ReadoutReport *answer = &report->answer;
    const Findings *findings = &report->verdict->findings;
    const FigureData data = {.state = {answer->network, answer->recipe, answer->outputs},
                             .answer = answer->readout.text,
                             .first_outputs = findings->observed.outputs,
                             .expected_outputs = trace_last(&findings->expected),
                             .trace = &findings->observed};
    return recipe_type(answer->recipe->kind)->figure.draw(stream, &data, error);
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
                (unsigned char)lround(255 * (1 - figure_share_on(report->network, trace_row(trace, row)[i])));
        fprintf(stream, "%s[%.4g,\"", row ? ",\n" : "", trace->times[row]);
        base64_write(stream, levels, trace->n);
        fputs("\"]", stream);
    }
    fputs("]</script>\n", stream);
    free(levels);
    return true;
}
