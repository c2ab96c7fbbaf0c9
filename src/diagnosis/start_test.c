#include "diagnosis/start_test.h"

#include "base/memory.h"
#include "netlist/feedback.h"

#include <math.h>
#include <string.h>

/* Of the volts for V = 1, and of the network's fastest time. A sound node keeps 96% of its start that long.
 */
static const double START_SHARE = 0.01, INSTANT = 0.04;

/* A state may miss its start by this share, and an output responds if it moves by this much of V. */
static const double MOST_MISS = 0.5, LEAST_RESPONSE = 1e-7;

typedef struct {
    double *values;
    size_t count;
} LastPoint;

static bool keep_point(void *context, double time, const double *values, Error *error) {
    const LastPoint *last = context;
    (void)time, (void)error;
    memcpy(last->values, values, last->count * sizeof *values);
    return true;
}

static bool start_again(void *context, Error *error) {
    (void)context, (void)error;
    return true;
}

/* A virtual ground keeps an .ic too, but only by driving its op-amp's output to thousands of volts. */
static bool keeps_its_start(const Netlist *netlist, size_t i, double kept_share) {
    const Name node = netlist_node(netlist, NODE_STATE, i);
    return fabs(kept_share - 1) < MOST_MISS && !feedback_holds_node(netlist, &node);
}

bool start_test(const UserDeck *deck, const Transient *planned, Unmoved *unmoved, Error *error) {
    const Network *network = planned->network;
    const size_t n = network->n;
    const double volts = START_SHARE * fabs(deck->netlist.scales.volts_per_unit);
    Transient brief = transient_plan(network, INSTANT / network_fastest_rate(network), planned->tolerance, 1);
    brief.timeout_seconds = planned->timeout_seconds;
    brief.with_states = netlist_knows_node(&deck->netlist, NODE_STATE);
    const size_t count = brief.with_states ? 2 * n : n;
    UserDeck moved = *deck;
    Simulation simulation;
    double *ends = NULL; /* [2 count] from the high start, then from the low one */
    moved.netlist = (Netlist){0};
    bool ok = netlist_specimen(&deck->netlist, &moved.netlist, error) && ALLOCATE(ends, 2 * count, error);
    for (size_t run = 0; ok && run < 2; run++) {
        for (size_t i = 0; i < n; i++)
            netlist_edit_row(&moved.netlist, i)[COLUMN_START] = run ? -volts : volts;
        ok = user_deck_simulate(&moved, &brief,
                                (Sink){keep_point, &(LastPoint){ends + run * count, count}, start_again},
                                NULL, &simulation, error);
    }
    *unmoved = (Unmoved){0};
    for (size_t i = 0; ok && i < n; i++) {
        const double change = ends[count - n + i] - ends[2 * count - n + i];
        const bool follows = brief.with_states ? keeps_its_start(&deck->netlist, i, change / (2 * volts))
                                               : fabs(change) > LEAST_RESPONSE;
        if (!follows && !unmoved->count++)
            unmoved->first = i;
    }
    netlist_free(&moved.netlist);
    free(ends);
    return ok;
}
