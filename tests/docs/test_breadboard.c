/* The figures of docs/breadboard.md. */
#include "support/support.h"

#define BOARD "examples/two-neuron.xml --series E24 --supply 12 --breakpoints 2 --tau 1"

TEST(the_board_has_the_listed_values) {
    static const char *const rows[] = {
        "TL072,Xa1 Xs1 Xa2 Xs2",
        "10 µF,C1 C2",
        "300 kΩ,Rl1 Rg1 Rl2 Rg2",
        "33 kΩ,Ri1 Ri2",
        "68 kΩ,Rf1 Rf2",
        "130 kΩ,Rp1_1 Rm1_1 Rp2_1 Rm2_1",
        "910 kΩ,Rq1_1 Rn1_1 Rq2_1 Rn2_1",
        "27 kΩ,Rp1_2 Rm1_2 Rp2_2 Rm2_2",
        "82 kΩ,Rq1_2 Rn1_2 Rq2_2 Rn2_2",
        "1N4148,Dp1_1 Dm1_1 Dp1_2 Dm1_2 Dp2_1 Dm2_1 Dp2_2 Dm2_2",
        "150 kΩ,Rw1_2 Rw2_1",
        "793.5 mV,Vs1",
        "−2.43 V,Vs2",
    };
    assert_exit(0, "hopspice netlist " BOARD " -o deck.cir --bom parts.csv && cat parts.csv");
    for (size_t k = 0; k < COUNT_OF(rows); k++) {
        char row[100];
        snprintf(row, sizeof row, ",%s\n", rows[k]);
        assert_contains(ran.out, row);
    }
}

TEST(the_board_is_wired_as_the_tables_say) {
    static const char *const lines[] = {
        "\nC1 u1 0 ",        "\nRl1 u1 s1 ",     "\nXa1 0 s1 vcc vee un1 ", "\nRg1 s1 un1 ",
        "\nRi1 un1 x1 ",     "\nRf1 x1 v1 ",     "\nXs1 0 x1 vcc vee v1 ",  "\nRp1_1 v1 p1_1 ",
        "\nRq1_1 p1_1 vee ", "\nDp1_1 p1_1 x1 ", "\nRm1_1 v1 m1_1 ",        "\nRn1_1 m1_1 vcc ",
        "\nDm1_1 x1 m1_1 ",  "\nRw1_2 v2 u1 ",   "\nRw2_1 v1 u2 ",
    };
    assert_exit(0, "hopspice netlist " BOARD " | tr -s ' '");
    for (size_t k = 0; k < COUNT_OF(lines); k++)
        assert_contains(ran.out, lines[k]);
}

/* At t = 0 the switches still hold u1 at 0.79 V and u2 at -2.43 V. */
TEST(a_neuron_alone_gives_the_test_voltages) {
    assert_exit(0, "hopspice run " BOARD " --engine spice --t-end 0.1 --samples 2");
    assert_near(8 * csv_at(0, 1), 1.6, 0.05);
    assert_near(8 * csv_at(0, 2), -4.0, 0.05);
}

TEST(the_board_passes_and_settles_at_minus_4_6_volts_in_about_nine_seconds) {
    assert_exit(0, "hopspice check " BOARD " --json");
    assert_near(number_at("trajectory.max_error"), 0.026, 0.0005);
    assert_true(number_at("circuit.volts_per_unit") == 8);
    assert_near(8 * number_at("circuit.final.0"), -4.6, 0.05);
    assert_near(8 * number_at("circuit.final.1"), -4.6, 0.05);
    assert_near(number_at("circuit.settling_time") * number_at("circuit.seconds_per_unit"), 9, 0.6);
}

TEST(slow_opamps_give_the_errors_and_the_rises_of_the_table) {
    static const struct {
        const char *option;
        double seconds_per_unit;
        double error[2], rise[2]; /* each with its margin; a rise of 0 stands for a pass */
    } rows[] = {{"", 0.1, {0.007, 0.0005}, {0}},
                {"--tau 1m", 1e-3, {0.08, 0.006}, {0}},
                {"--tau 100u", 1e-4, {0.44, 0.005}, {0.36, 0.006}},
                {"--tau 10u", 1e-5, {0.90, 0.006}, {1.1, 0.05}}};
    for (size_t k = 0; k < COUNT_OF(rows); k++) {
        assert_exit(rows[k].rise[0] > 0, "hopspice check examples/slow-opamps.xml --opamp LM741 %s --json",
                    rows[k].option);
        assert_true(number_at("circuit.seconds_per_unit") == rows[k].seconds_per_unit);
        assert_near(number_at("trajectory.max_error"), rows[k].error[0], rows[k].error[1]);
        if (rows[k].rise[0] > 0)
            assert_near(number_at("energy.largest_rise"), rows[k].rise[0], rows[k].rise[1]);
        if (k == 0) {
            assert_string_equal(ran.err, "");
        } else {
            assert_contains(ran.err, "lag by about 14 µs");
            assert_contains(ran.err, "raise --tau to 0.1,");
        }
    }
}

TEST_MAIN(CASE(the_board_has_the_listed_values), CASE(the_board_is_wired_as_the_tables_say),
          CASE(a_neuron_alone_gives_the_test_voltages),
          CASE(the_board_passes_and_settles_at_minus_4_6_volts_in_about_nine_seconds),
          CASE(slow_opamps_give_the_errors_and_the_rises_of_the_table))
