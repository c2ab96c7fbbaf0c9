#include "verify/recording.h"

#include "base/memory.h"
#include "reference/stepper.h"

#include <math.h>
#include <string.h>

/* A record is too coarse if the equations move this share of the swing between two samples, or pass this
 * many of their output times; and too short if they have this far still to go at its end. */
static const double LONGEST_STRIDE = 0.3, UNFINISHED = 0.02;
enum { MOST_OUTPUT_TIMES_BETWEEN = 12, FEWEST_SAMPLES = 10 };

/* A record is late if its first sample comes more than this many intervals after the release, and more than
 * this share of the network's fastest time. The share excuses a simulator's tiny first steps. */
static const double LATE_INTERVALS = 2, LATE_SHARE = 1e-3;

/* A wrong time constant marks a decay in proportion to t exp(-t). That is largest at t = 1, when 63% of the
 * movement is past, and then fades. So a late record may miss about this share, and no more. */
static const double MOST_MISSED_SHARE = 2.0 / 3;

/* Where no samples are, the equations are looked at in so many points, each step good to this much of V. */
enum { SURVEY_POINTS = 200 };
static const double STEP_TOLERANCE = 1e-5;

bool recording_init(Recording *recording, const Record *record, size_t n, const Options *options,
                    Error *error) {
    *recording = (Recording){record, n, .run = options->run ? options->run : 1};
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the elements are pointers.
    return ALLOCATE(recording->channels, n, error);
}

void recording_free(Recording *recording) {
    free((void *)recording->channels);
    trace_free(&recording->trace);
}

size_t recording_count_channels(const Recording *recording) {
    size_t count = 0;
    for (size_t i = 0; i < recording->n; i++)
        count += recording->channels[i] != NULL;
    return count;
}

size_t recording_count_files(const Recording *recording) {
    size_t count = 0;
    for (size_t i = 0; i < recording->n; i++) {
        const Channel *channel = recording->channels[i];
        for (size_t other = 0; channel && other < i; other++)
            channel = recording->channels[other] && recording->channels[other]->path == channel->path
                          ? NULL
                          : channel;
        count += channel != NULL;
    }
    return count;
}

const Channel *recording_first_channel(const Recording *recording) {
    size_t i = 0;
    while (!recording->channels[i])
        i++;
    return recording->channels[i];
}

bool recording_samples(const Recording *recording, double from_seconds, Trace *samples, Alignment *alignment,
                       Error *error) {
    const Channel **recorded;
    size_t count = 0;
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the elements are pointers.
    if (!ALLOCATE(recorded, recording->n, error))
        return false;
    for (size_t i = 0; i < recording->n; i++)
        if (recording->channels[i])
            recorded[count++] = recording->channels[i];
    const bool ok = channels_align(recorded, count, from_seconds, recording->record->simulated, samples,
                                   alignment, error);
    free((void *)recorded);
    return ok;
}

/* From fourth differences, which a smooth signal hardly has, over the later part, where it is slow. */
double samples_noise(const Trace *trace) {
    double worst = 0;
    for (size_t i = 0; i < trace->n && trace->rows > 8 * FEWEST_SAMPLES; i++) {
        double squares = 0, count = 0;
        for (size_t row = trace->rows / 2; row + 4 < trace->rows; row++) {
            count++;
            const double *v = trace_row(trace, row) + i;
            squares +=
                pow(v[0] - 4 * v[trace->n] + 6 * v[2 * trace->n] - 4 * v[3 * trace->n] + v[4 * trace->n], 2) /
                70;
        }
        worst = fmax(worst, sqrt(squares / count));
    }
    return worst;
}

/* The largest amplitude at 50 or 60 Hz in the later half, where the outputs are slow. It is 0 unless that
 * half holds enough periods to tell hum from the circuit's own movement. They count as the samples show them:
 * at 20 samples a second, 60 Hz looks like a constant. */
