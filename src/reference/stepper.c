#include "reference/stepper.h"

#include "base/bounds.h"
#include "base/linalg.h"
#include "base/memory.h"
#include "base/random.h"

#include <math.h>
#include <string.h>

/* A step is crossed ORDER times, in 1, 2, ... ORDER Euler steps. The error of each crossing is a power
 * series in its step, so a weighted sum of them cancels the first ORDER - 1 terms. */
enum { ORDER = 4 };
static const double EXTRAPOLATION[ORDER] = {-1.0 / 6, 4, -27.0 / 2, 32.0 / 3};
static const double ONE_ORDER_LOWER[ORDER] = {0, 2, -9, 8};

static const char REMEDY[] = "shorten --t-end, or narrow the spread between the slowest R C and the fastest "
                             "neuron (small C, large gain or weights)";

static size_t width(const Stepper *stepper) {
    return stepper->copies * stepper->network->n;
}

/* Rates of `count` blocks, each at its own time. */
static void evaluate(Stepper *stepper, size_t count, const double *times, const double *u, double *rates) {
    double each[2 * ORDER];
    for (size_t k = 0; k < count * stepper->copies; k++)
        each[k] = times[k / stepper->copies];
    network_rates(stepper->network, count * stepper->copies, each, u, stepper->outputs, rates);
    stepper->evaluations += count * stepper->copies;
    const size_t n = stepper->network->n;
    for (size_t k = 0; stepper->copies == 2 && k < count; k++)
        for (size_t i = 0; i < n; i++)
            rates[(2 * k + 1) * n + i] *= 1 + stepper->nudges[i];
}

/* Sizes vary so that the nudge is not orthogonal to a ridge's unstable direction by symmetry. */
static void nudge_copy(Stepper *stepper, double *u) {
    const size_t n = stepper->network->n;
    Random random = random_stream(1, STREAM_NUDGE, 0);
    for (size_t i = 0; i < n; i++) {
        const double size = i == 0 ? 1 : random_uniform(&random, 0.2, 0.5);
        u[n + i] = u[i] + (random_below(&random, 2) ? size : -size) * stepper->nudge /
                              stepper->network->transfer.gain;
        stepper->nudges[i] = random_uniform(&random, -0.2, 0.2) * stepper->nudge;
    }
}

bool stepper_init(Stepper *stepper, const Network *network, double tolerance, double nudge, double t_end,
                  Error *error) {
    *stepper = (Stepper){.network = network,
                         .copies = nudge > 0 ? 2 : 1,
                         .tolerance = tolerance,
                         .nudge = nudge,
                         .t_end = t_end,
                         .known = 1,
                         .peak_gain = network_peak_gain(network)};
    const size_t block = width(stepper);
    if (!ALLOCATE(stepper->storage, (2 * (STEPPER_KNOTS + 1) + 3 * ORDER + 1) * block, error))
        return false;
    double *next = stepper->storage;
    for (size_t k = 0; k <= STEPPER_KNOTS; k++, next += 2 * block)
        *(k < STEPPER_KNOTS ? &stepper->knots[k] : &stepper->trial) = (Knot){0, next, next + block};
    stepper->states = next;
    stepper->outputs = next + ORDER * block;
    stepper->rates = stepper->outputs + ORDER * block;
    stepper->nudges = stepper->rates + ORDER * block;

    Knot *first = &stepper->knots[0];
    memcpy(first->u, network->start, network->n * sizeof *first->u);
    if (nudge > 0)
        nudge_copy(stepper, first->u);
    evaluate(stepper, 1, &first->time, first->u, first->rate);
    stepper->step = pow(tolerance, 0.25) / network_fastest_rate(network);
    return true;
}

void stepper_free(Stepper *stepper) {
    free(stepper->storage);
    *stepper = (Stepper){0};
}

/* Leaves each crossing's end in its block of `states`. The crossings advance together, so that one pass
 * over the weights serves all of them. */
VECTORISED static void cross(Stepper *stepper, double step) {
    const size_t block = width(stepper);
    const Knot *from = &stepper->knots[0];
    for (size_t stage = 0; stage < ORDER; stage++) {
        double times[ORDER];
        for (size_t k = stage; k < ORDER; k++)
            times[k] = from->time + step * (double)stage / (double)(k + 1);
        if (stage)
            evaluate(stepper, ORDER - stage, times + stage, stepper->states + stage * block,
                     stepper->rates + stage * block);
        for (size_t k = stage; k < ORDER; k++) {
            double *u = stepper->states + k * block;
            const double *before = stage ? u : from->u,
                         *rate = stage ? stepper->rates + k * block : from->rate;
            const double substep = step / (double)(k + 1);
            for (size_t i = 0; i < block; i++)
                u[i] = before[i] + substep * rate[i];
        }
    }
}

/* Hermite's weights for the values and the rates of `count` knots. */
static void hermite_weights(size_t count, const Knot *knots, double time, double *of_value, double *of_rate) {
    for (size_t k = 0; k < count; k++) {
        double lagrange = 1, slope = 0;
        for (size_t other = 0; other < count; other++) {
            if (other != k) {
                lagrange *= (time - knots[other].time) / (knots[k].time - knots[other].time);
                slope += 1 / (knots[k].time - knots[other].time);
            }
        }
        of_rate[k] = (time - knots[k].time) * lagrange * lagrange;
        of_value[k] = lagrange * lagrange - 2 * slope * of_rate[k];
    }
}

VECTORISED static void combine(size_t count, const Knot *knots, const double *of_value, const double *of_rate,
                               size_t length, double *out) {
    memset(out, 0, length * sizeof *out);
    for (size_t k = 0; k < count; k++)
        for (size_t i = 0; i < length; i++)
            out[i] += of_value[k] * knots[k].u[i] + of_rate[k] * knots[k].rate[i];
}

