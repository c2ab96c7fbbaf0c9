#include "reference/survey.h"

#include "base/memory.h"
#include "base/number.h"
#include "model/trace.h"
#include "reference/nudges.h"
#include "reference/stepper.h"

#include <math.h>
#include <string.h>

static const char ACTIVITY[] = "surveying the equations";

static const double STEP_TOLERANCE = 2e-5;
static const double AT_REST = 2e-4; /* relative movement of u within one window */

/* The bound on a run that does not settle: in windows, and in distance that V has travelled, which is
 * about ten swings of an oscillation. */
enum { MOST_WINDOWS = 100, LONGEST_PATH = 40, FEWEST_WINDOWS = 5, MAX_OUTPUT_TIMES = 1 << 16 };

typedef struct {
    Stepper stepper;
    double *outputs, *last_outputs; /* [copies * n], and [n] */
    double *state, *last_state;     /* [copies * n] each: u at the end of this window and of the one before */
    double window;                  /* the slowest time constant, rounded */
    size_t windows, quiet_windows;
    size_t first_window; /* the first after the last break */
    double path, path_at_first;
} Walk;

/* At rest means that u has stopped, not just V, which stands still while a saturated neuron drifts back.
 * A state that has stopped on a saddle does not count, because a nudged copy is still leaving it. */
static bool is_quiet(const Walk *walk) {
    const size_t n = walk->stepper.network->n;
    const size_t copies = walk->stepper.copies;
    const double knee = 1 / walk->stepper.peak_gain;
    for (size_t i = 0; i < copies * n; i++)
        if (fabs(walk->state[i] - walk->last_state[i]) > AT_REST * (knee + fabs(walk->state[i])))
            return false;
    const double distance = nudges_distance(n, copies, walk->state);
    return distance <= 1.001 * nudges_distance(n, copies, walk->last_state) ||
           distance <= 1e-3 * walk->stepper.nudge * knee;
}

/* Sets t_end once the run should stop. */
static void look_for_end(Walk *walk, Survey *survey) {
    const double now = stepper_time(&walk->stepper);
    while (survey->t_end == 0 && walk->window * (double)(walk->windows + 1) <= now) {
        const double time = walk->window * (double)++walk->windows;
        stepper_interpolate(&walk->stepper, time, walk->state);
        walk->quiet_windows =
            walk->windows > walk->first_window && is_quiet(walk) ? walk->quiet_windows + 1 : 0;
        memcpy(walk->last_state, walk->state,
               walk->stepper.copies * walk->stepper.network->n * sizeof *walk->state);
        const bool settled = walk->quiet_windows >= 2 && walk->windows >= FEWEST_WINDOWS;
        survey->unsettled = !settled && walk->windows == walk->first_window + MOST_WINDOWS;
        if (settled || survey->unsettled)
            survey->t_end = number_round_digits(time, 12);
    }
    if (walk->windows < walk->first_window)
        walk->path_at_first = walk->path;
    if (survey->t_end == 0 && walk->path - walk->path_at_first > LONGEST_PATH) {
        const double unit = pow(10, floor(log10(now)) - 1);
        survey->t_end = number_round_digits(unit * floor(now / unit), 2);
        survey->unsettled = true;
    }
}

static void follow_nudge(Walk *walk, double tolerance, Survey *survey) {
    const Network *network = walk->stepper.network;
    const size_t n = network->n;
    const Knot *knot = &walk->stepper.knots[0];
    for (size_t k = 0; k < walk->stepper.copies; k++)
        network_outputs(network, knot->time, knot->u + k * n, walk->outputs + k * n);
    walk->path += largest_difference(n, walk->outputs, walk->last_outputs);
    memcpy(walk->last_outputs, walk->outputs, n * sizeof *walk->outputs);
    const double distance = nudges_distance(n, walk->stepper.copies, walk->outputs);
    survey->amplification = fmax(survey->amplification, distance / survey->nudge);
    if (distance > tolerance)
        survey->sensitive_from = fmin(survey->sensitive_from, walk->stepper.knots[1].time);
}

/* Steps that stability alone keeps short, while V hardly moves, need no output time each. */
static bool add_output_time(const Walk *walk, double *path_at_last, Survey *survey, Error *error) {
    const Knot *knots = walk->stepper.knots;
    const bool at_break = network_next_break(walk->stepper.network, knots[1].time) <= knots[0].time;
    if ((walk->path - *path_at_last < 0.02 && !at_break) || survey->output_time_count == MAX_OUTPUT_TIMES)
        return true;
    if (!RESERVE(survey->output_times, survey->output_time_capacity, survey->output_time_count + 1, error))
        return false;
    survey->output_times[survey->output_time_count++] = stepper_time(&walk->stepper);
    *path_at_last = walk->path;
    return true;
}

static bool walk_on(Walk *walk, double tolerance, const Monitor *monitor, Survey *survey, Error *error) {
    double path_at_output_time = 0;
    while (survey->t_end == 0 || stepper_time(&walk->stepper) < survey->t_end) {
        if (!stepper_advance(&walk->stepper, error))
            return false;
        follow_nudge(walk, tolerance, survey);
        if (!add_output_time(walk, &path_at_output_time, survey, error))
            return false;
        look_for_end(walk, survey);
        monitor_progress(monitor, ACTIVITY, 0.99 * stepper_time(&walk->stepper) / walk->stepper.t_end);
    }
    return true;
}

bool survey_network(const Network *network, double t_end, double tolerance, double nudge, Deadline deadline,
                    const Monitor *monitor, Survey *survey, Error *error) {
    const size_t n = network->n;
    t_end = t_end > 0 ? t_end : network->noise.duration;
    *survey = (Survey){.t_end = t_end, .nudge = nudge, .amplification = 1, .sensitive_from = INFINITY};
    Walk walk = {.window = number_round_up_125(network_slowest_time(network))};
    walk.first_window = (size_t)fmin(1e15, ceil(network_last_break(network) / walk.window));
    bool ok =
        stepper_init(&walk.stepper, network, STEP_TOLERANCE, nudge,
                     t_end > 0 ? t_end : (double)(walk.first_window + MOST_WINDOWS) * walk.window, error) &&
        ALLOCATE(walk.outputs, 3 * walk.stepper.copies * n + n, error);
    const size_t block = walk.stepper.copies * n;
    if (ok) {
        walk.stepper.deadline = deadline;
        walk.state = walk.outputs + block;
        walk.last_state = walk.state + block;
        walk.last_outputs = walk.last_state + block;
        network_outputs(network, 0, network->start, walk.last_outputs);
        memcpy(walk.last_state, walk.stepper.knots[0].u, block * sizeof *walk.state);
        ok = walk_on(&walk, tolerance, monitor, survey, error);
    }
    monitor_progress(monitor, ACTIVITY, 1);
    stepper_free(&walk.stepper);
    free(walk.outputs);
    return ok;
}

void survey_free(Survey *survey) {
    free(survey->output_times);
    *survey = (Survey){0};
}

bool survey_is_sensitive(const Survey *survey) {
    return isfinite(survey->sensitive_from);
}
