#include "support/support.h"

static const char *const TOPOLOGIES[] = {"hopfield", "integrator"};
static const char *const EXAMPLES[] = {"examples/two-neuron.xml", "examples/letters.xml"};

TEST(standard_values_are_those_of_the_tables) {
    assert_true(series_round(SERIES_E12, 4300) == 4700 && series_round(SERIES_E12, 4250) == 3900);
    assert_true(series_round(SERIES_E24, 2.9e6) == 3e6 && series_round(SERIES_E24, 8.3e-9) == 8.2e-9);
    assert_true(series_round(SERIES_E96, 5000) == 4990 && series_round(SERIES_E96, 9900) == 10000);
    assert_true(series_round(SERIES_E192, 919) == 920 && series_step(SERIES_E96, 100, -1) == 97.6);
}

/* The table of docs/real-parts.md, to its last digit. A largest error has more room, since it also depends on
 * where the simulator's steps fall. */
TEST(the_examples_end_in_the_right_state) {
    static const double largest_errors[] = {0.011, 0.017, 0.011, 0.015};
    static const double final_errors[] = {0.002, 0.007, 0.009, 0.009};
    for (size_t k = 0; k < 4; k++) {
        assert_exit(0, "hopspice check %s --parts real --topology %s --json", EXAMPLES[k / 2],
                    TOPOLOGIES[k % 2]);
        assert_string_equal(ran.err, "");
        assert_string_equal(string_at("circuit.series"), "E96");
        assert_near(number_at("trajectory.max_error"), largest_errors[k], 0.001);
        assert_near(number_at("trajectory.final_error"), final_errors[k], 0.0006);
        assert_between(number_at("circuit.rail_margin"), 2, 15);
    }
    assert_exit(0, "hopspice check %s --parts real --json", EXAMPLES[0]);
    assert_between(number_at("circuit.power"), 4 * 30 * 1.4e-3,
                   4 * 30 * 2e-3); /* four op-amps, and their loads */
}

TEST(biases_inverters_and_the_unipolar_range_can_be_built) {
    put_file("w", "0.5 -2\n-2 0\n");
    for (size_t k = 0; k < 2; k++) {
        assert_exit(
            0,
            "hopspice check w --opamp LM358 --supply 9 --range unipolar --transfer tanh --bias 0.6,-0.2 "
            "--resistance 1,2 --v0 0.3,0.8 --topology %s --json",
            TOPOLOGIES[k]);
        assert_at_most(number_at("trajectory.max_error"), 0.03);
    }
}

TEST(a_real_deck_has_only_standard_parts_and_no_needless_inverter) {
    put_file("w", "0 -1\n1.7 0\n");
    assert_exit(
        0,
        "hopspice netlist w --parts real --series E24 --bias 0.3 | sed '/^.subckt/,/^.ends/d' | tail -n +2");
    assert_contains(ran.out, "\nXn2 ");
    assert_lacks(ran.out, "\nXn1 ");
    for (Span rest = span_of(ran.out), line; span_next_line(&rest, &line);) {
        require(!line.length || strchr("*.RCDSVX", line.at[0]), "%.*s", SPAN_SHOWN(line));
        if (span_starts(line, "R")) {
            const char *value = memrchr(line.at, ' ', line.length);
            const double ohms = spice_number(span_trim(span_after(line, (size_t)(value - line.at))));
            assert_true(ohms >= 1e3 && ohms == series_round(SERIES_E24, ohms));
        }
    }
}

