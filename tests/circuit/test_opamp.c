/* Each figure of the macromodel, measured in ngspice as a data sheet would. */
#include "support/support.h"

#define FIGURES                                                                                              \
    "--opamp-gain 50k --opamp-gbw 2M --opamp-slew 1.5M --opamp-offset 4m --opamp-bias 30n --opamp-rout 120 " \
    "--opamp-headroom 2.2 --opamp-limit 18m --opamp-quiescent 3m"

static double measure(const char *options, const char *bench) {
    put_file("bench", bench);
    assert_exit(0,
                "(echo bench; hopspice netlist examples/two-neuron.xml %s | sed -n '/^Vcc/p; /^Vee/p; "
                "/^.subckt/,/^.ends/p'; "
                "cat bench; echo .end) >bench.cir && ngspice -b bench.cir | awk '$1 == \"m\" { print $3 }'",
                options);
    require(ran.out[0], "no measurement: %s", ran.err);
    return strtod(ran.out, NULL);
}

#define FOLLOWER "X1 in out vcc vee out hs_opamp\n"
#define OPEN_LOOP "X1 in 0 vcc vee out hs_opamp\n"
#define STEADY(what) ".tran 1u 10u\n.meas tran m find " what " at=10u\n"
/* At a gain of 200, far below the second pole. */
#define BANDWIDTH                                                                                            \
    "X1 in a vcc vee out hs_opamp\nR1 out a 199k\nR2 a 0 1k\nV1 in 0 0 ac 5m\n.ac dec 200 10 1g\n.print ac " \
    "vm(out)\n.meas ac m when vm(out)=0.70711\n"
#define SLEW                                                                                                 \
    FOLLOWER "V1 in 0 PWL(0 -10 1n 10)\n.tran 5n 80u\n.meas tran m trig v(out) val=-5 rise=1 targ v(out) "   \
             "val=5 rise=1\n"
#define OFFSET FOLLOWER "V1 in 0 0\n" STEADY("v(out)")

TEST(the_input_has_its_offset_and_bias_current) {
    assert_near(measure(FIGURES, OFFSET), 4e-3, 1e-6);
    assert_near(measure(FIGURES, FOLLOWER "V1 0 in 0\n" STEADY("i(V1)")), 30e-9, 1e-11);
}

TEST(the_gain_and_the_output_resistance_show_in_open_loop) {
    assert_near(measure(FIGURES, OPEN_LOOP "V1 in 0 -3.9m\n" STEADY("v(out)")), 5, 0.01);
    assert_near(measure(FIGURES, OPEN_LOOP "V1 in 0 -3.9m\nR1 out 0 480\n" STEADY("v(out)")), 4, 0.01);
}

TEST(it_has_the_bandwidth_and_the_slew_rate) {
    assert_near(200 * measure(FIGURES, BANDWIDTH), 2e6, 2e4);
    assert_near(10 / measure(FIGURES, SLEW), 1.5e6, 1.5e4);
}

TEST(the_output_has_its_swing_and_current_limit) {
    assert_near(measure(FIGURES, FOLLOWER "V1 in 0 15\n" STEADY("v(out)")), 12.8, 0.02);
    assert_near(measure(FIGURES, FOLLOWER "V1 in 0 -15\n" STEADY("v(out)")), -12.8, 0.02);
    assert_near(measure(FIGURES, FOLLOWER "V1 in 0 5\nR1 out 0 10\n" STEADY("v(out)")), 0.18, 1e-3);
    assert_near(measure(FIGURES, FOLLOWER "V1 in 0 -5\nR1 out 0 10\n" STEADY("v(out)")), -0.18, 1e-3);
}

TEST(the_load_current_comes_from_the_right_rail) {
    assert_near(measure(FIGURES, FOLLOWER "V1 in 0 5\nR1 out 0 1k\n" STEADY("i(Vcc)")), -8e-3, 1e-5);
    assert_near(measure(FIGURES, FOLLOWER "V1 in 0 -5\nR1 out 0 1k\n" STEADY("i(Vcc)")), -3e-3, 1e-5);
    assert_near(measure(FIGURES, FOLLOWER "V1 in 0 -5\nR1 out 0 1k\n" STEADY("i(Vee)")), 8e-3, 1e-5);
}

TEST(the_presets_have_their_data_sheets_speed) {
    assert_near(200 * measure("--opamp tl072", BANDWIDTH), 3e6, 3e4);
    assert_near(200 * measure("--opamp MCP6002 --supply 2.5", BANDWIDTH), 1e6, 1e4);
    assert_near(10 / measure("--opamp LM741", SLEW), 0.5e6, 5e3);
    assert_near(200 * measure("--opamp OP07 --dialect spice3", BANDWIDTH), 0.6e6, 6e3);
    assert_near(measure("--opamp LM358 --dialect spice3", OFFSET), 2e-3, 1e-6);
}

TEST_MAIN(CASE(the_input_has_its_offset_and_bias_current),
          CASE(the_gain_and_the_output_resistance_show_in_open_loop),
          CASE(it_has_the_bandwidth_and_the_slew_rate), CASE(the_output_has_its_swing_and_current_limit),
          CASE(the_load_current_comes_from_the_right_rail), CASE(the_presets_have_their_data_sheets_speed))
