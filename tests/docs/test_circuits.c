/* The figures of docs/circuits.md and docs/real-parts.md. */
#include "support/support.h"

#define TWO "examples/two-neuron.xml"

/* Designs a circuit. Its JSON and its warnings are then in `ran`, and its parts list in parts.csv. */
#define design(...) assert_exit(0, "hopspice netlist -o deck.cir --bom parts.csv --json " __VA_ARGS__)

/* Of the last design. It replaces `ran`. */
static double part_value(const char *name) {
    assert_exit(0, "grep -w %s parts.csv | cut -d, -f3 | grep .", name);
    return strtod(ran.out, NULL);
}

static bool warns_of(const char *words) {
    return strstr(ran.err, words) != NULL;
}

/* ---- Ideal parts ---- */

/* An integrator's leak is R itself, so that k = |T| Rw / Rl. */
TEST(the_state_scale_is_the_next_1_2_5_number_above_1_2_times_the_load) {
    static const double cases[][2] = {{0.83, 1}, {0.84, 2}, {1.7, 5}, {4.2, 10}}; /* the weight, and k */
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        assert_exit(0, "echo %g >w", cases[k][0]);
        design("w --v0 0.1 --t-end 1 --topology integrator");
        assert_near(cases[k][0] * part_value("Rw1_1") / part_value("Rl1"), cases[k][1], 1e-4);
    }
}

/* The weight resistors are 2 R and 200 R, so R = 10 kΩ puts the middle of R and 200 R nearest to 100 kΩ. */
TEST(ideal_resistors_are_centred_on_100_kilohms_and_the_slowest_neuron_takes_10_ms) {
    put_file("w", "0 1\n0.01 0\n");
    design("w --v0 0.1 --t-end 1 --capacitance 1,10 --topology integrator");
    assert_true(number_at("circuit.volts_per_unit") == 1);
    assert_near(part_value("Rl2"), 10e3, 1e-6);
    assert_near(part_value("Rl2") * part_value("C2"), 10e-3, 1e-9);
}

TEST(resistances_from_1k_to_100m_are_ohms_and_capacitances_up_to_1_mf_are_farads) {
    static const struct {
        double ohms, farads;
        bool in_ohms, in_seconds;
    } cases[] = {{990, 1e-3, false, false},
                 {1e3, 1e-3, true, true},
                 {1e3, 1.1e-3, true, false},
                 {100e6, 1e-6, true, true},
                 {101e6, 1e-6, false, false}};
    put_file("w", "0");
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        design("w --v0 0.1 --resistance %g --capacitance %g", cases[k].ohms, cases[k].farads);
        assert_int_equal(number_at("circuit.seconds_per_unit") == 1, cases[k].in_seconds);
        assert_int_equal(part_value("Rl1") == cases[k].ohms, cases[k].in_ohms);
    }
}

/* With the leak at the whole 100 kΩ, the loop gain at u = 0 falls from 1.4 to 0.93. */
TEST(a_leak_that_ignores_the_weights_loading_loses_the_memories) {
    assert_exit(1, "hopspice netlist " TWO " | sed '/^Rl/s/[^ ]*$/100k/' >deck.cir && hopspice check " TWO
                   " --deck deck.cir --t-end 100 --json");
    assert_near(number_at("circuit.final.0"), 0, 1e-3);
}

TEST(with_ngspices_default_options_the_letters_are_off_by_0_02) {
    assert_exit(1, "hopspice netlist examples/letters.xml | sed '/^.options/d' >deck.cir && "
                   "ngspice -n -b -r out.raw deck.cir >log && "
                   "hopspice check examples/letters.xml --waves out.raw --json");
    assert_between(number_at("trajectory.max_error"), 0.02 / 2, 0.02 * 2);
}

