#include "reference/ensemble.h"

#include "base/memory.h"
#include "reference/lanes.h"

/* A step's error is half the step times the change of du/dt. Its RMS over the neurons may be this share of
 * 1/gain + |u|, and this share of the noise's strength, in which it drowns. A step that is too long to be
 * stable soon makes such an error, so this also keeps it stable. */
static const double SHARE_OF_STATE = 1e-3, SHARE_OF_NOISE = 0.15;

static const double LONGEST_STEP = 0.2; /* of the shortest time constant */
static const double STEP_SAFETY = 0.9, MOST_GROWTH = 1.5, MOST_SHRINKING = 0.2;

double ensemble_longest_step(const Network *network) {
    return LONGEST_STEP * network_shortest_time(network);
}

bool ensemble_init(Ensemble *ensemble, const Network *network, double t_end, double dt, Error *error) {
    const size_t n = network->n;
    *ensemble =
        (Ensemble){network, t_end, .first_step = dt > 0 ? dt : LONGEST_STEP / network_fastest_rate(network),
                   dt > 0 ? dt : ensemble_longest_step(network)};
    if (!ALLOCATE(ensemble->weights, network->weights->row_start ? network->weights->row_start[n] + 1 : n * n,
                  error) ||
        !ALLOCATE(ensemble->bias, 3 * n, error))
        return false;
    ensemble->rate = ensemble->bias + n, ensemble->noise_factor = ensemble->rate + n;
    float *next = ensemble->weights;
    for (size_t i = 0; i < n; i++) {
        const WeightRow row = weights_row(network->weights, i);
        const double resistance = network->resistance[i],
                     time_constant = resistance * network->capacitance[i];
        double bias = network->bias[i];
        for (size_t k = 0; k < row.count; k++) {
            *next++ = (float)(resistance * row.values[k] * transfer_swing(&network->transfer));
            bias += row.values[k] * transfer_centre(&network->transfer);
        }
        ensemble->bias[i] = (float)(resistance * bias), ensemble->rate[i] = (float)(1 / time_constant);
        ensemble->noise_factor[i] =
            network->noise.count ? (float)noise_factor(&network->noise, time_constant) : 0;
    }
    return true;
}

void ensemble_free(Ensemble *ensemble) {
    free(ensemble->weights);
    free(ensemble->bias);
    *ensemble = (Ensemble){0};
}

/* Where one lane is. */
typedef struct {
    Member *member; /* NULL for an empty lane */
    double time, step, wanted_step;
    size_t drawn; /* noise samples; the last two lie on either side of the time */
} Clock;

typedef struct {
    const Ensemble *ensemble;
    LaneState state;
    Clock clocks[LANES];
    LaneMove move;
} Batch;

static double next_sample_time(const Noise *noise, const Clock *clock) {
    return clock->drawn <= noise->count && noise->count ? noise->spacing * (double)(clock->drawn - 1)
                                                        : INFINITY;
}

static void draw_next(Batch *batch, size_t lane) {
    Clock *clock = &batch->clocks[lane];
    batch->move.is_due[lane] = true;
    batch->move.key[lane] = noise_key(clock->member->seed, clock->drawn);
    batch->move.strength[lane] = (float)noise_strength(&batch->ensemble->network->noise, clock->drawn++);
}

/* Equal steps lead to the next corner of the noise, an input or the ramp. */
static void plan_step(Batch *batch, size_t lane, double change) {
    static const double SAME = 1e-9;
    const Ensemble *ensemble = batch->ensemble;
    const Noise *noise = &ensemble->network->noise;
    Clock *clock = &batch->clocks[lane];
    const double soon = clock->time + SAME * ensemble->longest_step;
    batch->move.step[lane] = 0, batch->move.is_due[lane] = false;
    if (!clock->member || soon >= ensemble->t_end) {
        clock->step = 0;
        return;
    }
    if (clock->step > 0 && ensemble->first_step != ensemble->longest_step) {
        const double error = clock->step / 2 * sqrt(change / (double)ensemble->network->n) / SHARE_OF_STATE;
        clock->wanted_step =
            fmin(fmin(ensemble->longest_step, MOST_GROWTH * clock->wanted_step),
                 fmax(MOST_SHRINKING * clock->wanted_step, STEP_SAFETY * clock->step / sqrt(error)));
    }
    if (next_sample_time(noise, clock) <= soon)
        draw_next(batch, lane);
    const double sample_time = next_sample_time(noise, clock);
    const double way =
        fmin(fmin(sample_time, ensemble->t_end), network_next_break(ensemble->network, soon)) - clock->time;
    clock->step = way / ceil(way / clock->wanted_step * (1 - SAME));
    batch->move.step[lane] = (float)clock->step;
    batch->move.noise_share[lane] =
        isinf(sample_time) ? 1 : (float)(1 - (sample_time - clock->time - clock->step / 2) / noise->spacing);
    clock->member->steps++;
}

