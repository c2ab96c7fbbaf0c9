/* The equations are solved once, at a few model times. For each time unit and each release on a grid, the
 * record is read at the seconds that those would be. */
#include "captures/timing.h"

#include "base/memory.h"
#include "captures/board.h"
#include "reference/stepper.h"

#include <math.h>

enum { TIMES = 24, FEWEST_TIMES = 8, RELEASES = 40, VOLT_CHOICES = 30, BLOCKS = 400 };

/* The steps of the grids of the time unit and of the volts. The fit closes such gaps. */
static const double TAU_STEP = 1.15, VOLTS_STEP = 1.1;

/* An output has left its start when it has moved by this share of the largest movement. */
static const double DEPARTURE = 0.05;

/* What the user gave is replaced only by scales that leave less than this share of its squared error. */
static const double FAR_BETTER = 0.1;

/* A capture's samples in at most BLOCKS means, which are less noisy. */
typedef struct {
    Trace blocks;
    double onset_seconds; /* when the first output has left its start */
    double lead;          /* the release lies at most so long before that, in model units */
    double *tables; /* [VOLT_CHOICES * TIMES * channels] the equations' volts, for each choice of the scale */
} Sketch;

typedef struct {
    const Network *network;
    const Experiment *experiment;
    Sketch *sketches;
    double times[TIMES], weights[TIMES];
    double volts[VOLT_CHOICES]; /* for V = 1; the first is the one that was given */
    double zero_volts;
    double *readings; /* [TIMES * n] */
} Search;

/* Where the samples are not evenly spaced, as a simulator's are not, the blocks follow them. */
static bool average(const Trace *samples, Trace *blocks, Error *error) {
    const size_t size = 1 + samples->rows / BLOCKS;
    if (!trace_init(blocks, samples->n, samples->rows / size, 0, error))
        return false;
    blocks->rows = blocks->planned;
    for (size_t row = 0; row < blocks->rows * size; row++) {
        blocks->times[row / size] += samples->times[row] / (double)size;
        for (size_t k = 0; k < samples->n; k++)
            trace_row(blocks, row / size)[k] += trace_row(samples, row)[k] / (double)size;
    }
    return true;
}

static double find_onset(const Trace *blocks, double noise) {
    double movement = 0;
    size_t row = 1;
    for (size_t k = 1; k < blocks->rows; k++)
        movement = fmax(movement, largest_difference(blocks->n, trace_row(blocks, k), blocks->outputs));
    const double least = fmin(movement / 2, DEPARTURE * movement + 6 * noise);
    while (row + 1 < blocks->rows &&
           largest_difference(blocks->n, trace_row(blocks, row), blocks->outputs) < least)
        row++;
    return blocks->times[row];
}

static void observe_start(const Search *search, const Trace *blocks, double volts_per_unit, double *start) {
    for (size_t i = 0; i < blocks->n; i++)
        search->readings[i] = (blocks->outputs[i] - search->zero_volts) / volts_per_unit;
    start_from_outputs(search->network, search->readings, start);
}

static bool solve(const Search *search, const Capture *capture, double *outputs, Error *error) {
    const Network network = network_starting_at(search->network, capture->start);
    Stepper stepper;
    bool ok = stepper_init(&stepper, &network, 1e-3, 0, search->times[TIMES - 1], error);
    for (size_t k = 0; ok && k < TIMES; k++)
        ok = stepper_outputs(&stepper, fmax(0, search->times[k]), outputs + k * network.n, error);
    stepper_free(&stepper);
    return ok;
}

static bool tabulate(const Search *search, const Capture *capture, Sketch *sketch, Error *error) {
    const size_t n = search->network->n;
    if (!ALLOCATE(sketch->tables, (size_t)VOLT_CHOICES * TIMES * sketch->blocks.n, error))
        return false;
    double *entry = sketch->tables;
    for (size_t choice = 0; choice < VOLT_CHOICES; choice++) {
        if (capture->start_is_observed)
            observe_start(search, &sketch->blocks, search->volts[choice], capture->start);
        if ((!choice || capture->start_is_observed) && !solve(search, capture, search->readings, error))
            return false;
        for (size_t k = 0; k < TIMES * n; k++)
            if (capture->recording.channels[k % n])
                *entry++ = search->zero_volts + search->volts[choice] * search->readings[k];
    }
    return true;
}