/* The options first planned leave this spiral off by 0.0005, so they must be tightened. */
TEST(a_written_deck_is_within_0_3_of_the_tolerance) {
    put_file("w", "1 -2\n2 1\n");
    assert_exit(0, "job='w --v0 0.5,0 --t-end 30'; hopspice netlist $job -o deck.cir && ngspice -n -b -r "
                   "out.raw deck.cir >log && "
                   "hopspice check $job --waves out.raw --json");
    assert_at_most(number_at("trajectory.max_error"), 0.3 * 0.001);
}

TEST(the_ideal_opamp_is_a_transconductance_of_1e21_siemens) {
    assert_exit(0, "hopspice netlist " TWO " --topology integrator | awk '/^G/ { print $NF; exit }'");
    assert_true(strtod(ran.out, NULL) == 1e21);
}

/* ---- Real parts ---- */

TEST(real_parts_have_a_tolerance_of_0_1) {
    assert_exit(0, "hopspice check " TWO " --parts real --t-end 1 --json");
    assert_true(number_at("tolerance") == 0.1);
}

/* The TL072 swings to 1.5 V below its rail. Each supply lies 0.01 V to one side of a choice's least. */
TEST(full_scale_is_the_largest_choice_within_80_percent_of_the_swing) {
    static const double volts[] = {10, 8, 6, 5, 4, 3, 2.5, 2};
    for (size_t k = 0; k + 1 < COUNT_OF(volts); k++) {
        const double least_supply = volts[k] / 0.8 + 1.5;
        design(TWO " --breakpoints 1 --supply %g", least_supply + 0.01);
        assert_true(number_at("circuit.volts_per_unit") == volts[k]);
        design(TWO " --breakpoints 1 --supply %g", least_supply - 0.01);
        assert_true(number_at("circuit.volts_per_unit") == volts[k + 1]);
    }
}

/* The two neurons reach u = 1, and an integrator's state node carries -u. */
TEST(the_largest_reachable_state_takes_80_percent_of_the_swing) {
    design(TWO " --parts real --topology integrator --series exact --u0 1");
    assert_near(part_value("Vs1"), -0.8 * 13.5, 0.1);
}

/* An integrator's leak is the neuron's whole resistance, and may have twice the peak of 10.8 V across it. */
TEST(the_resistance_is_at_least_10_kilohms_and_keeps_to_the_current_that_the_opamp_can_spare) {
    static const struct {
        const char *options;
        double amps;
    } cases[] = {{"--opamp-limit 10m", 10e-3 / 5}, {"--opamp-limit 5m", 5e-3 / 5}};

    put_file("w", "0");
    design("w --v0 0.1 --topology integrator --series exact --resistance 1k --parts real");
    assert_near(part_value("Rl1"), 10e3, 1);
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        design("w --v0 0.1 --topology integrator --series exact --resistance 1k %s", cases[k].options);
        assert_near(2 * 10.8 / part_value("Rl1"), cases[k].amps, 0.01 * cases[k].amps);
    }
}

/* Ten neurons listen to the first, whose output may meet the opposite peak of 10.8 V at each resistor. */
TEST(a_column_of_the_array_draws_at_most_4_ma) {
    assert_exit(0, "yes '0.001 0 0 0 0 0 0 0 0 0' | head -10 >w");
    design("w --v0 0.1 --topology integrator --series exact --resistance 1k --parts real");
    assert_near(10 * 2 * 10.8 / part_value("Rw2_1"), 4e-3, 0.04e-3);
}

/* The LM741s lag by 33 µs and the network's shortest time constant is 1/25, so the lag is 0.5% of it at a
 * --tau of 167 ms, and 3% at 27.8 ms. */
TEST(the_default_time_unit_keeps_the_lag_within_half_a_percent_and_3_percent_is_warned_of) {
    design("examples/slow-opamps.xml --opamp LM741 --capacitance 0.85");
    assert_true(number_at("circuit.seconds_per_unit") == 0.2);
    design("examples/slow-opamps.xml --opamp LM741 --capacitance 0.82");
    assert_true(number_at("circuit.seconds_per_unit") == 0.5);
    design("examples/slow-opamps.xml --opamp LM741 --tau 28.5m");
    assert_false(warns_of("the amplifiers lag"));
    design("examples/slow-opamps.xml --opamp LM741 --tau 27m");
    assert_true(warns_of("the amplifiers lag"));
}