static void add_inputs(Batch *batch) {
    const Network *network = batch->ensemble->network;
    for (size_t i = 0; network->inputs && i < network->n; i++)
        for (size_t lane = 0; network->inputs[i].count && lane < LANES; lane++) {
            const Clock *clock = &batch->clocks[lane];
            batch->state.u[i][lane] +=
                (float)(clock->step * waveform_at(&network->inputs[i], clock->time + clock->step / 2) /
                        network->capacitance[i]);
        }
}

/* Returns the time of the lane that is furthest behind, or infinity if all have ended. */
static double take_step(Batch *batch) {
    const Network *network = batch->ensemble->network;
    Lanes gain, floor, change;
    double earliest = INFINITY;
    for (size_t lane = 0; lane < LANES; lane++) {
        const Clock *clock = &batch->clocks[lane];
        gain[lane] = (float)network_transfer_at(network, clock->time).gain;
        floor[lane] = 1 / gain[lane] + (float)(SHARE_OF_NOISE / SHARE_OF_STATE *
                                               noise_strength(&network->noise, clock->drawn));
    }
    lanes_shape(batch->ensemble, gain, &batch->state);
    lanes_slopes(batch->ensemble, floor, &batch->state, change);
    for (size_t lane = 0; lane < LANES; lane++)
        plan_step(batch, lane, change[lane]);
    lanes_advance(batch->ensemble, &batch->move, &batch->state);
    add_inputs(batch);
    for (Clock *clock = batch->clocks; clock < batch->clocks + LANES; clock++) {
        clock->time += clock->step;
        earliest = clock->step > 0 ? fmin(earliest, clock->time) : earliest;
    }
    return earliest;
}

static void load(Batch *batch, size_t count, Member *members) {
    const Network *network = batch->ensemble->network;
    for (size_t lane = 0; lane < count; lane++) {
        batch->clocks[lane] = (Clock){&members[lane], .wanted_step = batch->ensemble->first_step};
        members[lane].steps = 0;
        for (size_t i = 0; i < network->n; i++)
            batch->state.u[i][lane] = (float)members[lane].u[i];
        if (network->noise.count)
            draw_next(batch, lane);
    }
    lanes_advance(batch->ensemble, &batch->move, &batch->state);
}

static bool unload(const Batch *batch, size_t count, Member *members, Error *error) {
    bool is_finite = true;
    for (size_t lane = 0; lane < count; lane++)
        for (size_t i = 0; i < batch->ensemble->network->n; i++)
            is_finite &= isfinite(members[lane].u[i] = batch->state.u[i][lane]) != 0;
    return is_finite ||
           FAIL(error, "the states grew beyond single precision; lower --dt, or rescale the network");
}

bool ensemble_run(const Ensemble *ensemble, size_t count, Member *members, Deadline deadline, Error *error) {
    enum { ARRAYS = 5, STEPS_BETWEEN_LOOKS = 16 };
    const size_t n = ensemble->network->n;
    Lanes *memory;
    if (!ALLOCATE(memory, ARRAYS * n + 1, error))
        return false;
    Lanes *first =
        (Lanes *)((char *)memory + -(uintptr_t)memory % sizeof(Lanes)); /* on a line of the cache */
    Batch batch = {ensemble, .state = {first, first + n, first + 2 * n, first + 3 * n, first + 4 * n}};
    bool ok = true;
    load(&batch, count, members);
    for (size_t steps = 1; ok; steps++) {
        const double time = take_step(&batch);
        if (isinf(time))
            break;
        ok = steps % STEPS_BETWEEN_LOOKS || deadline_holds(deadline, time, "or lower --effort", error);
    }
    ok = ok && unload(&batch, count, members, error);
    free(memory);
    return ok;
}
