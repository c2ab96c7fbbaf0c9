/* From weights to the conductances that the cells should have. A pair's setting p lies from -1 to 1. One cell
 * of the pair stays off, and the other is |p| of the way from off to on. */
#include "base/memory.h"
#include "crossbar/crossbar.h"

#include <math.h>
#include <string.h>

/* Each round cuts the error about tenfold, until the wires take most of the signal. */
enum { MOST_ROUNDS = 8 };
static const double CLOSE_ENOUGH = 1e-6;

static void set_targets(const CrossbarSpec *spec, const double *settings, size_t levels, Crossbar *crossbar) {
    const size_t count = crossbar->n * crossbar->n;
    const double range = spec->on_siemens - spec->off_siemens, steps = (double)levels - 1;
    for (size_t k = 0; k < count; k++) {
        const double size = levels ? round(fabs(settings[k]) * steps) / steps : fabs(settings[k]);
        crossbar->targets[k] = spec->off_siemens + (settings[k] > 0 ? range * size : 0);
        crossbar->targets[count + k] = spec->off_siemens + (settings[k] < 0 ? range * size : 0);
    }
}

static double largest_of(size_t count, const double *values) {
    double largest = 0;
    for (size_t k = 0; k < count; k++)
        largest = fmax(largest, fabs(values[k]));
    return largest;
}

/* The wires pass only a share of what each pair conducts, so its setting moves by its error over that share.
 * Returns the largest error, against `signal` times the wanted setting. */
static double correct(const CrossbarSpec *spec, const Crossbar *crossbar, const double *wanted, double signal,
                      double *settings) {
    const size_t count = crossbar->n * crossbar->n;
    const double range = spec->on_siemens - spec->off_siemens;
    double worst = 0;
    for (size_t k = 0; k < count; k++) {
        const double plus = crossbar->through[k], minus = crossbar->through[count + k],
                     pair = crossbar->targets[k] + crossbar->targets[count + k];
        const double miss = signal * wanted[k] - (plus - minus) / range;
        settings[k] += miss * (pair > plus + minus && plus + minus > 0 ? pair / (plus + minus) : 1);
        worst = fmax(worst, fabs(miss) / signal);
    }
    return worst;
}

/* The farthest cell can be no more than on. So the others are turned down, and the whole signal with them. */
static bool compensate(const CrossbarSpec *spec, Crossbar *crossbar, double *settings, Error *error) {
    const size_t count = crossbar->n * crossbar->n;
    double *wanted, signal = 1, miss = INFINITY;
    bool ok = ALLOCATE(wanted, count, error);
    if (ok)
        memcpy(wanted, settings, count * sizeof *wanted);
    for (size_t round = 0; ok && round < MOST_ROUNDS && miss > CLOSE_ENOUGH; round++) {
        set_targets(spec, settings, 0, crossbar);
        ok = crossbar_reduce(crossbar, crossbar->targets, error);
        miss = correct(spec, crossbar, wanted, signal, settings);
        const double largest = fmax(1, largest_of(count, settings));
        for (size_t k = 0; k < count; k++)
            settings[k] /= largest;
        signal /= largest;
    }
    for (size_t i = 0; i < crossbar->n; i++)
        crossbar->designed_loads[i] = crossbar_load(crossbar, i);
    crossbar->siemens_per_weight *= signal;
    free(wanted);
    return ok;
}

bool crossbar_program(const CrossbarSpec *spec, const Weights *weights, Crossbar *crossbar, Error *error) {
    const size_t n = crossbar->n;
    const bool compensates = spec->compensates && spec->wire_ohms > 0;
    double *settings;
    if (!ALLOCATE(settings, n * n, error))
        return false;
    for (size_t i = 0; i < n; i++) {
        const WeightRow row = weights_row(weights, i);
        for (size_t k = 0; k < row.count; k++)
            settings[i * n + weight_column(row, k)] = row.values[k];
    }
    const double largest = weights->nonzeros ? largest_of(n * n, settings) : 1;
    for (size_t k = 0; k < n * n; k++)
        settings[k] /= largest;
    crossbar->siemens_per_weight = (spec->on_siemens - spec->off_siemens) / largest;
    const bool ok = !compensates || compensate(spec, crossbar, settings, error);
    set_targets(spec, settings, spec->levels, crossbar);
    for (size_t k = 0; !compensates && k < PLANES * n * n; k++)
        crossbar->designed_loads[k / n % n] += crossbar->targets[k];
    free(settings);
    return ok;
}