TEST(capacitors_are_e12_beside_e96_resistors) {
    static const char *const time_units[] = {"9.1m", "11m", "13m", "16m", "20m", "30m", "62m", "75m"};
    for (size_t k = 0; k < COUNT_OF(time_units); k++) {
        design(TWO " --parts real --breakpoints 1 --tau %s", time_units[k]);
        const double farads = part_value("C1");
        char digits[20];
        snprintf(digits, sizeof digits, "%.2f", farads / pow(10, floor(log10(farads) + 1e-9)));
        assert_contains("1.00 1.20 1.50 1.80 2.20 2.70 3.30 3.90 4.70 5.60 6.80 8.20", digits);
    }
}

TEST(a_capacitor_outside_100_pf_to_47_uf_is_warned_of) {
    static const double farads[] = {98e-12, 102e-12, 46e-6, 48e-6};
    put_file("w", "0");
    for (size_t k = 0; k < COUNT_OF(farads); k++) {
        design("w --v0 0.1 --parts real --series exact --tau 1 --resistance 100k --capacitance %g",
               farads[k]);
        assert_int_equal(warns_of("C1 is "), k == 0 || k == 3);
    }
}

TEST(a_resistor_above_22_megohms_is_warned_of) {
    put_file("w", "0");
    for (int over = 0; over < 2; over++) {
        design("w --v0 0.1 --parts real --series exact --capacitance 1n --resistance %s",
               over ? "22.5M" : "21.5M");
        assert_int_equal(warns_of("Rl1 is "), over);
    }
}

TEST(a_shaper_error_above_0_015_is_warned_of) {
    for (int over = 0; over < 2; over++) {
        design(TWO " --breakpoints 2 --series exact --gain %g", over ? 1.65 : 1.55);
        assert_between(number_at("circuit.shaper.max_error"), over ? 0.015 : 0.012, over ? 0.017 : 0.015);
        assert_int_equal(warns_of("the shaper is off"), over);
    }
}

TEST(the_fit_adds_breakpoints_until_the_error_is_0_006_and_stops_at_6) {
    design(TWO " --series exact --parts real");
    assert_at_most(number_at("circuit.shaper.max_error"), 0.006);
    const double breakpoints = number_at("circuit.shaper.breakpoints");
    design(TWO " --series exact --breakpoints %g", breakpoints - 1);
    assert_between(number_at("circuit.shaper.max_error"), 0.006, 0.015);
    design("examples/slow-opamps.xml --series exact --parts real");
    assert_true(number_at("circuit.shaper.breakpoints") == 6 &&
                number_at("circuit.shaper.max_error") > 0.006);
}

TEST(the_shaper_covers_u_up_to_1_for_two_neurons_and_up_to_40_for_the_letters) {
    design(TWO " --parts real");
    assert_true(number_at("circuit.shaper.range") == 1);
    design("examples/letters.xml --parts real");
    assert_true(number_at("circuit.shaper.range") == 40);
}

/* Each column of the table, given as options, turns another preset's macromodel into that of its own. */
TEST(the_presets_have_the_figures_of_the_table) {
    static const char *const presets[] = {"TL072", "LM741", "LM358", "OP07"};
    static const char *const rows[][5] = {
        {"gain", "200k", "200k", "100k", "400k"},      {"gbw", "3M", "1M", "1M", "600k"},
        {"slew", "13M", "500k", "300k", "300k"},       {"offset", "3m", "1m", "2m", "60u"},
        {"bias", "65p", "80n", "-45n", "1.8n"},        {"rout", "200", "75", "300", "60"},
        {"headroom", "1.5", "1", "1.5", "2"},          {"limit", "40m", "25m", "20m", "25m"},
        {"quiescent", "1.4m", "1.7m", "0.5m", "2.7m"}, {"margin", "60", "65", "58", "65"},
        {"cin", "3p", "1.4p", "1.5p", "3p"},
    };
    for (size_t k = 0; k < COUNT_OF(presets); k++) {
        char options[400] = "", *end = options;
        for (size_t row = 0; row < COUNT_OF(rows); row++)
            end += sprintf(end, " --opamp-%s=%s", rows[row][0], rows[row][k + 1]);
        assert_exit(0,
                    "model() { hopspice netlist " TWO
                    " \"$@\" | sed -n '/^.subckt/,/^.ends/p' | grep '^[A-Z]'; }; "
                    "model --opamp %s >preset && model --opamp %s %s | diff preset -",
                    presets[k], presets[(k + 1) % COUNT_OF(presets)], options);
    }
}

