#include "spice/settling.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* The line through points at t and 2 t misses the start by about (rate t)^2. With t = INSTANT sqrt(tolerance)
 * / rate, that is a thousandth of the tolerance. */
static const double INSTANT = 0.03;

/* ngspice at most doubles its steps, so both points come within ROOM instants. No input may bend before that.
 */
static const double ROOM = 8, LEAST_RATIO = 1.5;

bool settling_init(Settling *settling, const Transient *transient, size_t count, Sink next, Error *error) {
    const Network *network = transient->network;
    double straight_until = transient->t_end;
    for (size_t k = 0; k < network->break_count; k++)
        if (network->breaks[k] > 0)
            straight_until = fmin(straight_until, network->breaks[k]);
    const double instant = INSTANT * sqrt(transient->tolerance) / network_fastest_rate(network);
    *settling = (Settling){.next = next, .count = count, .until = fmin(instant, straight_until / ROOM)};
    return ALLOCATE(settling->first, 2 * count, error);
}

static bool accept_point(void *context, double time, const double *values, Error *error) {
    Settling *settling = context;
    const Sink next = settling->next;
    double *first = settling->first, *start = first + settling->count;
    if (settling->is_over)
        return next.accept(next.context, time, values, error);
    if (time < fmax(settling->until, LEAST_RATIO * settling->first_time))
        return true;
    if (settling->first_time == 0) {
        settling->first_time = time;
        memcpy(first, values, settling->count * sizeof *first);
        return true;
    }
    for (size_t k = 0; k < settling->count; k++)
        start[k] = first[k] - (values[k] - first[k]) * settling->first_time / (time - settling->first_time);
    settling->is_over = true;
    return next.accept(next.context, 0, start, error) &&
           next.accept(next.context, settling->first_time, first, error) &&
           next.accept(next.context, time, values, error);
}

static bool start_again(void *context, Error *error) {
    Settling *settling = context;
    settling->first_time = 0, settling->is_over = false;
    return settling->next.restart(settling->next.context, error);
}

Sink settling_sink(Settling *settling) {
    return (Sink){accept_point, settling, settling->next.restart ? start_again : NULL};
}
