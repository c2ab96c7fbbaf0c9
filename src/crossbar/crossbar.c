#include "crossbar/crossbar.h"

#include "base/memory.h"
#include "crossbar/cell_file.h"
#include "crossbar/devices.h"

#include <math.h>
#include <string.h>

static size_t count_numbers(size_t n) {
    return (4 * PLANES + 1) * n * n + n;
}

static bool allocate(Crossbar *crossbar, Error *error) {
    const size_t pair = PLANES * crossbar->n * crossbar->n;
    if (!ALLOCATE(crossbar->targets, count_numbers(crossbar->n), error))
        return false;
    crossbar->cells = crossbar->targets + pair;
    crossbar->through = crossbar->cells + pair;
    crossbar->among_drivers = crossbar->through + pair;
    crossbar->among_senses = crossbar->among_drivers + pair;
    crossbar->designed_loads = crossbar->among_senses + pair / PLANES;
    return true;
}

bool crossbar_redraw(const CrossbarSpec *spec, Crossbar *crossbar, Error *error) {
    const size_t count = PLANES * crossbar->n * crossbar->n;
    if (crossbar_is_random(spec))
        devices_draw(spec, count, crossbar->targets, crossbar->cells);
    else
        memcpy(crossbar->cells, crossbar->targets, count * sizeof *crossbar->cells);
    return crossbar_reduce(crossbar, crossbar->cells, error);
}

/* A file that still holds the values to program is no measurement, and the spec forgets it. */
static bool take_measured(CrossbarSpec *spec, Crossbar *crossbar, Error *error) {
    CrossbarSpec without = *spec;
    bool differs = false;
    without.file = NULL;
    if (!cell_file_read(spec->file, crossbar->n, crossbar->cells, error))
        return false;
    for (size_t k = 0; k < PLANES * crossbar->n * crossbar->n; k++)
        differs |= fabs(crossbar->cells[k] - crossbar->targets[k]) > 1e-9 * spec->on_siemens;
    spec->file = differs ? spec->file : NULL;
    return !differs || !crossbar_is_random(&without) ||
           FAIL(error,
                "%s: these measured cells have their errors already; leave out --program-error, --stuck and "
                "--device, or remove the file",
                spec->file);
}

void crossbar_scale(Crossbar *crossbar, double factor) {
    for (size_t k = 0; k < count_numbers(crossbar->n); k++)
        crossbar->targets[k] *= factor;
    crossbar->siemens_per_weight *= factor;
    crossbar->wire_ohms /= factor;
}

bool crossbar_build(CrossbarSpec *spec, const Weights *weights, Crossbar *crossbar, Error *error) {
    const size_t n = weights->n;
    *crossbar = (Crossbar){n, spec->wire_ohms, .tile = spec->tile && spec->tile < n ? spec->tile : n};
    if (n > MOST_CROSSBAR_NEURONS)
        return FAIL(error, "--array: a crossbar may have %d neurons, and this network has %zu",
                    MOST_CROSSBAR_NEURONS, n);
    return allocate(crossbar, error) && crossbar_program(spec, weights, crossbar, error) &&
           (!spec->file || take_measured(spec, crossbar, error)) &&
           (spec->file ? crossbar_reduce(crossbar, crossbar->cells, error)
                       : crossbar_redraw(spec, crossbar, error));
}

bool crossbar_copy(Crossbar *copy, const Crossbar *crossbar, Error *error) {
    *copy = *crossbar;
    if (crossbar->n && allocate(copy, error))
        memcpy(copy->targets, crossbar->targets, count_numbers(crossbar->n) * sizeof *copy->targets);
    return !crossbar->n || copy->targets;
}

void crossbar_free(Crossbar *crossbar) {
    free(crossbar->targets);
    *crossbar = (Crossbar){0};
}

static void even_out(size_t n, double *values) {
    static const double ROUNDING = 1e-10;
    double largest = 0, mismatch = 0;
    for (size_t k = 0; k < n * n; k++) {
        largest = fmax(largest, fabs(values[k]));
        mismatch = fmax(mismatch, fabs(values[k] - values[k % n * n + k / n]));
    }
    for (size_t i = 0; mismatch <= ROUNDING * largest && i < n; i++)
        for (size_t j = 0; j < i; j++)
            values[j * n + i] = values[i * n + j];
}

bool crossbar_weights(const Crossbar *crossbar, double unit, Weights *weights, Error *error) {
    const size_t n = crossbar->n;
    double *values;
    *weights = (Weights){0};
    if (!ALLOCATE(values, n * n, error))
        return false;
    for (size_t k = 0; k < n * n; k++)
        values[k] = (crossbar->through[k] - crossbar->through[n * n + k]) / unit;
    even_out(n, values);
    return weights_from_dense(weights, n, values, error);
}
