/* The figures of docs/model.md. */
#include "support/support.h"

#define LINEAR "w --transfer clip --gain 1 "

/* A lone neuron decays as u = exp(-t/C) / 2, and so the rule can be followed window by window. */
TEST(a_run_ends_after_two_windows_in_which_u_moves_less_than_2e_4) {
    static const double cases[][2] = {{1, 1},   {1.1, 2}, {1.3, 2}, {1.9, 2},
                                      {2.1, 5}, {4, 5},   {5, 5}}; /* C, window */
    put_file("w", "0");
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const double window = cases[k][1], decay = exp(-window / cases[k][0]);
        int windows = 0;
        for (int quiet = 0; quiet < 2; windows++) {
            const double u = 0.5 * pow(decay, windows);
            quiet += u * (1 - decay) <= 2e-4 * (1 + u * decay);
        }
        assert_exit(0, "hopspice run " LINEAR "--u0 0.5 --capacitance %g --json", cases[k][0]);
        assert_near(number_at("t_end"), windows * window, 1e-9);
    }
}

TEST(a_network_that_does_not_settle_stops_after_100_windows_or_about_ten_swings) {
    put_file("w", "0.999");
    assert_exit(0, "hopspice run " LINEAR "--u0 0.5 --json");
    assert_true(number_at("t_end") == 100);
    put_file("w", "2 -2\n2 2\n");
    assert_exit(0, "hopspice run w --v0 0.5,0");
    int swings = 0;
    for (size_t row = 0; row < 200; row++)
        swings += (csv_at(row, 1) > 0) != (csv_at(row + 1, 1) > 0);
    assert_between(swings, 8, 13);
}

/* The rising edge ends at the pulse's start. By then a unit pulse has brought a charge of half the edge. */
TEST(a_pulses_edge_takes_a_thousandth_of_the_pulse_or_of_rc_and_at_least_1e_8_of_its_end) {
    static const double cases[][2] = {{1.5, 0.5e-3}, {5, 1e-3}, {1.000001, 1e-8}}; /* the end, and the edge */
    put_file("w", "0");
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        assert_exit(0, "hopspice run " LINEAR "--u0 0 --pulses 1:1:%.9g:1 --t-end 1 --samples 2",
                    cases[k][0]);
        assert_near(csv_at(1, 1), cases[k][1] / 2, 0.01 * cases[k][1]);
    }
}

TEST(a_pulse_must_last_1e_7_of_its_end_time) {
    assert_exit(0, "hopspice run examples/two-neuron.xml --pulses 1:1:1.00000011:1");
    assert_refused("hopspice run examples/two-neuron.xml --pulses 1:1:1.00000009:1", "too short");
}

/* A neuron that inhibits itself flips at every update. */
TEST(two_state_neurons_stop_after_200_sweeps) {
    put_file("w", "-1");
    assert_exit(0, "hopspice run w --engine discrete --v0 1 --update random --json");
    assert_true(number_at("t_end") == 200 && !number_at("settled"));
}

static void put_sparse_network(int neurons, int weights) {
    assert_exit(0,
                "LC_ALL=C awk 'BEGIN { print \"<network format=\\\"1\\\"><weights layout=\\\"sparse\\\" "
                "neurons=\\\"%d\\\">\"; "
                "for (k = 0; k < %d; k++) print k %% %d + 1, int(k / %d) + 1, 0.03; "
                "print \"</weights></network>\" }' >n.xml",
                neurons, weights, neurons, neurons);
}

TEST(run_aims_at_1e_9_up_to_2500_weights) {
    for (int weights = 2500; weights <= 2501; weights++) {
        put_sparse_network(51, weights);
        assert_exit(0, "hopspice run n.xml --v0 0.1 --t-end 5 --json");
        assert_int_equal(number_at("error_estimate") <= 1e-9, weights == 2500);
    }
}

TEST(eigenvalues_are_estimated_above_1000_neurons) {
    for (int neurons = 1000; neurons <= 1001; neurons++) {
        put_sparse_network(neurons, 1);
        assert_exit(0, "hopspice info n.xml --json");
        assert_int_equal(number_at("eigenvalues.estimated"), neurons == 1001);
    }
}

TEST(a_run_from_rest_lasts_five_windows) {
    put_file("w", "0");
    assert_exit(0, "hopspice run " LINEAR "--u0 0 --json");
    assert_true(number_at("t_end") == 5);
}

TEST_MAIN(CASE(a_run_ends_after_two_windows_in_which_u_moves_less_than_2e_4),
          CASE(a_network_that_does_not_settle_stops_after_100_windows_or_about_ten_swings),
          CASE(a_pulses_edge_takes_a_thousandth_of_the_pulse_or_of_rc_and_at_least_1e_8_of_its_end),
          CASE(a_pulse_must_last_1e_7_of_its_end_time), CASE(two_state_neurons_stop_after_200_sweeps),
          CASE(run_aims_at_1e_9_up_to_2500_weights), CASE(eigenvalues_are_estimated_above_1000_neurons),
          CASE(a_run_from_rest_lasts_five_windows))
