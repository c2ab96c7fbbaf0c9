#include "support/support.h"

TEST(the_letters_have_practical_values_and_the_right_node_conductance) {
    Fixture fixture;
    fixture_load(&fixture, "examples/letters.xml", "bias=0.5");
    fixture_build(&fixture);
    const Circuit *circuit = &fixture.circuit;
    for (size_t i = 0; i < circuit->n; i++) {
        const double *values = netlist_row(&circuit->netlist, i);
        const double siemens =
            1 / values[VALUE_LEAK] + 1 / values[VALUE_BIAS] + weights_row_load(&circuit->netlist.array, i);
        assert_near(values[VALUE_CAPACITOR] / siemens, circuit->seconds_per_unit, 1e-12);
        assert_between(values[VALUE_CAPACITOR], 1e-9, 1e-5);
        assert_between(values[VALUE_LEAK], 1e3, 1e7);
        assert_between(1 / fabs(weights_at(&circuit->netlist.array, i, (i + 1) % circuit->n)), 1e3, 1e7);
    }
    fixture_free(&fixture);
}

TEST(a_negative_weight_hangs_on_the_inverted_output) {
    put_file("w", "0 -1\n2 0\n");
    assert_exit(0, "hopspice netlist w --v0 0.1 | tr -s ' '");
    assert_contains(ran.out, "\nRw1_2 vn2 u1 ");
    assert_contains(ran.out, "\nRw2_1 v1 u2 ");
    assert_contains(ran.out, "\nEn2 ");
    assert_lacks(ran.out, "\nEn1 ");
}

TEST(ohms_and_farads_reach_the_deck_as_given) {
    put_file("w", "0 1e-6\n1e-6 0\n");
    assert_exit(
        0,
        "hopspice netlist w --v0 0.1 --resistance 1M --capacitance 100nF --topology integrator | tr -s ' '");
    assert_contains(ran.out, "\nRl1 s1 un1 1000000\n");
    assert_contains(ran.out, "\nC1 s1 un1 1e-07\n");
    assert_exit(0, "hopspice check w --v0 0.2,-0.5 --resistance 1M --capacitance 100nF --json");
    assert_near(number_at("circuit.final.0"), -0.57287, 1e-3);
}

TEST(a_template_is_checked_before_it_is_used) {
    assert_exit(0, "mkdir -p own");
    assert_refused("hopspice netlist examples/two-neuron.xml --templates own", "holds no template");
    put_file("own/ideal-inverter.cir", "* fine\n.control\n");
    assert_refused("hopspice check examples/two-neuron.xml --templates own",
                   "ideal-inverter.cir:2: a template holds only");
    put_file("own/ideal-inverter.cir", "R{i} a b {ohms}\n");
    assert_refused("hopspice check examples/two-neuron.xml --templates own", "{ohms}");
}

TEST_MAIN(CASE(the_letters_have_practical_values_and_the_right_node_conductance),
          CASE(a_negative_weight_hangs_on_the_inverted_output), CASE(ohms_and_farads_reach_the_deck_as_given),
          CASE(a_template_is_checked_before_it_is_used))
