#include "support/support.h"

TEST(synchronous_updates_can_cycle_where_the_others_settle) {
    put_file("w", "0 -1\n-1 0\n");
    assert_exit(0, "hopspice run w --engine discrete --v0 -1 --update synchronous --json");
    assert_true(number_at("cycle") == 2 && !number_at("settled"));
    assert_exit(0, "hopspice run w --engine discrete --v0 -1 --json");
    assert_true(number_at("settled") && number_at("energy") == -1 &&
                number_at("final.0") == -number_at("final.1"));
}

TEST(one_neuron_at_a_time_never_raises_the_energy) {
    for (int seed = 1; seed <= 10; seed++) {
        assert_exit(0,
                    "hopspice run examples/letters.xml --engine discrete --u0 random --threshold 0.5 --bias "
                    "2 --seed %d "
                    "--update %s --range %s | awk -F, 'NR > 2 && $NF > last { exit 1 } { last = $NF } END { "
                    "exit NR < 3 }'",
                    seed, seed % 2 ? "random" : "permutation", seed % 3 ? "bipolar" : "unipolar");
    }
}

TEST(a_neuron_is_on_only_above_its_threshold) {
    put_file("w", "0 0\n2 0\n");
    assert_exit(
        0, "hopspice run w --engine discrete --range unipolar --v0 1,1 --bias 1,0 --threshold 0.5,2 --json");
    assert_true(number_at("final.0") == 1 && number_at("final.1") == 0 && number_at("energy") == -0.5);
}

TEST(euler_with_one_random_neuron_reaches_the_same_memory) {
    assert_exit(0, "hopspice run examples/two-neuron.xml --dt 0.01 --update random --t-end 14");
    assert_near(csv_at(1400, 1), -0.5729, 0.005);
    assert_between(fabs(csv_at(100, 1) + 0.2190109), 1e-3, 0.1);
    assert_refused("hopspice run examples/two-neuron.xml --update random", "--dt");
}

TEST_MAIN(CASE(synchronous_updates_can_cycle_where_the_others_settle),
          CASE(one_neuron_at_a_time_never_raises_the_energy), CASE(a_neuron_is_on_only_above_its_threshold),
          CASE(euler_with_one_random_neuron_reaches_the_same_memory))
