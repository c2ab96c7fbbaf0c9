#include "support/support.h"

TEST(random_networks_pass_or_are_marked_sensitive) {
    const size_t count = quick_or_full(24, 200);
    size_t marked = 0;
    for (uint64_t seed = 1; seed <= count; seed++) {
        put_random_network("n.xml", seed, 30);
        shell("hopspice check n.xml --topology %s --json", seed % 2 ? "hopfield" : "integrator");
        require(ran.status == 0 ||
                    (number_at("trajectory.sensitive") && strcmp(string_at("verdict"), "fail") != 0),
                "seed %d: %s", (int)seed, ran.out);
        marked += number_at("trajectory.sensitive") != 0;
    }
    print_message("%zu of %zu are marked sensitive\n", marked, count);
    assert_true(marked <= quick_or_full(1, 3));
}

TEST_MAIN(CASE(random_networks_pass_or_are_marked_sensitive))
