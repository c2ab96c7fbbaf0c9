#include "support/support.h"

TEST(two_neurons_fork_at_a_gain_of_one) {
    assert_exit(0, "hopspice info examples/two-neuron.xml --json");
    assert_near(number_at("eigenvalues.min"), -1, 1e-12);
    assert_near(number_at("eigenvalues.max"), 1, 1e-12);
    assert_near(number_at("critical_gain"), 1, 1e-12);
    assert_true(number_at("symmetric") && number_at("density") == 0.5);
    assert_exit(0, "hopspice info examples/two-neuron.xml --json --resistance 1,4 --range unipolar --u0 0");
    assert_near(number_at("critical_gain"), 2 / sqrt(1 * 4), 1e-12);
}

/* The Jacobian's trace, (2 gain - 1)/C_1 - (gain + 1)/C_2, vanishes at 5/7. */
TEST(an_oscillator_turns_unstable_where_its_trace_vanishes) {
    put_file("w.txt", "2 -5\n5 -1\n");
    assert_exit(0, "hopspice info w.txt --json --capacitance 1,4");
    assert_near(number_at("critical_gain"), 5.0 / 7, 1e-6);
    assert_false(number_at("symmetric"));
}

TEST(a_large_sparse_ring_has_the_eigenvalues_of_a_cosine) {
    assert_exit(0, "awk 'BEGIN { print \"<network format=\\\"1\\\"><weights layout=\\\"sparse\\\" "
                   "neurons=\\\"1200\\\">\";"
                   " for (i = 1; i <= 1200; i++) { print i, i %% 1200 + 1, 1; print i %% 1200 + 1, i, 1 }"
                   " print \"</weights></network>\" }' >ring.xml && hopspice info ring.xml --json");
    assert_near(number_at("eigenvalues.min"), -2, 1e-3);
    assert_near(number_at("eigenvalues.max"), 2, 1e-3);
    assert_true(number_at("eigenvalues.estimated") && number_at("symmetric"));
}

/* The pairs differ by 0.9e-13 and by 1.1e-13 of the largest weight. */
TEST(symmetry_survives_rounding_and_no_more) {
    put_file("w.txt", "0 0.3\n0.300000000000027 0\n");
    assert_exit(0, "hopspice info w.txt --json");
    assert_true(number_at("symmetric"));
    put_file("w.txt", "0 0.3\n0.300000000000033 0\n");
    assert_exit(0, "hopspice info w.txt --json");
    assert_false(number_at("symmetric"));
}

TEST_MAIN(CASE(two_neurons_fork_at_a_gain_of_one),
          CASE(an_oscillator_turns_unstable_where_its_trace_vanishes),
          CASE(a_large_sparse_ring_has_the_eigenvalues_of_a_cosine),
          CASE(symmetry_survives_rounding_and_no_more))