/* Fills the readings, with NaN outside the record. Returns how many times lie within it. */
static size_t read_at(const Search *search, const Trace *blocks, double release, double tau) {
    size_t row = 1, within = 0;
    for (size_t k = 0; k < TIMES; k++) {
        const double seconds = release + tau * search->times[k];
        while (row + 1 < blocks->rows && blocks->times[row] < seconds)
            row++;
        const double share =
            (seconds - blocks->times[row - 1]) / (blocks->times[row] - blocks->times[row - 1]);
        const double *before = trace_row(blocks, row - 1), *after = trace_row(blocks, row);
        within += share >= 0 && share <= 1;
        for (size_t channel = 0; channel < blocks->n; channel++)
            search->readings[k * blocks->n + channel] =
                share >= 0 && share <= 1 ? before[channel] + share * (after[channel] - before[channel]) : NAN;
    }
    return within;
}

/* A board parts from the equations as time goes on, so later times count less. A time outside the record
 * counts as a miss of a tenth of the signal, or the best match would be the one with the fewest. */
static double weighted_square(const Search *search, const Sketch *sketch, size_t choice, size_t within) {
    const size_t channels = sketch->blocks.n;
    const double *table = sketch->tables + choice * TIMES * channels, outside = search->volts[1] / 10;
    double sum = 0;
    for (size_t k = 0; k < TIMES * channels; k++) {
        const double miss = isnan(search->readings[k]) ? outside : search->readings[k] - table[k];
        sum += search->weights[k / channels] * miss * miss;
    }
    return within < FEWEST_TIMES ? INFINITY : sum;
}

typedef struct {
    double error, release;
} Match;

/* The best release for each choice of the volts: `given`, unless it is NaN. The grid is finest at the onset.
 */
static void match_capture(const Search *search, const Sketch *sketch, double tau, double given, Match *best) {
    for (size_t choice = 0; choice < VOLT_CHOICES; choice++)
        best[choice] = (Match){INFINITY, isnan(given) ? sketch->onset_seconds : given};
    for (int k = 0; k < (isnan(given) ? RELEASES : 1); k++) {
        const double release =
            isnan(given) ? sketch->onset_seconds - tau * sketch->lead * pow((double)k / RELEASES, 2) : given;
        const size_t within = read_at(search, &sketch->blocks, release, tau);
        for (size_t choice = 0; choice < VOLT_CHOICES; choice++) {
            const double error = weighted_square(search, sketch, choice, within);
            best[choice] = error < best[choice].error ? (Match){error, release} : best[choice];
        }
    }
}

typedef struct {
    double error, tau;
    size_t choice;
} Guess;

/* Which of the three are searched for. */
typedef struct {
    bool releases, tau, volts;
} Freedom;

static void try_tau(const Search *search, Freedom freedom, double tau, const double *releases, Guess *best) {
    double errors[VOLT_CHOICES] = {0};
    Match matches[VOLT_CHOICES];
    for (size_t k = 0; k < search->experiment->count; k++) {
        match_capture(search, &search->sketches[k], tau, freedom.releases ? NAN : releases[k], matches);
        for (size_t choice = 0; choice < VOLT_CHOICES; choice++)
            errors[choice] += matches[choice].error;
    }
    for (size_t choice = 0; choice < (freedom.volts ? VOLT_CHOICES : 1); choice++)
        if (errors[choice] < best->error)
            *best = (Guess){errors[choice], tau, choice};
}

/* The horizon may be from a hundredth of the first record to five times its length. */
static Guess search_grid(const Search *search, Freedom freedom, double tau, const double *releases) {
    const Trace *first = &search->sketches[0].blocks;
    const double longest = 5 * (first->times[first->rows - 1] - first->times[0]) / search->times[TIMES - 1];
    Guess best = {INFINITY, tau, 0};
    try_tau(search, freedom, tau, releases, &best);
    for (int k = 0; freedom.tau && pow(TAU_STEP, k) < 500; k++)
        try_tau(search, freedom, longest / pow(TAU_STEP, k), releases, &best);
    return best;
}

/* A record that begins with the start held has its release just before the onset: no earlier than the
 * equations take to make much of their movement. So a capture that is unlike them is not matched anywhere. */
