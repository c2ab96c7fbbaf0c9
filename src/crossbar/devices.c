#include "crossbar/devices.h"

#include "base/memory.h"
#include "base/random.h"

#include <math.h>

enum { TERMS = 5 };

static const double MICRO = 1e-6, DAY_SECONDS = 86400;

static double polynomial(const double terms[TERMS], double x) {
    double sum = 0;
    for (size_t k = TERMS; k-- > 0;)
        sum = sum * x + terms[k];
    return sum;
}

static double held(double value, double least, double most) {
    return fmin(most, fmax(least, value));
}

static double no_spread(double x, double age_seconds) {
    (void)x, (void)age_seconds;
    return 0;
}

static double pcm_spread(double x, double age_seconds) {
    (void)age_seconds;
    return polynomial((double[TERMS]){0.26348, 1.9650, -1.1731}, x);
}

/* G (t / t0)^-nu, from the first reading on. */
static double pcm_drift(double x, double age_seconds, double normal) {
    static const double FIRST_READING_SECONDS = 20;
    const double logarithm = log(fmax(x, 1e-7));
    const double mean = held(0.0244 - 0.0155 * logarithm, 0.049, 0.1),
                 spread = held(-0.0059 - 0.0125 * logarithm, 0.008, 0.045);
    return pow(fmax(1, age_seconds / FIRST_READING_SECONDS), -fabs(mean + spread * normal));
}

/* It was fitted at three ages. Between those it goes with the logarithm of the age. */
static double rram_spread(double x, double age_seconds) {
    static const struct {
        double seconds, terms[TERMS];
    } fits[] = {{1, {0.348, 16.030, -43.853, 45.393, -16.815}},
                {DAY_SECONDS, {0.701, 22.086, -50.773, 47.095, -16.458}},
                {2 * DAY_SECONDS, {0.782, 20.274, -43.507, 37.062, -11.934}}};
    const size_t k = age_seconds > fits[1].seconds;
    const double share =
        log(fmax(1, age_seconds / fits[k].seconds)) / log(fits[k + 1].seconds / fits[k].seconds);
    return (1 - share) * polynomial(fits[k].terms, x) + share * polynomial(fits[k + 1].terms, x);
}

const Device devices[DEVICE_COUNT] = {
    [DEVICE_NONE] = {"plain", 0, 0, no_spread, NULL},
    [DEVICE_PCM] = {"PCM", 25 * MICRO, INFINITY, pcm_spread, pcm_drift},
    [DEVICE_RRAM] = {"RRAM", 40 * MICRO, 2 * DAY_SECONDS, rram_spread, NULL}};

/* Each cell takes the same four numbers whatever the options, so that a sweep follows one and the same chip.
 */
void devices_draw(const CrossbarSpec *spec, size_t count, const double *targets, double *cells) {
    const Device *device = &devices[spec->device];
    Random random = random_stream(spec->seed, STREAM_CELLS, spec->draw);
    for (size_t k = 0; k < count; k++) {
        const double x = device->most_siemens > 0 ? targets[k] / device->most_siemens : 0;
        const double of_device = random_normal(&random), of_programming = random_normal(&random),
                     of_drift = random_normal(&random), luck = random_uniform(&random, 0, 1);
        const double spread =
            device->spread(x, spec->age_seconds) - (spec->has_device_error ? 0 : device->spread(x, 0));
        const double programmed = fmax(0, targets[k] + MICRO * spread * of_device +
                                              spec->program_error * spec->on_siemens * of_programming);
        cells[k] = luck < spec->stuck_share / 2 ? spec->off_siemens
                   : luck < spec->stuck_share   ? spec->on_siemens
                   : device->drift              ? programmed * device->drift(x, spec->age_seconds, of_drift)
                                                : programmed;
    }
}