static double find_hum(const Trace *trace, double seconds_per_unit) {
    enum { FEWEST_PERIODS = 5 };
    const size_t first = trace->rows / 2;
    const double span = trace->times[trace->rows - 1] - trace->times[first];
    const double intervals = (double)(trace->rows - 1 - first);
    double largest = 0;
    for (size_t k = 0; k < 2 * trace->n; k++) {
        const double periods_per_unit = (k % 2 ? 60 : 50) * seconds_per_unit,
                     *last = trace_last(trace) + k / 2;
        double in_phase = 0, across = 0, weights = 0;
        const double seen_periods = fabs(remainder(span * periods_per_unit, intervals));
        for (size_t row = first; seen_periods >= FEWEST_PERIODS && row < trace->rows; row++) {
            const double time = trace->times[row] - trace->times[first],
                         window = pow(sin(M_PI * time / span), 2);
            const double value = window * (trace_row(trace, row)[k / 2] - *last),
                         phase = 2 * M_PI * periods_per_unit * time;
            in_phase += value * cos(phase), across += value * sin(phase), weights += window;
        }
        largest = weights > 0 ? fmax(largest, 2 * hypot(in_phase, across) / weights) : largest;
    }
    return largest;
}

/* The means of blocks replace the samples. The first row keeps its time, on the line through the first two
 * means. */
static void average_blocks(Trace *trace, size_t block) {
    const size_t n = trace->n, blocks = trace->rows / block;
    const double first_time = trace->times[0];
    for (size_t k = 0; k < blocks; k++) {
        for (size_t i = 0; i <= n; i++) {
            double sum = 0;
            for (size_t row = k * block; row < (k + 1) * block; row++)
                sum += i < n ? trace_row(trace, row)[i] : trace->times[row];
            *(i < n ? &trace_row(trace, k)[i] : &trace->times[k]) = sum / (double)block;
        }
    }
    memmove(trace->outputs + n, trace->outputs, blocks * n * sizeof(double));
    memmove(trace->times + 1, trace->times, blocks * sizeof(double));
    for (size_t i = 0; i < n; i++)
        trace->outputs[i] -= (trace_row(trace, 2)[i] - trace->outputs[i]) * (trace->times[1] - first_time) /
                             (trace->times[2] - trace->times[1]);
    trace->times[0] = first_time;
    trace->rows = blocks + 1;
}

/* As much as brings the noise down to a fortieth of the tolerance, but never over the network's own speed. */
static void smooth(const Network *network, double tolerance, Recording *recording) {
    Trace *trace = &recording->trace;
    const double noise = samples_noise(trace),
                 interval = (trace->times[trace->rows - 1] - trace->times[0]) / (double)trace->rows;
    const double affordable = fmin(sqrt(tolerance) / network_fastest_rate(network) / interval,
                                   (double)trace->rows / (4 * FEWEST_SAMPLES));
    const size_t block = (size_t)fmax(1, fmin(ceil(pow(40 * noise / tolerance, 2)), affordable));
    if (block > 1)
        average_blocks(trace, block);
    recording->noise = noise / sqrt((double)block);
}

static void to_model_units(Trace *trace, Scales scales, double origin_seconds) {
    for (size_t row = 0; row < trace->rows; row++)
        trace->times[row] = (trace->times[row] - origin_seconds) / scales.seconds_per_unit;
    for (size_t k = 0; k < trace->rows * trace->n; k++)
        trace->outputs[k] = (trace->outputs[k] - scales.zero_volts) / scales.volts_per_unit;
}

/* Gives the trace a column for every neuron. */
static bool fill_unrecorded(const Network *network, Recording *recording, Error *error) {
    const Trace recorded = recording->trace;
    Trace whole = {0};
    Stepper stepper;
    bool ok = stepper_init(&stepper, network, STEP_TOLERANCE, 0, recorded.times[recorded.rows - 1], error) &&
              trace_init(&whole, network->n, recorded.rows, 1, error);
    for (; ok && whole.rows < recorded.rows; whole.rows++) {
        double *outputs = trace_row(&whole, whole.rows);
        whole.times[whole.rows] = recorded.times[whole.rows];
        ok = stepper_outputs(&stepper, whole.times[whole.rows], outputs, error);
        for (size_t i = 0, column = 0; i < network->n; i++)
            outputs[i] = recording->channels[i] ? trace_row(&recorded, whole.rows)[column++] : outputs[i];
    }
    stepper_free(&stepper);
    trace_free(&recording->trace);
    recording->trace = whole;
    return ok;
}

