#include "spice/worker.h"
#include "support/support.h"

#include <signal.h>

#define DECAY "title\nR1 a 0 1k\nC1 a 0 1u\n.ic v(a)=1\n"

static bool ignore(void *context, double time, const double *values, Error *failure) {
    (void)context, (void)time, (void)values, (void)failure;
    return true;
}

/* With the default time limit, which a test that missed the stall would wait for. */
static void assert_stalls(const char *deck, const Monitor *monitor, const char *cause) {
    const SpiceJob job = {
        .deck = deck, .probes = &(Probe){"a"}, .probe_count = 1, .stop_seconds = 5, .timeout_seconds = 600};
    assert_fails(worker_run(&job, (Sink){ignore, NULL}, monitor, &error), cause);
    assert_int_equal(error.status, HS_SIMULATOR_FAILED);
    assert_contains(error.message, "has stalled");
    assert_lacks(error.message, "--timeout");
}

TEST(tiny_steps_are_a_stall) {
    assert_stalls(DECAY ".tran 1u 10 0 1p\n.end\n", NULL, "steps have shrunk to 1 ps");
}

/* 2e9 steps: ten minutes if each took 0.3 microseconds. */
TEST(a_run_that_cannot_end_within_the_time_limit_is_a_stall) {
    assert_stalls(DECAY ".tran 1n 10 0 2.5n\n.end\n", NULL, "steps have shrunk to 2.5 ns");
}

TEST(an_oscillation_is_named_with_its_node_and_frequency) {
    put_file("w", "0");
    assert_exit(3, "hopspice netlist w --v0 0.5 --tau 10 | sed 's/^Bg1 .*/Vg1 v1 0 PULSE(0 1 0 50n 50n 50n "
                   "200n)\\nCx v1 0 1n/' "
                   ">d.cir && hopspice check w --v0 0.5 --deck d.cir");
    assert_contains(ran.err, "v1 oscillates at about 5 MHz");
}

static void stop_the_worker(void *user, const char *activity, double fraction) {
    (void)user, (void)activity;
    const long child = strtol(get_file("/proc/thread-self/children"), NULL, 10);
    if (fraction > 0 && child > 0)
        kill((pid_t)child, SIGSTOP);
}

TEST(a_worker_that_does_nothing_is_a_stall) {
    assert_stalls(DECAY ".tran 1u 10 0 1u\n.end\n", &(Monitor){.progress = stop_the_worker}, "done nothing");
}

/* The source flips at every iteration, and the deck allows a billion of them. */
TEST(an_endless_search_for_the_start_is_a_stall) {
    assert_stalls("title\nB1 a 0 V=v(b)>0.5 ? 0 : 1\nR1 a b 1k\nR2 b 0 1Meg\n.options itl1=1000000000\n"
                  ".tran 1u 10\n.end\n",
                  NULL, "before its first time point");
}

static void keep_progress(void *user, const char *activity, double fraction) {
    (void)activity;
    *(double *)user = fraction < 1 ? fraction : *(double *)user;
}

static bool stop_at_a_fiftieth(void *context, double time, const double *values, Error *failure) {
    (void)context, (void)values;
    return time < 0.1 || FAIL(failure, "far enough");
}

/* Nine of the ten stretches between these progress_times lie in the first fiftieth of the time. */
TEST(progress_counts_the_progress_times_and_not_the_time) {
    double progress = 0;
    const SpiceJob job = {.deck = DECAY ".tran 1u 10 0 2u\n.end\n",
                          .probes = &(Probe){"a"},
                          .probe_count = 1,
                          .stop_seconds = 5,
                          .progress_times = {(double[]){1, 2, 3, 4, 5, 6, 7, 8, 9}, 9, 0.005},
                          .timeout_seconds = 600};
    assert_fails(worker_run(&job, (Sink){stop_at_a_fiftieth, NULL},
                            &(Monitor){.progress = keep_progress, .user = &progress}, &error),
                 "far enough");
    assert_near(progress, 0.9, 0.02);
}

TEST_MAIN(CASE(tiny_steps_are_a_stall), CASE(a_run_that_cannot_end_within_the_time_limit_is_a_stall),
          CASE(an_oscillation_is_named_with_its_node_and_frequency),
          CASE(a_worker_that_does_nothing_is_a_stall), CASE(an_endless_search_for_the_start_is_a_stall),
          CASE(progress_counts_the_progress_times_and_not_the_time))
