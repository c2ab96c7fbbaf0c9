#include "support/support.h"

/* The mark stands for an amplification above 1000. The oracle leaves out the nudges of the speeds. */
static void assert_sensitive(uint64_t seed) {
    Fixture fixture;
    Plan plan;
    fixture_load(&fixture, "n.xml", "");
    assert_ok(fixture_plan(&fixture, &plan));
    const double exact = oracle_amplification(&fixture.network, plan.survey.nudge, plan.survey.output_times,
                                              plan.survey.output_time_count);
    print_message("seed %d: %s; an amplification of %.3g, and %.3g by the oracle\n", (int)seed,
                  string_at("verdict"), plan.survey.amplification, exact);
    assert_true(exact > 900);
    plan_free(&plan);
    fixture_free(&fixture);
}

TEST(random_networks_pass_or_are_marked_sensitive) {
    const size_t count = quick_or_full(24, 200);
    size_t inconclusive = 0;
    for (uint64_t seed = 1; seed <= count; seed++) {
        put_random_network("n.xml", seed, 30);
        shell("hopspice check n.xml --topology %s --json", seed % 2 ? "hopfield" : "integrator");
        require(ran.status == 0 ||
                    (number_at("trajectory.sensitive") && strcmp(string_at("verdict"), "fail") != 0),
                "seed %d: %s", (int)seed, ran.out);
        inconclusive += ran.status != 0;
        if (number_at("trajectory.sensitive"))
            assert_sensitive(seed);
    }
    print_message("%zu of %zu are inconclusive\n", inconclusive, count);
    assert_true(inconclusive <= quick_or_full(1, 3));
}

TEST_MAIN(CASE(random_networks_pass_or_are_marked_sensitive))
