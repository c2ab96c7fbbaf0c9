#include "model/curves.h"

#include "base/memory.h"

bool curves_add_point(Curves *curves, CurvePoint point, Error *error) {
    if (!RESERVE(curves->points, curves->capacity, curves->count + 1, error))
        return false;
    curves->points[curves->count++] = point;
    return true;
}

void curves_free(Curves *curves) {
    free(curves->tables);
    free(curves->points);
    *curves = (Curves){0};
}

/* The rational quadratic of Gregory and Delbourgo (1982). It has both points' slopes and never overshoots,
 * however much they differ. */
static double between(const CurvePoint *low, const CurvePoint *high, double input) {
    const double width = high->input - low->input, rise = high->output - low->output;
    const double x = (input - low->input) / width, bulge = x * (1 - x);
    return low->output + rise * (rise * x * x + low->slope * width * bulge) /
                             (rise + ((low->slope + high->slope) * width - 2 * rise) * bulge);
}

double curve_output(const CurvePoint *points, size_t count, double input) {
    const CurvePoint *end = input <= points->input             ? points
                            : input >= points[count - 1].input ? &points[count - 1]
                                                               : NULL;
    if (end)
        return end->output + end->slope * (input - end->input);
    for (size_t intervals = count - 1; intervals > 1;) {
        const size_t half = intervals / 2;
        points += points[half].input <= input ? half : 0;
        intervals -= half;
    }
    return between(points, points + 1, input);
}

void curves_outputs(const Curves *curves, size_t n, double share, const double *u, double *outputs) {
    for (size_t i = 0; i < n; i++) {
        const CurveTable *table = &curves->tables[i];
        outputs[i] = curve_output(curves->points + table->first, table->count, share * (u[i] + table->shift));
    }
}