/* The size of an error in u against what a step may commit. A saturated neuron's error still shifts the
 * time at which it may later switch, so the allowance grows only slowly with |u|. The nudged copy's
 * distance is followed to a few percent, however small it is. */
VECTORISED static double relative_error(const Stepper *stepper, const double *errors) {
    const size_t n = stepper->network->n;
    const double *u = stepper->trial.u, knee = 1 / stepper->peak_gain;
    double worst = 0, distance = stepper->nudge * knee, distance_error = 0;
    double total = 0; /* only to catch a NaN */
#pragma omp simd reduction(max : worst) reduction(+ : total)
    for (size_t i = 0; i < n; i++) {
        const double size = fabs(errors[i]) / (knee + 0.25 * fabs(u[i]));
        worst = size > worst ? size : worst;
        total += size;
    }
    for (size_t i = 0; stepper->copies == 2 && i < n; i++) {
        const double gap = fabs(u[n + i] - u[i]) + 1e-12 * fabs(u[i]),
                     gap_error = fabs(errors[n + i] - errors[i]);
        distance = gap > distance ? gap : distance;
        distance_error = gap_error > distance_error ? gap_error : distance_error;
    }
    if (isnan(total))
        return INFINITY;
    return fmax(worst / stepper->tolerance, distance_error > 0 ? distance_error / (0.03 * distance) : 0);
}

/* No crossing looks at the last quarter of the step, where a sharp transfer may turn. The rate at the
 * step's end does: this compares the cubic and the quintic interpolant in mid-step. */
static double interpolation_error(Stepper *stepper) {
    if (stepper->known < 2)
        return 0;
    const Knot knots[] = {stepper->trial, stepper->knots[0], stepper->knots[1]};
    const double middle = (knots[0].time + knots[1].time) / 2;
    double of_value[3], of_rate[3], cubic_value[3] = {0}, cubic_rate[3] = {0};
    hermite_weights(3, knots, middle, of_value, of_rate);
    hermite_weights(2, knots, middle, cubic_value, cubic_rate);
    for (size_t k = 0; k < 3; k++) {
        of_value[k] -= cubic_value[k];
        of_rate[k] -= cubic_rate[k];
    }
    combine(3, knots, of_value, of_rate, width(stepper), stepper->rates);
    /* This is the cubic's error; the quintic, which is used, does better where g is smooth. */
    return relative_error(stepper, stepper->rates) / (stepper->network->transfer.shape == SHAPE_CLIP ? 1 : 5);
}

/* Fills `trial` and returns its relative error. */
VECTORISED static double attempt(Stepper *stepper, double until) {
    const size_t block = width(stepper);
    const Knot *from = &stepper->knots[0];
    cross(stepper, until - from->time);
#pragma omp simd
    for (size_t i = 0; i < block; i++) {
        double change = 0, difference = 0;
        for (size_t k = 0; k < ORDER; k++) {
            const double crossing = stepper->states[k * block + i] - from->u[i];
            change += EXTRAPOLATION[k] * crossing;
            difference += (EXTRAPOLATION[k] - ONE_ORDER_LOWER[k]) * crossing;
        }
        stepper->trial.u[i] = from->u[i] + change;
        stepper->rates[i] = difference;
    }
    stepper->trial.time = until;
    const double error = relative_error(stepper, stepper->rates);
    if (error > 1)
        return error;
    evaluate(stepper, 1, &until, stepper->trial.u, stepper->trial.rate);
    return fmax(error, interpolation_error(stepper));
}

bool stepper_advance(Stepper *stepper, Error *error) {
    const double now = stepper_time(stepper),
                 stop = fmin(stepper->t_end, network_next_break(stepper->network, now)), left = stop - now;
    if (stepper->known > 1 && network_next_break(stepper->network, stepper->knots[1].time) <= now)
        stepper->known = 1; /* no polynomial reaches across a corner */
    for (bool retry = false;; retry = true) {
        const double step = left > 2 * stepper->step ? stepper->step : left > stepper->step ? left / 2 : left;
        if (++stepper->steps > MAX_CONTROLLED_STEPS || now + step <= now)
            return FAIL(error, "the equations need more than %d steps, and reach only t = %.6g; %s",
                        MAX_CONTROLLED_STEPS, now, REMEDY);
        if (!deadline_holds(stepper->deadline, now, REMEDY, error))
            return false;
        const double relative = attempt(stepper, step == left ? stop : now + step);
        stepper->step = step * fmin(retry ? 1 : 3, fmax(0.2, 0.7 / sqrt(sqrt(relative + 1e-30))));
        if (relative <= 1)
            break;
    }
    const Knot spare = stepper->knots[STEPPER_KNOTS - 1];
    memmove(stepper->knots + 1, stepper->knots, (STEPPER_KNOTS - 1) * sizeof(Knot));
    stepper->knots[0] = stepper->trial;
    stepper->trial = spare;
    stepper->known += stepper->known < STEPPER_KNOTS;
    return true;
}

void stepper_interpolate(const Stepper *stepper, double time, double *u) {
    double of_value[STEPPER_KNOTS], of_rate[STEPPER_KNOTS];
    hermite_weights(stepper->known, stepper->knots, time, of_value, of_rate);
    combine(stepper->known, stepper->knots, of_value, of_rate, width(stepper), u);
}

bool stepper_outputs(Stepper *stepper, double time, double *outputs, Error *error) {
    time = fmin(time, stepper->t_end);
    while (stepper_time(stepper) < time)
        if (!stepper_advance(stepper, error))
            return false;
    stepper_interpolate(stepper, time, stepper->states);
    network_outputs(stepper->network, time, stepper->states, outputs);
    return true;
}