/* The speed shows in the warning of the lag, and the output's strength in the least resistance. The output
 * resistance decides it only where the swing is small. */
TEST(a_vendors_opamp_is_assumed_to_have_500_khz_0_2_volts_a_microsecond_100_ohms_and_15_ma) {
    static const char *const cases[][3] = {{"", "gbw=500k", "gbw=550k"},
                                           {"", "slew=200k", "slew=220k"},
                                           {"--supply 4", "rout=100", "rout=110"},
                                           {"", "limit=15m", "limit=13m"}};
    assert_exit(0, "yes '0.001 0 0 0 0' | head -5 >w");
    put_file("op.lib",
             ".subckt op p n vp vn out\nG1 0 x p n 1m\nR1 x 0 100Meg\nC1 x 0 100p\nE1 out 0 x 0 1\n.ends\n");
    for (size_t k = 0; k < COUNT_OF(cases); k++)
        assert_exit(
            0,
            "deck() { hopspice netlist w --v0 0.1 --opamp op.lib --topology integrator --series exact "
            "--resistance 1k --tau 1n --opamp-headroom 1 %s \"$@\" 2>&1 | grep -v assumes; }; deck >assumed "
            "&& "
            "deck --opamp-%s | diff assumed - && ! deck --opamp-%s | cmp assumed -",
            cases[k][0], cases[k][1], cases[k][2]);
}

TEST_MAIN(CASE(the_state_scale_is_the_next_1_2_5_number_above_1_2_times_the_load),
          CASE(ideal_resistors_are_centred_on_100_kilohms_and_the_slowest_neuron_takes_10_ms),
          CASE(resistances_from_1k_to_100m_are_ohms_and_capacitances_up_to_1_mf_are_farads),
          CASE(a_leak_that_ignores_the_weights_loading_loses_the_memories),
          CASE(with_ngspices_default_options_the_letters_are_off_by_0_02),
          CASE(a_written_deck_is_within_0_3_of_the_tolerance),
          CASE(the_ideal_opamp_is_a_transconductance_of_1e21_siemens),
          CASE(real_parts_have_a_tolerance_of_0_1),
          CASE(full_scale_is_the_largest_choice_within_80_percent_of_the_swing),
          CASE(the_largest_reachable_state_takes_80_percent_of_the_swing),
          CASE(the_resistance_is_at_least_10_kilohms_and_keeps_to_the_current_that_the_opamp_can_spare),
          CASE(a_column_of_the_array_draws_at_most_4_ma),
          CASE(the_default_time_unit_keeps_the_lag_within_half_a_percent_and_3_percent_is_warned_of),
          CASE(capacitors_are_e12_beside_e96_resistors),
          CASE(a_capacitor_outside_100_pf_to_47_uf_is_warned_of),
          CASE(a_resistor_above_22_megohms_is_warned_of), CASE(a_shaper_error_above_0_015_is_warned_of),
          CASE(the_fit_adds_breakpoints_until_the_error_is_0_006_and_stops_at_6),
          CASE(the_shaper_covers_u_up_to_1_for_two_neurons_and_up_to_40_for_the_letters),
          CASE(the_presets_have_the_figures_of_the_table),
          CASE(a_vendors_opamp_is_assumed_to_have_500_khz_0_2_volts_a_microsecond_100_ohms_and_15_ma))