bool recording_prepare(const Network *network, Scales scales, double tolerance, bool start_is_observed,
                       Recording *recording, Error *error) {
    const char *path = recording_first_channel(recording)->path;
    Trace *trace = &recording->trace;
    trace_free(trace);
    if (!recording_samples(recording, recording->release_seconds, trace, &recording->alignment, error))
        return false;
    const double first = trace->times[0] - recording->release_seconds;
    recording->first_seconds = first;
    recording->is_late = first > LATE_INTERVALS * (trace->times[1] - trace->times[0]) &&
                         first > LATE_SHARE * scales.seconds_per_unit / network_fastest_rate(network);
    if (recording->is_late && start_is_observed && (network->inputs || network->ramp.duration > 0))
        return FAIL(
            error,
            "%s: the record starts late, %g s after the release, from which the inputs and the gain are "
            "timed; give the start with --v0 or --u0, or the time of the release with --t-zero",
            path, first);
    to_model_units(trace, scales, start_is_observed ? trace->times[0] : recording->release_seconds);
    if (!isfinite(trace->times[trace->rows - 1]))
        return FAIL(error, "%s: the times are too large for this --tau; check their unit", path);
    if (!recording->record->simulated) {
        smooth(network, tolerance, recording);
        recording->hum = find_hum(trace, scales.seconds_per_unit);
    }
    return trace->n == network->n || fill_unrecorded(network, recording, error);
}

void start_from_outputs(const Network *network, const double *outputs, double *start) {
    const Transfer *transfer = &network->transfer;
    const double centre = transfer_centre(transfer), edge = transfer_swing(transfer) * (1 - 1e-9);
    for (size_t i = 0; i < network->n; i++) {
        const double u = transfer_input(transfer, centre + fmax(-edge, fmin(edge, outputs[i] - centre)));
        start[i] = fabs(outputs[i] - centre) < edge
                       ? u
                       : copysign(fmin(fabs(u), fmax(network_drive(network, i), 1 / transfer->gain)), u);
    }
}

/* A strong, short pulse throws an output across its range at once, and a simulator may follow in one step. */
static double unjudged_interval(const Recording *recording, const Network *network) {
    const double share_of_time_constant = 1e-3;
    double shortest = INFINITY;
    for (size_t i = 0; i < network->n; i++)
        shortest = fmin(shortest, network->resistance[i] * network->capacitance[i]);
    return recording->record->simulated && network->inputs ? share_of_time_constant * shortest : 0;
}

/* Walks the equations along the record's times, and on to the planned end. `work` is [2 n]. */
static bool find_doubt(const Recording *recording, const Plan *plan, Stepper *stepper, double *work,
                       Doubt *doubt, Error *error) {
    const Trace *trace = &recording->trace;
    const size_t n = trace->n;
    const double instant = unjudged_interval(recording, stepper->network);
    const double swing = transfer_swing(&stepper->network->transfer), end = trace->times[trace->rows - 1];
    *doubt = trace->rows < FEWEST_SAMPLES ? DOUBT_COARSE : DOUBT_NONE;
    for (size_t row = 0, output_time = 0;
         row < trace->rows && (!row || trace->times[row - 1] < stepper->t_end); row++) {
        const size_t before = output_time;
        while (output_time < plan->survey.output_time_count &&
               plan->survey.output_times[output_time] <= trace->times[row])
            output_time++;
        memcpy(work + n, work, n * sizeof *work);
        if (!stepper_outputs(stepper, fmin(trace->times[row], stepper->t_end), work, error))
            return false;
        if (row && trace->times[row] - trace->times[row - 1] > instant &&
            (largest_difference(n, work, work + n) > LONGEST_STRIDE * swing ||
             output_time - before > MOST_OUTPUT_TIMES_BETWEEN))
            *doubt = DOUBT_COARSE;
    }
    for (int k = 1; end < 0.99 * stepper->t_end && k <= SURVEY_POINTS; k++) {
        if (!stepper_outputs(stepper, end + (stepper->t_end - end) * k / SURVEY_POINTS, work + n, error))
            return false;
        if (plan->duration_is_given || largest_difference(n, work, work + n) > UNFINISHED * swing)
            *doubt = DOUBT_SHORT;
    }
    return true;
}

