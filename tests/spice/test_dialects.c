#include "support/support.h"

TEST(the_spice3_deck_gives_the_same_in_gnucap) {
    enum { ROWS = 21 };
    for (size_t k = 0; k < 2; k++) {
        const char *topology = k ? "integrator" : "hopfield";
        double volts[ROWS][2];
        assert_exit(
            0,
            "hopspice netlist examples/two-neuron.xml --dialect spice3 --topology %s -o deck.ckt && "
            "! grep -iE '^b|[{]|poly' deck.ckt && ngspice -b deck.ckt >/dev/null && gnucap -b deck.ckt | "
            "awk 'rows && NF == 3 && (rows++ - 1) %% 100 == 0 { print $2 \",\" $3 } /^#Time/ { print; rows = "
            "1 }'",
            topology);
        for (size_t row = 0; row < ROWS; row++)
            volts[row][0] = csv_at(row, 0), volts[row][1] = csv_at(row, 1);
        assert_exit(
            0,
            "hopspice run examples/two-neuron.xml --dialect spice3 --topology %s --engine spice --samples %d",
            topology, ROWS);
        double worst = 0;
        for (size_t row = 0; row < ROWS; row++)
            for (size_t i = 0; i < 2; i++)
                worst = fmax(worst, fabs(volts[row][i] / 10 - csv_at(row, i + 1)));
        print_message("%s: %.4f\n", topology, worst);
        assert_at_most(worst, 0.001);
    }
}

TEST(the_ltspice_deck_keeps_to_ltspices_cards_and_runs_in_ngspices_ltspice_mode) {
    assert_exit(0, "hopspice netlist examples/two-neuron.xml --dialect ltspice --parts real -o deck && "
                   "! grep '^[.]' deck | grep -vE '^[.](model|subckt|ends|options|tran|meas|end)\\b' && "
                   "ngspice -D ngbehavior=lta -b deck | awk '$1 == \"final2\" { print $3 }'");
    assert_near(strtod(ran.out, NULL), -5.729, 0.2);
}

/* The full macromodel takes its output's current from the rails, where ngspice measures it. */
TEST(the_power_of_plain_elements_is_that_of_the_full_opamp) {
    static const char *const solvers[] = {"flat", "split"};
    assert_exit(0, "hopspice check examples/letters.xml --parts real --json");
    const double watts = number_at("circuit.power");
    for (size_t k = 0; k < COUNT_OF(solvers); k++) {
        assert_exit(0, "hopspice check examples/letters.xml --dialect spice3 --solver %s --json", solvers[k]);
        assert_near(number_at("circuit.power"), watts, 0.002 * watts);
    }
}

TEST_MAIN(CASE(the_power_of_plain_elements_is_that_of_the_full_opamp),
          CASE(the_spice3_deck_gives_the_same_in_gnucap),
          CASE(the_ltspice_deck_keeps_to_ltspices_cards_and_runs_in_ngspices_ltspice_mode))
