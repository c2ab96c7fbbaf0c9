/* The figures are those of Kersten's lecture, and of DOP853 at a relative tolerance of 1e-11. */
#include "reference/reference.h"
#include "support/support.h"

static const char LETTER_P[] = "0100001110010100101001110", LETTER_I[] = "0010000100001000010000100";

TEST(two_neurons_reproduce_the_known_trajectory) {
    assert_exit(0, "hopspice run examples/two-neuron.xml --t-end 50 --samples 51");
    assert_memory_equal(ran.out, "t,v1,v2,energy\n", 15);
    assert_near(csv_at(0, 3), 0.2148564, 5e-8);
    assert_near(csv_at(1, 1), -0.219010947, 5e-9);
    assert_near(csv_at(1, 2), -0.2972048, 5e-8);
    assert_near(csv_at(5, 1), -0.4981095, 5e-8);
    assert_near(csv_at(5, 2), -0.4981310, 5e-8);
    assert_near(csv_at(50, 1), -0.5728730, 5e-8);
    assert_near(csv_at(50, 3), -0.0530098, 5e-8);
}

TEST(the_memories_vanish_below_a_gain_of_one) {
    assert_exit(0, "hopspice run examples/two-neuron.xml --gain 0.9 --t-end 200 --json");
    assert_near(number_at("final.0"), 0, 1e-8);
}

TEST(plain_euler_reproduces_the_lecture_on_the_letters) {
    assert_exit(0, "hopspice run examples/letters.xml --dt 0.01 --t-end 6");
    assert_near(csv_at(0, 26), -0.528994, 5e-7);
    assert_near(csv_at(30, 26), -219.84, 5e-3);
    assert_near(csv_at(600, 26), -244.693, 5e-4);
    char near_i[200] = "";
    for (size_t i = 0; i < 25; i++) {
        assert_true((csv_at(600, i + 1) < 0) == (LETTER_P[i] == '1'));
        snprintf(near_i + 6 * i, 7, "%s0.99 ", LETTER_I[i] == '1' ? "+" : "-");
    }
    assert_exit(0, "hopspice run examples/letters.xml --v0 '%s' --t-end 1", near_i);
    assert_near(csv_at(0, 26), -263.969, 5e-4);
}

TEST(plain_euler_gives_its_iterates_exactly) {
    put_file("w", "0");
    assert_exit(0, "hopspice run w --transfer clip --gain 1 --u0 0.5 --dt 0.25 --t-end 1.1");
    for (size_t step = 0; step <= 4; step++)
        assert_true(csv_at(step, 1) == 0.5 * pow(0.75, (double)step));
    assert_near(csv_at(5, 1), 0.5 * pow(0.75, 4) * 0.9, 1e-15);
    assert_refused("hopspice run w --u0 0.5 --dt 5 --t-end 5000", "blow up");
}

TEST(eulers_own_error_is_reported_and_not_blamed_on_the_circuit) {
    assert_exit(0, "hopspice check examples/letters.xml --dt 0.01 --json");
    assert_near(number_at("reference.plain_euler.max_error"), 0.135, 5e-4);
    assert_exit(0, "hopspice check examples/letters.xml --dt 0.0001 --t-end 1 --json");
    assert_near(number_at("reference.plain_euler.max_error"), 0.0014, 5e-5);
}

TEST(the_error_estimate_covers_the_true_error) {
    for (uint64_t seed = 1; seed <= quick_or_full(15, 100); seed++) {
        Fixture fixture;
        Trace trace;
        Reference reference;
        double exact[8];
        put_random_network("n.xml", seed, 8);
        fixture_load(&fixture, "n.xml", "");
        const double t_end = fmin(3, 30 / network_fastest_rate(&fixture.network));
        assert_ok(trace_init(&trace, fixture.network.n, 8, t_end, &error) &&
                  reference_solve(&fixture.network, t_end, 1e-4, (Deadline){0}, NULL, &trace, NULL,
                                  &reference, &error));
        assert_at_most(reference.error_estimate, 1e-4);
        for (size_t row = 1; row < trace.rows; row++) {
            oracle_solve(&fixture.network, trace.times[row], 3000, exact);
            assert_at_most(largest_difference(trace.n, exact, trace_row(&trace, row)),
                           reference.error_estimate + 1e-6);
        }
        trace_free(&trace);
        fixture_free(&fixture);
    }
}

TEST(the_time_limit_bounds_every_solution_of_the_equations) {
    static const char *const commands[] = {"check w --gain 9 --t-end 1e7", "netlist w --gain 9 --t-end 1e7",
                                           "run w --gain 9 --t-end 1e7", "run w --dt 1e-7 --t-end 99",
                                           "check w --dt 1e-7 --t-end 99"};
    put_file("w", "1 -1\n1 1"); /* it oscillates for ever */
    for (size_t k = 0; k < COUNT_OF(commands); k++) {
        assert_exit(3, "hopspice %s --timeout 0.1", commands[k]);
        assert_contains(ran.err, "time limit of 0.1 s");
    }
}

TEST_MAIN(CASE(the_time_limit_bounds_every_solution_of_the_equations),
          CASE(two_neurons_reproduce_the_known_trajectory), CASE(the_memories_vanish_below_a_gain_of_one),
          CASE(plain_euler_reproduces_the_lecture_on_the_letters),
          CASE(plain_euler_gives_its_iterates_exactly),
          CASE(eulers_own_error_is_reported_and_not_blamed_on_the_circuit),
          CASE(the_error_estimate_covers_the_true_error))
