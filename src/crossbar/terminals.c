/* A crossbar as its drivers and its summing nodes see it. */
#include "base/linalg.h"
#include "base/memory.h"
#include "crossbar/crossbar.h"
#include "crossbar/tile.h"

#include <string.h>

/* Adds a block of the tile's matrix, whose rows are `stride` apart, to one of the crossbar's. */
static void add_block(size_t rows, size_t columns, const double *from, size_t stride, double *to, size_t n) {
    for (size_t row = 0; row < rows; row++)
        for (size_t column = 0; column < columns; column++)
            to[row * n + column] += from[row * stride + column];
}

static bool reduce_tile(Crossbar *crossbar, const double *cells, size_t plane, size_t i, size_t j,
                        Error *error) {
    const size_t n = crossbar->n, first = plane * n * n, tile = crossbar->tile;
    const size_t bits = n - i < tile ? n - i : tile, words = n - j < tile ? n - j : tile,
                 count = words + bits;
    double *siemens = tile_reduce(
        &(Tile){{words, bits}, {crossbar->wire_ohms, crossbar->wire_ohms}, cells + first + i * n + j, n},
        error);
    if (!siemens)
        return false;
    add_block(words, words, siemens, count, crossbar->among_drivers + first + j * n + j, n);
    add_block(bits, words, siemens + words * count, count, crossbar->through + first + i * n + j, n);
    add_block(bits, bits, siemens + words * count + words, count, crossbar->among_senses + i * n + i, n);
    free(siemens);
    return true;
}

bool crossbar_reduce(Crossbar *crossbar, const double *cells, Error *error) {
    const size_t n = crossbar->n, bytes = n * n * sizeof *cells;
    if (crossbar->wire_ohms == 0) {
        memcpy(crossbar->through, cells, PLANES * bytes);
        return true;
    }
    memset(crossbar->through, 0, PLANES * bytes);
    memset(crossbar->among_drivers, 0, PLANES * bytes);
    memset(crossbar->among_senses, 0, bytes);
    for (size_t plane = 0; plane < PLANES; plane++)
        for (size_t i = 0; i < n; i += crossbar->tile)
            for (size_t j = 0; j < n; j += crossbar->tile)
                if (!reduce_tile(crossbar, cells, plane, i, j, error))
                    return false;
    return true;
}

double crossbar_load(const Crossbar *crossbar, size_t i) {
    const size_t n = crossbar->n;
    double siemens = 0;
    for (size_t k = i * n; k < (i + 1) * n; k++)
        siemens += crossbar->through[k] + crossbar->through[n * n + k] + crossbar->among_senses[k];
    return siemens;
}

void crossbar_currents(const Crossbar *crossbar, Terminals volts, Terminals currents) {
    const size_t n = crossbar->n;
    linalg_multiply(n, crossbar->among_senses, false, 1, volts.senses, currents.senses);
    for (size_t plane = 0; plane < PLANES; plane++) {
        double *into_drivers = currents.drivers[plane];
        linalg_multiply(n, crossbar->among_drivers + plane * n * n, false, 1, volts.drivers[plane],
                        into_drivers);
        for (size_t i = 0; i < n; i++) {
            const double *row = crossbar->through + (plane * n + i) * n, sensed = volts.senses[i];
            currents.senses[i] += linalg_dot(n, row, volts.drivers[plane]);
            for (size_t j = 0; j < n; j++)
                into_drivers[j] += row[j] * sensed;
        }
    }
}

/* The sum of G (scale x - volts)^2. */
VECTORISED static double row_watts(size_t count, const double *siemens, const double *x, double scale,
                                   double volts) {
    double watts = 0;
#pragma omp simd reduction(+ : watts)
    for (size_t k = 0; k < count; k++)
        watts += siemens[k] * (scale * x[k] - volts) * (scale * x[k] - volts);
    return watts;
}

double crossbar_watts(const Crossbar *crossbar, const double *outputs, double volts_per_unit,
                      const double *sense_volts) {
    const size_t n = crossbar->n;
    double watts = 0;
    for (size_t i = 0; i < n; i++) {
        const size_t before = crossbar->wire_ohms > 0 ? i : 0; /* each pair of like terminals counts once */
        const double sensed = crossbar->is_passive ? sense_volts[i] : 0;
        for (size_t plane = 0; plane < PLANES; plane++) {
            const size_t row = (plane * n + i) * n;
            const double scale = plane == PLUS_PLANE ? volts_per_unit : -volts_per_unit;
            watts += row_watts(n, crossbar->through + row, outputs, scale, sensed) +
                     row_watts(before, crossbar->among_drivers + row, outputs, scale, scale * outputs[i]);
        }
        if (crossbar->is_passive)
            watts += row_watts(before, crossbar->among_senses + i * n, sense_volts, 1, sensed);
    }
    return watts;
}