/* Sweeps the start source of neuron 1, whose switch is closed in a DC analysis. */
TEST(the_shaper_is_within_its_bound_in_a_dc_sweep) {
    for (size_t k = 0; k < 4; k++) {
        Fixture fixture;
        fixture_load(&fixture, EXAMPLES[k / 2], k % 2 ? "parts=real topology=integrator" : "parts=real");
        fixture_build(&fixture);
        const double volts = netlist_row(&fixture.circuit.netlist, 0)[VALUE_STATE_VOLTS],
                     end = fabs(volts) * fixture.circuit.shaper.range;
        assert_exit(0,
                    "hopspice netlist %s --parts real --topology %s | sed '/^.tran/,$d; /^Rw/d' | "
                    "awk '/Neuron 2:/ { skip = 1 } /^.options/ { skip = 0 } !skip' >dc.cir && "
                    "printf '.dc Vs1 %g %g %g\\n.print dc v(v1)\\n.end\\n' >>dc.cir && "
                    "ngspice -b dc.cir | awk 'BEGIN { print } /^[0-9]/ { print $2 \",\" $3 }'",
                    EXAMPLES[k / 2], TOPOLOGIES[k % 2], -end, end * 1.0001, end / 400);
        const double trim =
            netlist_edit_row(&fixture.circuit.netlist, 0)[VALUE_START] - fixture.network.start[0] * volts;
        double worst = 0;
        for (size_t row = 0; row <= 800; row++) {
            const double u = (csv_at(row, 0) - trim) / volts;
            worst = fmax(worst, fabs(csv_at(row, 1) / 10 - 2 / M_PI * atan(M_PI * 1.4 * u / 2)));
        }
        print_message("%s, %s: %.4f\n", EXAMPLES[k / 2], TOPOLOGIES[k % 2], worst);
        assert_near(worst, k / 2 ? 0.010 : 0.006, 0.0006);
        assert_near(worst, fixture.circuit.shaper.error, 0.003);
        fixture_free(&fixture);
    }
}

TEST(the_parts_list_and_the_deck_hold_the_same_parts) {
    for (size_t k = 0; k < 2; k++)
        assert_exit(
            0,
            "hopspice netlist examples/letters.xml --parts real --bias 0.5 --topology %s -o deck --bom bom "
            "&& "
            "sed '1d; /^.subckt/,/^.ends/d' deck | awk '/^[A-Z]/ { print $1, /^[RC][^d]/ ? $NF : \"\" }' | "
            "sort "
            ">a && "
            "awk -F, 'NR > 1 { n = split($5, names, \" \"); if (n != $1 || seen[$2 $3 $4]++) exit 1; "
            "for (i = 1; i <= n && $2 !~ /package/; i++) print names[i], $2 ~ /resistor|capacitor/ ? $3 : "
            "\"\" }' bom >b && "
            "sed -E 's/^(Cd.)[.]1 .*/\\1 /; /^Cd.[.]/d' b | sort | diff a - && test $(wc -l <a) -gt 1500",
            TOPOLOGIES[k]);
}

TEST(what_cannot_be_built_is_named_with_a_remedy) {
    assert_refused("hopspice netlist examples/two-neuron.xml --supply 2 --opamp LM358",
                   "give at least 2.3 V");
    assert_refused("hopspice netlist examples/letters.xml --parts real --gain 1000", "lower --gain");
    assert_refused("hopspice netlist examples/two-neuron.xml --opamp TL999", "neither a file nor a preset");
    assert_refused("hopspice netlist examples/two-neuron.xml --parts ideal --dialect spice3",
                   "needs --parts real");
    assert_refused("hopspice netlist examples/two-neuron.xml --supply 30", "rated for");
    put_file("w", "0 1\n1e-6 1\n");
    assert_exit(0, "hopspice netlist w --parts real --v0 0 --tau 100");
    assert_contains(ran.err, "Rw2_1 is ");
    assert_contains(ran.err, "lower --tau");
}

TEST(slow_opamps_break_the_descent_and_the_check_says_so) {
    assert_exit(0, "hopspice check examples/slow-opamps.xml --opamp LM741");
    assert_exit(1, "hopspice check examples/slow-opamps.xml --opamp LM741 --tau 10u");
    assert_contains(ran.out, "its energy rises");
    assert_contains(ran.err, "raise --tau");
}

TEST(a_memory_smaller_than_the_tolerance_cannot_be_lost_and_pass) {
    assert_exit(
        1,
        "hopspice check examples/two-neuron.xml --gain 1.007 --v0 0.09 --t-end 500 --opamp-gain 30 --json");
    assert_string_equal(string_at("doubt"), "tolerance");
}

TEST_MAIN(CASE(standard_values_are_those_of_the_tables), CASE(the_examples_end_in_the_right_state),
          CASE(biases_inverters_and_the_unipolar_range_can_be_built),
          CASE(a_real_deck_has_only_standard_parts_and_no_needless_inverter),
          CASE(the_shaper_is_within_its_bound_in_a_dc_sweep),
          CASE(the_parts_list_and_the_deck_hold_the_same_parts),
          CASE(what_cannot_be_built_is_named_with_a_remedy),
          CASE(slow_opamps_break_the_descent_and_the_check_says_so),
          CASE(a_memory_smaller_than_the_tolerance_cannot_be_lost_and_pass))
