/* A leaky op-amp integrator: the weight resistors meet at its virtual ground, and its output is -u. */
#include "circuit/topology.h"
#include "circuit/values.h"

/* The state is an op-amp's output, so it must stay within the swing. */
static double least_scale(const Feed *feed) {
    return feed->volts_per_unit / feed->peak_volts;
}

/* The amplifier's input resistor turns the state's volts into its current. */
static double tied_ohms(const Feed *feed) {
    return feed->volts_per_unit / feed->amps_per_unit;
}

static void set_feed(const Feed *feed, double reach, double *values) {
    (void)reach;
    values[VALUE_INPUT] = series_round(feed->series, -values[VALUE_STATE_VOLTS] / feed->amps_per_unit);
}

static double feed_amps(const double *values) {
    return -values[VALUE_STATE_VOLTS] / values[VALUE_INPUT];
}

/* The virtual ground stands at the op-amp's offset. A cell without a switch at its inputs has a floating
 * source for the start. */
static FirstStage first_stage(const double *values, Surroundings around) {
    const double leak = 1 / values[VALUE_LEAK], offset = around.offset_volts;
    const double share = 1 / (1 + around.switch_ohms * (around.siemens + leak));
    const double held = around.switch_ohms > 0 ? offset + around.bias_amps * values[VALUE_HOLD_FEEDBACK] : 0;
    return (FirstStage){.input_share = share,
                        .amps = -share * around.siemens * offset - around.bias_amps,
                        .leak_siemens = share * leak,
                        .output_gain = -1,
                        .output_volts = offset,
                        .start_volts = -(values[VALUE_START] + held)};
}

const Topology integrator_topology = {
    .name = "integrator",
    .summing_node = "s",
    .state_node = "un",
    .state_sign = -1,
    .summing_share = 0,
    .klu_options = "pivrel=1e-30",
    .first_stage = first_stage,
    .inverts_start = true,
    .least_scale = least_scale,
    .tied_ohms = tied_ohms,
    .set_feed = set_feed,
    .feed_amps = feed_amps,

};
