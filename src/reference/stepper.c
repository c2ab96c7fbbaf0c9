#include "reference/stepper.h"

#include "base/bounds.h"
#include "base/linalg.h"
#include "base/memory.h"
#include "reference/nudges.h"

#include <math.h>
#include <string.h>

/* A step is crossed ORDER times, in 1, 2, ... ORDER Euler steps. The error of each crossing is a power
 * series in its step, so a weighted sum of them cancels the first ORDER - 1 terms. */
enum { ORDER = 4 };
static const double EXTRAPOLATION[ORDER] = {-1.0 / 6, 4, -27.0 / 2, 32.0 / 3};
static const double ONE_ORDER_LOWER[ORDER] = {0, 2, -9, 8};

/* Every so many steps, an explicit stepper asks whether stability is what keeps them short. It is if a step
 * times the equations' rate comes near the method's limit of 2.8. */
enum { STEPS_BETWEEN_TESTS = 32 };
static const double NEAR_UNSTABLE = 1.5;

/* A neuron is stiff if its rate times the step passes the first, and times the whole run the second. */
static const double STIFF_IN_A_STEP = 0.5, STIFF_IN_A_RUN = 400;

/* About the steps that implicit ones will take, and the weights that could be summed while LAPACK loads. */
static const double IMPLICIT_STEPS = 400, WEIGHTS_WORTH_LAPACK = 3e5;

enum { MOST_TRACK_VALUES = 4000000 };

static const char REMEDY[] =
    "shorten --t-end, or slow down the fastest neurons (small C, large gain or weights)";

static size_t width(const Stepper *stepper) {
    return stepper->copies * stepper->network->n;
}

/* Rates of `count` blocks, each at its own time. */
static void evaluate(Stepper *stepper, size_t count, const double *times, const double *u, double *rates) {
    for (size_t k = 0; k < count * stepper->copies; k++)
        stepper->times[k] = times[k / stepper->copies];
    network_rates(stepper->network, count * stepper->copies, stepper->times, u, stepper->outputs, rates);
    stepper->evaluations += count * stepper->copies;
    const size_t block = width(stepper);
    for (size_t k = 0; k < count; k++)
        for (size_t i = stepper->network->n; i < block; i++)
            rates[k * block + i] *= 1 + stepper->speeds[i];
}

static double *take(double **next, size_t count) {
    *next += count;
    return *next - count;
}

bool stepper_init(Stepper *stepper, const Network *network, double tolerance, double nudge, double t_end,
                  Error *error) {
    *stepper = (Stepper){.network = network,
                         .copies = nudge > 0 ? 1 + nudges_count(network->n) : 1,
                         .tolerance = tolerance,
                         .nudge = nudge,
                         .t_end = t_end,
                         .known = 1,
                         .peak_gain = network_peak_gain(network),
                         .first_step = pow(tolerance, 0.25) / network_fastest_rate(network)};
    const size_t block = width(stepper);
    if (!ALLOCATE(stepper->storage,
                  (2 * (STEPPER_KNOTS + 1) + 3 * ORDER + 4) * block + ORDER * stepper->copies, error))
        return false;
    double *next = stepper->storage;
    for (size_t k = 0; k <= STEPPER_KNOTS; k++, next += 2 * block)
        *(k < STEPPER_KNOTS ? &stepper->knots[k] : &stepper->trial) = (Knot){0, next, next + block};
    stepper->states = take(&next, ORDER * block);
    stepper->outputs = take(&next, ORDER * block);
    stepper->rates = take(&next, ORDER * block);
    stepper->slope = take(&next, block);
    stepper->trial_slope = take(&next, block);
    stepper->speeds = take(&next, block);
    stepper->change = take(&next, block);
    stepper->times = next;

    Knot *first = &stepper->knots[0];
    memcpy(first->u, network->start, network->n * sizeof *first->u);
    if (nudge > 0)
        nudges_apply(network, nudge, first->u, stepper->speeds);
    evaluate(stepper, 1, &first->time, first->u, stepper->slope);
    memcpy(first->rate, stepper->slope, block * sizeof *first->rate);
    stepper->step = stepper->first_step;
    return true;
}