static double find_lead(const Search *search, const Sketch *sketch) {
    static const double MUCH = 0.3, LEAST_HELD = 0.02;
    const Trace *blocks = &sketch->blocks;
    const double *table = sketch->tables;
    double movement = 0;
    size_t k = 2;
    if (sketch->onset_seconds - blocks->times[0] <
        LEAST_HELD * (blocks->times[blocks->rows - 1] - blocks->times[0]))
        return search->times[TIMES - 1];
    for (size_t later = 1; later < TIMES; later++)
        movement = fmax(movement, largest_difference(blocks->n, table + later * blocks->n, table));
    while (k + 1 < TIMES && largest_difference(blocks->n, table + k * blocks->n, table) < MUCH * movement)
        k++;
    return search->times[k];
}

/* One lies before the release, and most in the first response. Where inputs follow, the last third reach to
 * those. */
static void choose_times(Search *search) {
    const double response = board_response_time(search->network), horizon = board_horizon(search->network);
    const double early = horizon > response ? 2.0 * TIMES / 3 : TIMES - 1;
    for (size_t k = 0; k < TIMES; k++) {
        const double place = (double)k, share = k ? pow((fmin(place, early) - 1) / (early - 1), 1.5) : -0.1;
        search->times[k] = share * response +
                           (place > early ? (horizon - response) * (place - early) / (TIMES - 1 - early) : 0);
        search->weights[k] = 1 / (1 + 16 * share * share);
    }
}

static bool prepare(Search *search, const Trace *samples, Error *error) {
    const Experiment *experiment = search->experiment;
    double peak = 1e-12;
    choose_times(search);
    for (size_t k = 0; k < experiment->count; k++) {
        Trace *blocks = &search->sketches[k].blocks;
        if (!average(&samples[k], blocks, error))
            return false;
        search->sketches[k].onset_seconds = find_onset(
            blocks, samples_noise(&samples[k]) * sqrt((double)blocks->rows / (double)samples[k].rows));
        for (size_t place = 0; place < blocks->rows * blocks->n; place++)
            peak = fmax(peak, fabs(blocks->outputs[place] - search->zero_volts));
    }
    for (size_t choice = 1; choice < VOLT_CHOICES; choice++)
        search->volts[choice] = copysign(peak, search->volts[0]) * pow(VOLTS_STEP, (double)choice - 1);
    for (size_t k = 0; k < experiment->count; k++) {
        if (!tabulate(search, &experiment->captures[k], &search->sketches[k], error))
            return false;
        search->sketches[k].lead = find_lead(search, &search->sketches[k]);
    }
    return true;
}

static void choose(const Search *search, const Options *options, Scales *scales, double *releases) {
    Freedom freedom = {option_is_auto(options, OPT_t_zero), option_is_auto(options, OPT_tau),
                       option_is_auto(options, OPT_volts_per_unit)};
    Guess best = search_grid(search, freedom, scales->seconds_per_unit, releases);
    const Guess free_of_all =
        search_grid(search, (Freedom){true, true, true}, scales->seconds_per_unit, releases);
    if (free_of_all.error < FAR_BETTER * best.error)
        best = free_of_all, freedom.releases = true;
    scales->seconds_per_unit = best.tau, scales->volts_per_unit = search->volts[best.choice];
    for (size_t k = 0; k < search->experiment->count; k++) {
        const Capture *capture = &search->experiment->captures[k];
        Match matches[VOLT_CHOICES];
        match_capture(search, &search->sketches[k], best.tau, freedom.releases ? NAN : releases[k], matches);
        releases[k] = matches[best.choice].release;
        if (capture->start_is_observed)
            observe_start(search, &search->sketches[k].blocks, scales->volts_per_unit, capture->start);
    }
}

bool timing_guess(const Network *network, const Options *options, Experiment *experiment,
                  const Trace *samples, Scales *scales, double *releases, Error *error) {
    Search search = {network, experiment, .volts = {scales->volts_per_unit},
                     .zero_volts = scales->zero_volts};
    const bool ok = ALLOCATE(search.sketches, experiment->count, error) &&
                    ALLOCATE(search.readings, TIMES * network->n, error) && prepare(&search, samples, error);
    if (ok)
        choose(&search, options, scales, releases);
    for (size_t k = 0; search.sketches && k < experiment->count; k++) {
        trace_free(&search.sketches[k].blocks);
        free(search.sketches[k].tables);
    }
    free(search.sketches);
    free(search.readings);
    return ok;
}
