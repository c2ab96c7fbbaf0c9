/* The figures of docs/reports.md. */
#include "support/support.h"

/* A network in which each neuron has the first `each` as its sources. Its report is page.html, and its
 * figures are in figures/. */
static void report_on(int neurons, int each) {
    assert_exit(0,
                "awk 'BEGIN { for (i = 0; i < %d; i++) for (j = 1; j <= %d; j++) "
                "printf \"%%s\", (j <= %d ? \"0.01\" : 0) (j < %d ? \" \" : \"\\n\") }' >w && "
                "hopspice check w --t-end 1 --report page.html --figures figures",
                neurons, neurons, each, neurons);
}

static long count_of(const char *command) {
    assert_exit(0, "%s | wc -l", command);
    return strtol(ran.out, NULL, 10);
}

TEST(beyond_32_neurons_six_are_drawn) {
    for (int neurons = 32; neurons <= 33; neurons++) {
        report_on(neurons, 1);
        assert_int_equal(count_of("grep -o 'data-neuron=\"[0-9]*\"' figures/trajectories.svg | sort -u"),
                         neurons == 32 ? 32 : 6);
    }
}

TEST(the_schematic_shows_the_resistor_array_up_to_12_neurons) {
    for (int neurons = 12; neurons <= 13; neurons++) {
        report_on(neurons, 1);
        assert_int_equal(count_of("grep '>Rw12_1<' figures/schematic.svg") > 0, neurons == 12);
    }
}

/* For 140 neurons, 130 sources each are 18,200 weights and 140 are 19,600. Cells add some 700 parts. */
TEST(a_circuit_of_more_than_20000_parts_leaves_its_deck_out) {
    for (int each = 130; each <= 140; each += 10) {
        report_on(140, each);
        assert_int_equal(count_of("grep 'download=\"[^\"]*[.]cir\"' page.html"), each == 130);
    }
}

TEST(a_curve_has_up_to_601_points) {
    put_file("w", "2 -2\n2 2\n");
    assert_exit(0, "hopspice check w --v0 0.5,0 --t-end 100 --figures figures --json");
    assert_true(number_at("circuit.points") > 1200);
    assert_between((double)count_of(
                       "grep -m1 '<polyline.*data-neuron' figures/trajectories.svg | grep -o '[0-9],[0-9]'"),
                   550, 601);
}

TEST_MAIN(CASE(beyond_32_neurons_six_are_drawn),
          CASE(the_schematic_shows_the_resistor_array_up_to_12_neurons),
          CASE(a_circuit_of_more_than_20000_parts_leaves_its_deck_out), CASE(a_curve_has_up_to_601_points))
