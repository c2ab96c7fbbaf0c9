/* The figures of README.md. */
#include "support/support.h"

#define DEMO "hopspice check examples/damaged-letter.xml"

TEST(the_demo_prints_what_the_readme_shows) {
    assert_exit(0, DEMO);
    assert_contains(ran.out, "Memory of A, T and L: 81 neurons");
    assert_contains(ran.out, "-358.827 to -1074.04, never rising");
    assert_contains(ran.out, " of 10 simulated");
    assert_contains(ran.out, "-0.9916 -0.9916 -0.9916 0.9746 0.9746 0.9746 -0.9920 -0.9920 ...");
    assert_contains(ran.out, "  start       end\n"
                             "  ...###...   ...###...\n"
                             "  ..##.##..   ..##.##..\n"
                             "  .##....#.   .##...##.\n"
                             "  ##...#.##   ##.....##\n"
                             "  ##.....#.   ##.....##\n"
                             "  ##.######   #########\n"
                             "  ###....##   ##.....##\n"
                             "  #......##   ##.....##\n"
                             "  .#.#...##   ##.....##\n");
}

/* These digits depend on the simulator's steps, so they have bounds and are not compared as text. */
TEST(the_demo_has_the_errors_and_the_settling_time_that_the_readme_shows) {
    assert_exit(0, DEMO " --json");
    assert_true(number_at("tolerance") == 0.001);
    assert_at_most(number_at("trajectory.max_error"), 2 * 1.74e-5);
    assert_at_most(number_at("trajectory.rms_error"), 2 * 3.8e-7);
    assert_at_most(number_at("trajectory.final_error"), 2 * 3.4e-8);
    assert_near(number_at("circuit.settling_time"), 1.46, 0.02);
    assert_near(number_at("circuit.settling_time") * number_at("circuit.seconds_per_unit"), 14.6e-3, 0.2e-3);
}

TEST_MAIN(CASE(the_demo_prints_what_the_readme_shows),
          CASE(the_demo_has_the_errors_and_the_settling_time_that_the_readme_shows))
