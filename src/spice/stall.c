#include "spice/stall.h"

#include "base/memory.h"
#include "base/number.h"

#include <math.h>

/* The pace is taken over periods of at least this many seconds and time points. */
static const double PERIOD_SECONDS = 1.5;
enum { PERIOD_POINTS = 200 };

/* A sound circuit takes tens of steps from one progress time to the next, and hundreds if its op-amps ring.
 */
static const double MOST_STEPS_BETWEEN_PROGRESS_TIMES = 2e4;
static const double DEFAULT_TIMEOUT_SECONDS = 600;

/* A small deck gives each time point within milliseconds. Loading and ordering a large one takes long, but
 * less than a second times the square of its elements in thousands. */
static const double LEAST_BUSY_SECONDS = 5, ELEMENTS_PER_SECOND = 1000;
static const double MOST_STUCK_SECONDS = 8, SECONDS_TO_NOTE = 15;

static const double LEAST_SWING_VOLTS = 1e-3;
enum { FEWEST_TURNS = 6, POINTS_PER_TURN = 3 }; /* with fewer points, the steps themselves ring */

/* Whoever raises the time limit above its default is ready to wait longer for all of these. */
static double patience(const StallWatch *watch) {
    return fmax(1, watch->job->timeout_seconds / DEFAULT_TIMEOUT_SECONDS);
}

bool stall_watch_init(StallWatch *watch, const SpiceJob *job, Error *error) {
    *watch = (StallWatch){.job = job, .last_pace = -1};
    return ALLOCATE(watch->swings, job->probe_count, error);
}

/* Steps crowd where the outputs move, and so do the progress times: each stretch between two counts alike. */
static double work_at(StallWatch *watch, double seconds) {
    const Times *marks = &watch->job->progress_times;
    size_t *passed = &watch->progress_times_passed;
    while (*passed < marks->count && marks->times[*passed] * marks->seconds <= seconds)
        ++*passed;
    const double from = *passed ? marks->times[*passed - 1] * marks->seconds : 0;
    const double to =
        *passed < marks->count ? marks->times[*passed] * marks->seconds : watch->job->stop_seconds;
    return ((double)*passed + (to > seconds ? (seconds - from) / (to - from) : 1)) /
           (double)(marks->count + 1);
}

static void follow_swing(Swing *swing, double value) {
    const double onward = swing->rising ? value - swing->extreme : swing->extreme - value;
    if (onward < -LEAST_SWING_VOLTS)
        swing->rising = !swing->rising, swing->turns++;
    if (onward > 0 || onward < -LEAST_SWING_VOLTS)
        swing->extreme = value;
}

static NumberText roughly(double value, const char *unit) {
    return number_with_unit(number_round_digits(value, 2), unit);
}

static bool report_crawl(const StallWatch *watch, Error *error) {
    const SpiceJob *job = watch->job;
    const double seconds = watch->seconds - watch->period.seconds;
    const size_t points = watch->period.points;
    size_t most = 0;
    for (size_t k = 1; k < job->probe_count; k++)
        most = watch->swings[k].turns > watch->swings[most].turns ? k : most;
    const size_t turns = watch->swings[most].turns;
    if (turns >= FEWEST_TURNS && points >= POINTS_PER_TURN * turns)
        error_set(
            error, HS_SIMULATOR_FAILED,
            "%s oscillates at about %s, far faster than the network moves; look for an amplifier that is "
            "unstable, or a fast source",
            job->probes[most].text, roughly((double)turns / 2 / seconds, "Hz").text);
    else
        error_set(
            error, HS_SIMULATOR_FAILED,
            "its steps have shrunk to %s; look for a part that switches abruptly or oscillates, an extreme "
            "gain, or a node without capacitance",
            roughly(seconds / fmax(1, (double)points), "s").text);
    error->gave_up = true;
    return FAIL_AT(error, "ngspice has stalled at %s of %s", roughly(watch->seconds, "s").text,
                   number_with_unit(job->stop_seconds, "s").text);
}

/* A slow pace alone proves nothing, since most steps of a sound run may lie in its first hundredth. It is
 * hopeless if the steps are also far finer than the network needs. `pace` is simulated time per second. */
