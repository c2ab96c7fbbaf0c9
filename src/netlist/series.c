#include "netlist/series.h"

#include <math.h>

static const struct {
    const char *name;
    int size;
} all_series[] = {[SERIES_EXACT] = {"exact", 0},
                  [SERIES_E12] = {"E12", 12},
                  [SERIES_E24] = {"E24", 24},
                  [SERIES_E96] = {"E96", 96},
                  [SERIES_E192] = {"E192", 192}};

const char *series_name(Series series) {
    return all_series[series].name;
}

int series_size(Series series) {
    return all_series[series].size;
}

/* Place 0 is 1. E24 departs from the geometric rule for old reasons, and E192 in one value. */
static double value_at(int size, int place) {
    static const int e24[] = {100, 110, 120, 130, 150, 160, 180, 200, 220, 240, 270, 300,
                              330, 360, 390, 430, 470, 510, 560, 620, 680, 750, 820, 910};
    const int within = (place % size + size) % size, exponent = (place - within) / size - 2;
    const int in_e24 = within * 24 / size;
    double digits = size <= 24 ? e24[in_e24] : round(100 * pow(10, (double)within / size));
    digits = digits == 919 ? 920 : digits;
    return exponent < 0 ? digits / pow(10, -exponent) : digits * pow(10, exponent);
}

double series_step(Series series, double value, int places) {
    const int size = series_size(series);
    if (!size || !isfinite(value) || value <= 0)
        return value;
    int below = (int)floor(log10(value) * size);
    double low = value_at(size, below), high = value_at(size, below + 1);
    if (low > value)
        high = low, low = value_at(size, --below);
    else if (high < value)
        low = high, high = value_at(size, ++below + 1);
    const int up = value * value > low * high;
    return places ? value_at(size, below + up + places) : up ? high : low;
}

double series_round(Series series, double value) {
    return series_step(series, value, 0);
}

ValuePair series_pair(Series series, double value) {
    const double nearest = series_round(series, value);
    if (!(fabs(nearest / value - 1) > 1e-8))
        return (ValuePair){nearest, 0};
    const double first = nearest < value ? nearest : series_step(series, value, -1);
    return (ValuePair){first, series_round(series, value - first)};
}
