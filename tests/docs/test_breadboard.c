/* The figures of docs/tutorials/one-supply.md. */
#include "support/support.h"

#define BOARD "examples/two-neuron.xml --cell pair --supply 5 --single-supply --series E24 --tau 0.5"

static const double VOLTS_PER_UNIT = 0.45;

TEST(the_board_has_the_listed_values) {
    static const char *const rows[] = {"U1(Xa1+Xs1) U2(Xa2+Xs2) U3(Xm)",
                                       "3.9 µF film,C1 C2",
                                       "360 kΩ,Rl1 Rl2",
                                       "470 kΩ,Rg1 Rg2",
                                       "130 kΩ,Ri1 Ri2",
                                       "220 kΩ,Rf1 Rf2",
                                       "33 kΩ,Rp1 Rp2",
                                       "200 kΩ,Rw1_2 Rw2_1",
                                       "1 kΩ,Ro1 Ro2",
                                       "10 kΩ,Rdu Rdl",
                                       "1 µF film,Cm",
                                       "10 pF C0G ceramic,Cg1 Cf1 Cg2 Cf2",
                                       "1N4148,Dp1 Dm1 Dp2 Dm2",
                                       "U4(Sr1+S1+Sr2+S2)"};
    assert_exit(0, "hopspice netlist " BOARD " -o deck.cir --bom parts.csv && cat parts.csv");
    for (size_t k = 0; k < COUNT_OF(rows); k++) {
        char row[100];
        snprintf(row, sizeof row, ",%s\n", rows[k]);
        assert_contains(ran.out, row);
    }
}

TEST(the_board_is_wired_as_the_tables_say) {
    static const char *const lines[] = {"\nC1 u1 mid ",
                                        "\nRl1 u1 s1 ",
                                        "\nXa1 mid s1 vcc 0 un1 ",
                                        "\nRg1 s1 un1 ",
                                        "\nCg1 s1 un1 ",
                                        "\nRi1 un1 x1 ",
                                        "\nRf1 x1 v1 ",
                                        "\nCf1 x1 v1 ",
                                        "\nXs1 mid x1 vcc 0 v1 ",
                                        "\nRp1 v1 p1 ",
                                        "\nDp1 p1 x1 ",
                                        "\nDm1 x1 p1 ",
                                        "\nRo1 v1 tp1 ",
                                        "\nRw1_2 v2 j1 ",
                                        "\nRw2_1 v1 j2 ",
                                        "\nSr1 j1 u1 run ",
                                        "\nS1 st1 u1 hold ",
                                        "\nRdu vcc half ",
                                        "\nRdl half 0 ",
                                        "\nXm half mid vcc 0 mid "};
    assert_exit(0, "hopspice netlist " BOARD " | tr -s ' '");
    for (size_t k = 0; k < COUNT_OF(lines); k++)
        assert_contains(ran.out, lines[k]);
}

TEST(the_trimmers_give_the_start_voltages) {
    assert_exit(0, "hopspice run " BOARD " --engine spice --t-end 0.1 --samples 2");
    assert_near(VOLTS_PER_UNIT * csv_at(0, 1), 0.09, 0.005);
    assert_near(VOLTS_PER_UNIT * csv_at(0, 2), -0.225, 0.005);
}

TEST(the_board_passes_and_settles_at_a_quarter_of_a_volt_in_about_four_seconds) {
    assert_exit(0, "hopspice check " BOARD
                   " --resistor-tol 5%% --capacitor-tol 10%% --temperature-tol 7 --json");
    assert_near(number_at("trajectory.max_error"), 0.013, 0.0005);
    assert_true(number_at("circuit.volts_per_unit") == VOLTS_PER_UNIT &&
                number_at("as_built.same_state") == 1);
    assert_near(number_at("as_built.yield"), 0.85, 0.03);
    assert_near(VOLTS_PER_UNIT * number_at("circuit.final.0"), -0.25, 0.005);
    assert_near(number_at("circuit.settling_time") * number_at("circuit.seconds_per_unit"), 4, 0.5);
    assert_exit(0, "hopspice check " BOARD " --temperature 20 --json");
    assert_near(VOLTS_PER_UNIT * number_at("circuit.final.0"), -0.28, 0.005);
}

TEST(slow_opamps_give_the_errors_and_the_rises_of_the_table) {
    static const struct {
        const char *option;
        double seconds_per_unit;
        double error[2], rise[2]; /* each with its margin; a rise of 0 stands for a pass */
    } rows[] = {{"", 0.2, {0.008, 0.0006}, {0}},
                {"--tau 3m", 3e-3, {0.07, 0.006}, {0}},
                {"--tau 100u", 1e-4, {0.60, 0.006}, {1.1, 0.05}},
                {"--tau 10u", 1e-5, {0.93, 0.008}, {1.7, 0.06}}};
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
            assert_contains(ran.err, "lag by about 33 µs");
            assert_contains(ran.err, "raise --tau to 0.2,");
        }
    }
}

TEST_MAIN(CASE(the_board_has_the_listed_values), CASE(the_board_is_wired_as_the_tables_say),
          CASE(the_trimmers_give_the_start_voltages),
          CASE(the_board_passes_and_settles_at_a_quarter_of_a_volt_in_about_four_seconds),
          CASE(slow_opamps_give_the_errors_and_the_rises_of_the_table))
