#include "model/shape_table.h"

#include "base/memory.h"
#include "model/curves.h"

#include <math.h>
#include <stdint.h>

/* As shares of the swing: how far a curve may fall back, as noise does, and from where on it may be level. */
static const double WOBBLE = 2e-3, SATURATED = 0.95;

/* The pieces keep within this of the smooth curve, and closer still near 0, where a small start is magnified.
 */
static const double PIECE_ERROR = 2e-5, FULL_ERROR_FROM = 0.2;

enum { CANDIDATES = 20000, MOST_CORNERS = 2000 };

/* Sample k in the order of rising inputs. */
static size_t place_of(CurveSamples samples, size_t k) {
    return samples.pairs[0] < samples.pairs[2 * samples.count - 2] ? k : samples.count - 1 - k;
}

static double height_of(CurveSamples samples, size_t k, const CurveScales *scales) {
    return copysign(1, scales->slope) *
           (samples.pairs[2 * place_of(samples, k) + 1] - scales->output_centre) / scales->swing;
}

/* Keeps the samples at which the curve rises, as points of the shape. Of a level start it keeps the last. */
static bool take_rising(CurveSamples samples, const CurveScales *scales, Curves *curve, size_t *bad,
                        Error *error) {
    const double end = height_of(samples, samples.count - 1, scales);
    double last_input = -INFINITY;
    for (size_t k = 0; k < samples.count; k++) {
        *bad = place_of(samples, k);
        const CurvePoint point = {samples.pairs[2 * *bad], height_of(samples, k, scales), 0};
        const double highest = curve->count ? curve->points[curve->count - 1].output : -INFINITY;
        const bool is_midway = curve->count > 1 && fabs(highest) < SATURATED && highest < end - WOBBLE;
        if (point.input <= last_input)
            return FAIL(error, "the inputs must rise, or fall, from each to the next");
        last_input = point.input;
        if (point.output < highest - WOBBLE || (point.output <= highest && is_midway))
            return FAIL(
                error, "the curve does not %s steadily: here it %s, so it has no inverse and no energy",
                scales->slope > 0 ? "rise" : "fall", point.output < highest ? "turns back" : "is level");
        curve->count -= curve->count == 1 && point.output <= highest;
        if ((point.output > highest || !curve->count) && !curves_add_point(curve, point, error))
            return false;
    }
    *bad = samples.count;
    return true;
}

/* Those of the parabola through each point and its neighbours. */
static void set_slopes(Curves *curve) {
    for (size_t k = 0; k < curve->count; k++) {
        const CurvePoint *low = &curve->points[k - (k > 0)],
                         *high = &curve->points[k + (k + 1 < curve->count)];
        CurvePoint *point = &curve->points[k];
        const double before = point->input - low->input, after = high->input - point->input;
        point->slope = before == 0 || after == 0 ? (high->output - low->output) / (before + after)
                                                 : ((point->output - low->output) * after / before +
                                                    (high->output - point->output) * before / after) /
                                                       (before + after);
    }
}

static void find_centre(const Curves *curve, CurveScales *scales) {
    enum { HALVINGS = 100 };
    const CurvePoint *point = curve->points;
    while (point[1].output < 0)
        point++;
    double low = point->input, high = point[1].input;
    const double step = 1e-6 * (high - low);
    for (int k = 0; k < HALVINGS; k++)
        *(curve_output(curve->points, curve->count, (low + high) / 2) < 0 ? &low : &high) = (low + high) / 2;
    scales->input_centre = low;
    scales->slope = copysign(scales->swing *
                                 (curve_output(curve->points, curve->count, low + step) -
                                  curve_output(curve->points, curve->count, low - step)) /
                                 (2 * step),
                             scales->slope);
}

/* From the centre outwards, by `side`: each piece goes on while one straight line passes near all points so
 * far. Returns the count of its corners, or more than MOST_CORNERS / 2. */
static size_t lay_pieces(const Curves *curve, const CurveScales *scales, double side, double most_error,
                         ShapeCorner *corners) {
    const size_t parts = 1 + CANDIDATES / curve->count, total = (curve->count - 1) * parts;
    ShapeCorner from = {0}, last = {0};
    double least = -INFINITY, most = INFINITY;
    size_t count = 0;
    for (size_t step = 0; step <= total && count < MOST_CORNERS / 2; step++) {
        const size_t k = side > 0 ? step : total - step, interval = k / parts - (k == total);
        const CurvePoint *point = &curve->points[interval];
        const double input =
            point->input + (point[1].input - point->input) * (double)(k - interval * parts) / (double)parts;
        const ShapeCorner next = {(input - scales->input_centre) * fabs(scales->slope) / scales->swing,
                                  curve_output(point, 2, input), 0};
        if (!(side * next.x > side * last.x + 1e-7 && side * next.y > side * last.y + 1e-10))
            continue;
        const double slope = (next.y - from.y) / (next.x - from.x);
        if (slope < least || slope > most)
            from = corners[count++] = last, least = -INFINITY, most = INFINITY;
        const double run = next.x - from.x,
                     slack = most_error * fmin(1, fabs(next.y) / FULL_ERROR_FROM) / fabs(run);
        least = fmax(least, (next.y - from.y) / run - slack),
        most = fmin(most, (next.y - from.y) / run + slack);
        last = next;
    }
    corners[count] = last;
    return count + 1;
}

