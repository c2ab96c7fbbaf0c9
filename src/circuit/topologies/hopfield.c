/* The circuit of the 1984 paper: the weight resistors meet at a passive node, which holds the state. With
 * real parts the leak ends on a preamplifier's virtual ground, which so reads the state without loading it.
 */
#include "circuit/topology.h"
#include "circuit/values.h"

#include <math.h>

/* The inputs may take up all but this ratio of the node's conductance. Rounding cannot eat the leak's share
 * then. */
static const double NODE_HEADROOM = 1.3;

/* A smaller input resistor is taken only if it cuts the gain's error by more than this. */
static const double WORTH_A_STEP = 1e-3;

static double least_scale(const Feed *feed) {
    (void)feed;
    return NODE_HEADROOM;
}

static double tied_ohms(const Feed *feed) {
    (void)feed;
    return 0;
}

/* The amplifier's input current is that of the leak times preamp/input. This finds the best pair of standard
 * values among those that keep the preamplifier within its swing, down to a sixth of a decade below the
 * largest. */
static void set_feed(const Feed *feed, double reach, double *values) {
    const double ratio = feed->amps_per_unit * values[VALUE_LEAK] / values[VALUE_STATE_VOLTS];
    const double largest = feed->peak_volts / (reach * feed->amps_per_unit);
    double least_miss = INFINITY;
    for (int places = 1; places <= 1 + series_size(feed->series) / 6; places++) {
        const double input = series_step(feed->series, largest, -places),
                     preamp = series_round(feed->series, input * ratio);
        const bool saves_a_value =
            preamp == values[VALUE_LEAK] || input == values[VALUE_LEAK] || preamp == input;
        const double miss = fabs(preamp / (input * ratio) - 1) - (saves_a_value ? 2 * WORTH_A_STEP : 0);
        if (miss < least_miss - WORTH_A_STEP) {
            least_miss = miss;
            values[VALUE_INPUT] = input;
            values[VALUE_PREAMP] = preamp;
        }
    }
}

static double feed_amps(const double *values) {
    return values[VALUE_STATE_VOLTS] * (values[VALUE_PREAMP] / values[VALUE_LEAK]) / values[VALUE_INPUT];
}

/* The leak ends on the op-amp's offset. While the start is held, the switch and the leak divide its volts. */
static FirstStage first_stage(const double *values, Surroundings around) {
    const double leak = values[VALUE_LEAK], gain = values[VALUE_PREAMP] / leak, offset = around.offset_volts;
    const double share = 1 / (1 + around.switch_ohms * around.siemens);
    return (FirstStage){.input_share = share,
                        .amps = offset / leak,
                        .leak_siemens = share * around.siemens + 1 / leak,
                        .output_gain = -gain,
                        .output_volts = (1 + gain) * offset + values[VALUE_PREAMP] * around.bias_amps,
                        .start_volts =
                            offset + (values[VALUE_START] - offset) * leak / (leak + around.switch_ohms)};
}

const Topology hopfield_topology = {
    .name = "hopfield",
    .summing_node = "u",
    .state_node = "u",
    .state_sign = 1,
    .summing_share = 1,
    .first_stage = first_stage,
    .leak_feeds_amplifier = true,
    .least_scale = least_scale,
    .tied_ohms = tied_ohms,
    .set_feed = set_feed,
    .feed_amps = feed_amps,

};