void stepper_free(Stepper *stepper) {
    stiff_free(&stepper->stiff);
    free(stepper->storage);
    *stepper = (Stepper){0};
}

/* Leaves each crossing's end in its block of `states`. The rates of their last substeps, extrapolated alike,
 * go to the trial knot. The crossings advance together, so that one pass over the weights serves all of them.
 */
VECTORISED static void cross(Stepper *stepper, double step) {
    const size_t block = width(stepper);
    const Knot *from = &stepper->knots[0];
    double *change = stepper->change;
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
                         *rate = stage ? stepper->rates + k * block : stepper->slope;
            const double substep = step / (double)(k + 1);
            for (size_t i = 0; i < block; i++)
                change[i] = substep * rate[i];
            for (size_t copy = 0; stepper->stiff.count && copy < stepper->copies; copy++)
                stiff_correct(&stepper->stiff, k, substep, change + copy * stepper->network->n);
            for (size_t i = 0; i < block; i++)
                u[i] = before[i] + change[i];
            for (size_t i = 0; stepper->stiff.count && k == stage && i < block; i++)
                stepper->trial.rate[i] =
                    (k ? stepper->trial.rate[i] : 0) + EXTRAPOLATION[k] * change[i] / substep;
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
 * time at which it may later switch, so the allowance grows only slowly with |u|. The nudged copies'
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
    for (size_t first = n; first < width(stepper); first += n) {
#pragma omp simd reduction(max : distance, distance_error)
        for (size_t i = 0; i < n; i++) {
            const double gap = fabs(u[first + i] - u[i]) + 1e-12 * fabs(u[i]),
                         gap_error = fabs(errors[first + i] - errors[i]);
            distance = gap > distance ? gap : distance;
            distance_error = gap_error > distance_error ? gap_error : distance_error;
        }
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
    return relative_error(stepper, stepper->rates) /
           (transfer_has_corners(&stepper->network->transfer) ? 1 : 5);
}

/* A stiff neuron's f(u) is mostly the error of u, magnified. It keeps the rate that the crossings gave. */
static void set_trial_rates(Stepper *stepper) {
    const Stiff *stiff = &stepper->stiff;
    const size_t n = stepper->network->n;
    double *rates = stepper->trial.rate;
    memcpy(stepper->change, stepper->trial_slope, width(stepper) * sizeof *rates);
    for (size_t first = 0; first < width(stepper); first += n)
        for (size_t k = 0; k < stiff->count; k++)
            stepper->change[first + stiff->members[k]] = rates[first + stiff->members[k]];
    stepper->trial.rate = stepper->change, stepper->change = rates;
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
    evaluate(stepper, 1, &until, stepper->trial.u, stepper->trial_slope);
    set_trial_rates(stepper);
    return fmax(error, interpolation_error(stepper));
}

/* The trial and the last crossing end at one time, and what differs between them is mostly in the fastest
 * direction. So their rates differ by about that direction's own rate times their distance. */
static bool is_held_by_stability(Stepper *stepper, double step) {
    const double *other = stepper->states + (ORDER - 1) * width(stepper);
    double apart = 0, rates_apart = 0;
    evaluate(stepper, 1, &stepper->trial.time, other, stepper->rates);
    for (size_t i = 0; i < width(stepper); i++) {
        apart += pow(other[i] - stepper->trial.u[i], 2);
        rates_apart += pow(stepper->rates[i] - stepper->trial_slope[i], 2);
    }
    return step * sqrt(rates_apart) > NEAR_UNSTABLE * sqrt(apart);
}

/* Turns implicit, for good, if that is cheaper for the rest of the run. */
static bool consider_implicit(Stepper *stepper, double step, Error *error) {
    const Network *network = stepper->network;
    const double steps_left = (stepper->t_end - stepper->trial.time) / step,
                 of_loading = WEIGHTS_WORTH_LAPACK / (double)(network->weights->nonzeros + 30 * network->n);
    if (stepper->is_implicit || ++stepper->accepted % STEPS_BETWEEN_TESTS ||
        steps_left < IMPLICIT_STEPS + of_loading || !is_held_by_stability(stepper, step))
        return true;
    if (!stiff_choose(&stepper->stiff, network, stepper->trial.time, stepper->trial.u,
                      STIFF_IN_A_RUN / stepper->t_end, error))
        return false;
    stepper->is_implicit = steps_left > IMPLICIT_STEPS * stiff_cost(&stepper->stiff) + of_loading;
    stepper->stiff.count = 0;
    return true;
}

static bool prepare_implicit(Stepper *stepper, double step, Error *error) {
    const Knot *from = &stepper->knots[0];
    if (!stepper->is_implicit)
        return true;
    if (!stiff_choose(&stepper->stiff, stepper->network, from->time, from->u,
                      fmax(STIFF_IN_A_STEP / step, STIFF_IN_A_RUN / stepper->t_end), error))
        return false;
    stiff_follow_time(&stepper->stiff, from->time, step / 100, from->u, stepper->slope);
    return stiff_factor(&stepper->stiff, step, ORDER, error);
}

/* No polynomial reaches across a corner. A stiff neuron's rate jumps there, so the steps begin anew. */
static void turn_corner(Stepper *stepper) {
    stepper->known = 1;
    if (stepper->stiff.count)
        stepper->step = fmin(stepper->step, fmax(stepper->first_step, stepper->tolerance * stepper->step));
}

static bool record(Track *track, size_t n, const Knot *knot, Error *error) {
    const size_t used = track->count * (1 + 2 * n);
    if (used + 1 + 2 * n > MOST_TRACK_VALUES)
        track->is_too_long = true, track->count = 0;
    if (track->is_too_long)
        return true;
    if (!RESERVE(track->data, track->capacity, used + 1 + 2 * n, error))
        return false;
    track->data[used] = knot->time;
    memcpy(track->data + used + 1, knot->u, n * sizeof *knot->u);
    memcpy(track->data + used + 1 + n, knot->rate, n * sizeof *knot->u);
    track->count++;
    return true;
}

static bool replay(Stepper *stepper) {
    const size_t n = stepper->network->n;
    if (!stepper->replaying || stepper->steps >= stepper->replaying->count)
        return false;
    const double *data = stepper->replaying->data + stepper->steps++ * (1 + 2 * n);
    stepper->trial.time = data[0];
    memcpy(stepper->trial.u, data + 1, n * sizeof *data);
    memcpy(stepper->trial.rate, data + 1 + n, n * sizeof *data);
    return true;
}

/* Fills `trial` with the next knot. */
static bool take_step(Stepper *stepper, Error *error) {
    const double now = stepper_time(stepper),
                 stop = fmin(stepper->t_end, network_next_break(stepper->network, now)), left = stop - now;
    for (bool retry = false;; retry = true) {
        const double step = left > 2 * stepper->step ? stepper->step : left > stepper->step ? left / 2 : left;
        if (++stepper->steps > MAX_CONTROLLED_STEPS || now + step <= now)
            return FAIL(error, "the equations need more than %d steps, and reach only t = %.6g; %s",
                        MAX_CONTROLLED_STEPS, now, REMEDY);
        if (!deadline_holds(stepper->deadline, now, REMEDY, error) || !prepare_implicit(stepper, step, error))
            return false;
        const double relative = attempt(stepper, step == left ? stop : now + step);
        stepper->step = step * fmin(retry ? 1 : 3, fmax(0.2, 0.7 / sqrt(sqrt(relative + 1e-30))));
        if (relative <= 1)
            break;
    }
    if (!consider_implicit(stepper, stepper->trial.time - now, error))
        return false;
    double *const slope = stepper->slope;
    stepper->slope = stepper->trial_slope, stepper->trial_slope = slope;
    return true;
}

bool stepper_advance(Stepper *stepper, Error *error) {
    if (stepper->known > 1 &&
        network_next_break(stepper->network, stepper->knots[1].time) <= stepper_time(stepper))
        turn_corner(stepper);
    if ((!replay(stepper) && !take_step(stepper, error)) ||
        (stepper->recording && !record(stepper->recording, stepper->network->n, &stepper->trial, error)))
        return false;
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