static size_t bytes_of(size_t count) {
    return sizeof(ShapeTable) + count * sizeof(ShapeCorner);
}

static ShapeTable *tabulate(const Curves *curve, const CurveScales *scales, Error *error) {
    ShapeTable *table = memory_array(1, bytes_of(MOST_CORNERS + 3), error);
    size_t below = SIZE_MAX, above = SIZE_MAX;
    if (!table)
        return NULL;
    ShapeCorner *corners = table->corners;
    for (int doublings = 0; below > MOST_CORNERS / 2 || above > MOST_CORNERS / 2; doublings++) {
        below = lay_pieces(curve, scales, -1, ldexp(PIECE_ERROR, doublings), corners);
        above = lay_pieces(curve, scales, 1, ldexp(PIECE_ERROR, doublings), corners + below + 1);
    }
    for (size_t k = 0; k < below / 2; k++) {
        const ShapeCorner kept = corners[k];
        corners[k] = corners[below - 1 - k], corners[below - 1 - k] = kept;
    }
    corners[below] = (ShapeCorner){0};
    table->count = below + 1 + above;
    for (size_t k = 1; k < table->count; k++)
        corners[k].integral = corners[k - 1].integral +
                              (corners[k].x + corners[k - 1].x) / 2 * (corners[k].y - corners[k - 1].y);
    const double at_centre = corners[below].integral;
    for (size_t k = 0; k < table->count; k++)
        corners[k].integral -= at_centre;
    return table;
}

static bool find_swing(CurveSamples samples, CurveScales *scales, Error *error) {
    static const double LARGEST = 1e15, LEAST_REACH = 0.01;
    double low = INFINITY, high = -INFINITY, largest = 0;
    if (samples.count < 2 || samples.count > MOST_CURVE_SAMPLES)
        return FAIL(error, "a curve needs from 2 to %d points", MOST_CURVE_SAMPLES);
    for (size_t k = 0; k < samples.count; k++) {
        low = fmin(low, samples.pairs[2 * k + 1]), high = fmax(high, samples.pairs[2 * k + 1]);
        largest = fmax(largest, fmax(fabs(samples.pairs[2 * k]), fabs(samples.pairs[2 * k + 1])));
    }
    const double first = samples.pairs[2 * place_of(samples, 0) + 1],
                 last = samples.pairs[2 * place_of(samples, samples.count - 1) + 1];
    *scales = (CurveScales){0, samples.is_scaled ? 0 : (low + high) / 2,
                            samples.is_scaled ? 1 : (high - low) / 2, last < first ? -1 : 1};
    if (largest > LARGEST)
        return FAIL(error, "its numbers must be below %g", LARGEST);
    return (high - low > 1e-9 * fmax(fabs(low), fabs(high)) &&
            (!samples.is_scaled || fmin(-low, high) > LEAST_REACH)) ||
           FAIL(error, "the output hardly changes from %g", (low + high) / 2);
}

ShapeTable *shape_table_make(CurveSamples samples, CurveScales *scales, size_t *bad, Error *error) {
    Curves curve = {0};
    ShapeTable *table = NULL;
    *bad = samples.count;
    if (find_swing(samples, scales, error) && take_rising(samples, scales, &curve, bad, error) &&
        curve.points) {
        set_slopes(&curve);
        find_centre(&curve, scales);
        table = tabulate(&curve, scales, error);
    }
    curves_free(&curve);
    if (!table || (table->corners[0].x < 0 && table->corners[table->count - 1].x > 0 &&
                   isfinite(table->corners[0].integral + table->corners[table->count - 1].integral)))
        return table;
    free(table);
    (void)FAIL(error, "the curve has no proper slope at its centre");
    return NULL;
}

/* The first corner of the piece that holds the value, or of the nearest. */
static const ShapeCorner *piece_at(const ShapeTable *table, double value, bool is_y) {
    const ShapeCorner *corner = table->corners;
    for (size_t pieces = table->count - 1; pieces > 1;) {
        const size_t half = pieces / 2;
        corner += (is_y ? corner[half].y : corner[half].x) <= value ? half : 0;
        pieces -= half;
    }
    return corner;
}

static double share_of(double value, double low, double high) {
    return value <= low ? 0 : value >= high ? 1 : (value - low) / (high - low);
}

double shape_table_output(const ShapeTable *table, double x) {
    const ShapeCorner *low = piece_at(table, x, false), *high = low + 1;
    return low->y + (high->y - low->y) * share_of(x, low->x, high->x);
}

double shape_table_input(const ShapeTable *table, double y) {
    const ShapeCorner *low = piece_at(table, y, true), *high = low + 1;
    return low->x + (high->x - low->x) * share_of(y, low->y, high->y);
}

double shape_table_integral(const ShapeTable *table, double y) {
    const ShapeCorner *low = piece_at(table, y, true), *high = low + 1;
    const double share = share_of(y, low->y, high->y);
    return low->integral + share * (high->y - low->y) * (low->x + share * (high->x - low->x) / 2);
}