/* How far the equations' outputs get from where they are at `from`, until `to`. `work` is [2 n]. */
static bool find_movement(Stepper *stepper, double from, double to, double *work, double *movement,
                          Error *error) {
    const size_t n = stepper->network->n;
    *movement = 0;
    for (int k = 0; k <= SURVEY_POINTS; k++) {
        const double time = fmin(to, from + (to - from) * k / SURVEY_POINTS);
        if (!stepper_outputs(stepper, time, k ? work + n : work, error))
            return false;
        if (k)
            *movement = fmax(*movement, largest_difference(n, work, work + n));
    }
    return true;
}

/* `work` is [2 n]. */
static bool find_doubt_of_lateness(const Trace *trace, const Network *network, double t_end, double *work,
                                   Doubt *doubt, Error *error) {
    Stepper stepper;
    double missed, seen;
    const bool ok = stepper_init(&stepper, network, STEP_TOLERANCE, 0, t_end, error) &&
                    find_movement(&stepper, 0, trace->times[0], work, &missed, error) &&
                    find_movement(&stepper, trace->times[0], fmin(t_end, trace->times[trace->rows - 1]), work,
                                  &seen, error);
    stepper_free(&stepper);
    if (ok && missed > MOST_MISSED_SHARE * (missed + seen))
        *doubt = DOUBT_LATE;
    return ok;
}

bool recording_fit_plan(const Recording *recording, const Network *network, Plan *plan, Doubt *doubt,
                        Error *error) {
    const Trace *trace = &recording->trace;
    const double end = trace->times[trace->rows - 1], needed = plan->survey.t_end;
    if (recording->is_late && trace->times[0] >= needed)
        return FAIL(
            error,
            "%s: the record starts late, at t = %g, and the run is over by t = %g; give the time of the "
            "release in seconds with --t-zero, or record from the release on",
            recording_first_channel(recording)->path, trace->times[0], needed);
    Stepper stepper;
    double *work = NULL;
    const bool ok = stepper_init(&stepper, network, STEP_TOLERANCE, 0, needed, error) &&
                    ALLOCATE(work, 2 * network->n, error) &&
                    find_doubt(recording, plan, &stepper, work, doubt, error) &&
                    (*doubt != DOUBT_NONE || !recording->is_late || trace->times[0] == 0 ||
                     find_doubt_of_lateness(trace, network, needed, work, doubt, error));
    stepper_free(&stepper);
    free(work);
    if (ok && *doubt == DOUBT_NONE && 5 * recording->noise > plan->tolerance)
        *doubt = DOUBT_NOISE;
    size_t last = trace->rows - 1;
    while (plan->duration_is_given && last > 1 && trace->times[last - 1] >= needed)
        last--;
    return ok && plan_set_duration(plan, network, plan->duration_is_given ? trace->times[last] : end, error);
}

static bool play(const void *context, const Transient *transient, Sink sink, const Monitor *monitor,
                 Simulation *simulation, Error *error) {
    const Trace *trace = &((const Recording *)context)->trace;
    (void)monitor;
    *simulation = (Simulation){.solver = "record"};
    for (size_t row = 0; row < trace->rows && trace->times[row] <= transient->t_end;
         row++, simulation->points++)
        if (!sink.accept(sink.context, trace->times[row], trace_row(trace, row), error))
            return false;
    return true;
}

Subject subject_of_recording(const Recording *recording, Doubt doubt) {
    return (Subject){play,
                     recording,
                     .fixed = true,
                     .foreign = true,
                     .noise = recording->noise,
                     .static_error = 2 * recording->hum,
                     .doubt = doubt,
                     .is_partial = recording_count_channels(recording) < recording->n};
}