static bool is_hopeless(const StallWatch *watch, double pace) {
    const double stretches =
        (watch->work - watch->period.work) * (double)(watch->job->progress_times.count + 1);
    return (double)watch->period.points > MOST_STEPS_BETWEEN_PROGRESS_TIMES * stretches &&
           pace * DEFAULT_TIMEOUT_SECONDS * patience(watch) < watch->job->stop_seconds - watch->seconds;
}

/* Every run opens with tiny steps. So it has stalled only after two hopeless periods in a row, of which the
 * second is not even twice as fast. */
bool stall_watch_point(StallWatch *watch, double seconds, const double *values, Error *error) {
    const double now = monitor_clock();
    watch->seconds = seconds, watch->work = work_at(watch, seconds);
    watch->silence.waited = 0;
    if (watch->period.clock == 0)
        watch->period.clock = now;
    for (size_t k = 0; watch->last_pace >= 0 && k < watch->job->probe_count; k++)
        follow_swing(&watch->swings[k], values[k]);
    if (++watch->period.points < PERIOD_POINTS || now - watch->period.clock < PERIOD_SECONDS)
        return true;
    const double pace = (seconds - watch->period.seconds) / (now - watch->period.clock);
    const bool hopeless = is_hopeless(watch, pace);
    if (hopeless && pace <= 2 * watch->last_pace)
        return report_crawl(watch, error);
    watch->last_pace = hopeless ? pace : -1;
    watch->period.clock = now, watch->period.seconds = seconds, watch->period.work = watch->work;
    watch->period.points = 0;
    for (size_t k = 0; k < watch->job->probe_count; k++)
        watch->swings[k] = (Swing){.extreme = values[k]};
    return true;
}

/* An estimate from above: each instance counts as all the subcircuits together. */
static double count_elements(const char *deck) {
    double outside = 0, inside = 0, instances = 0;
    int depth = 0;
    for (Span rest = span_of(deck), line; span_next_line(&rest, &line);) {
        depth += span_starts(line, ".subckt") - span_starts(line, ".ends");
        instances += span_starts(line, "x");
        *(depth > 0 ? &inside : &outside) += line.length && line.at[0] != '*';
    }
    return outside + instances * inside;
}

/* The worker's processor time decides, so that a busy machine is not taken for a stall. */
bool stall_watch_silence(StallWatch *watch, const Process *worker, double waited, const Monitor *monitor,
                         Error *error) {
    const double busy = process_busy_seconds(worker), before = watch->silence.waited;
    const bool begun = watch->period.clock > 0;
    if (before == 0)
        watch->silence.busy_before = busy;
    watch->silence.stuck =
        before > 0 && busy > 0 && busy == watch->silence.busy ? watch->silence.stuck + waited : 0;
    watch->silence.busy = busy, watch->silence.waited += waited;
    if (watch->silence.stuck > MOST_STUCK_SECONDS * patience(watch))
        return FAIL_SIMULATOR(
            error,
            "ngspice has stalled: it has done nothing for %.0f s; its process was stopped, or "
            "this version of libngspice is one that hopspice does not know",
            watch->silence.stuck);
    if (before < SECONDS_TO_NOTE && watch->silence.waited >= SECONDS_TO_NOTE)
        monitor_warn(monitor, "ngspice has worked for %.0f s on %s; a deck this large takes it long",
                     SECONDS_TO_NOTE, begun ? "one time point" : "loading the circuit and finding its start");
    const double spent = busy - watch->silence.busy_before;
    if (spent < LEAST_BUSY_SECONDS ||
        spent < patience(watch) *
                    (LEAST_BUSY_SECONDS + pow(count_elements(watch->job->deck) / ELEMENTS_PER_SECOND, 2)))
        return true;
    return begun ? FAIL_SIMULATOR(
                       error,
                       "ngspice has stalled at %s: it has found no next time point in %.0f s; look for "
                       "a part that switches abruptly",
                       roughly(watch->seconds, "s").text, spent)
                 : FAIL_SIMULATOR(error,
                                  "ngspice has stalled before its first time point, for %.0f s; look for a "
                                  "circuit that has no state of rest, or a model that ngspice cannot read",
                                  spent);
}

bool stall_watch_time_limit(const StallWatch *watch, Error *error) {
    if (watch->last_pace >= 0 && watch->period.points)
        return report_crawl(watch, error);
    return GIVE_UP(error,
                   "ngspice was stopped at the time limit of %g s, with %.0f%% of the work done; raise "
                   "--timeout or shorten --t-end",
                   watch->job->timeout_seconds, floor(100 * watch->work));
}
