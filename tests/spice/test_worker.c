#include "spice/worker.h"
#include "support/support.h"

#include <signal.h>

#define DECAY "title\nR1 a 0 1k\nC1 a 0 1u\n.ic v(a)=1\n.options reltol=1e-6\n"

typedef struct {
    size_t points;
    double worst;
} Seen;

static bool against_exponential(void *context, double time, const double *values, Error *failure) {
    Seen *seen = context;
    (void)failure;
    seen->points++;
    seen->worst = fmax(seen->worst, fabs(values[0] - exp(-time / 1e-3)));
    return true;
}

static bool run_deck(const char *deck, double timeout, const Monitor *monitor, Seen *seen) {
    const SpiceJob job = {.deck = deck,
                          .probes = &(Probe){"a"},
                          .probe_count = 1,
                          .stop_seconds = 5e-3,
                          .timeout_seconds = timeout};
    *seen = (Seen){0};
    return worker_run(&job, (Sink){against_exponential, seen}, monitor, &error);
}

TEST(a_decay_follows_the_exponential) {
    Seen seen;
    assert_ok(run_deck(DECAY ".tran 1u 10m\n.end\n", 60, NULL, &seen));
    assert_true(seen.points > 50);
    assert_at_most(seen.worst, 1e-5);
}

/* Within one process, ngspice answers several of these with the circuit before. */
TEST(a_faulty_deck_never_returns_an_earlier_result) {
    static const char *const cases[][2] = {
        {DECAY "X1 a 0 missing\n.tran 1u 10m\n.end\n", "unknown subckt"},
        {DECAY "R2 a 0 {nothing}\n.tran 1u 10m\n.end\n", "could not run"},
        {DECAY "V1 b 0 1\nV2 b 0 2\n.tran 1u 10m\n.end\n", "could not run"},
        {DECAY ".tran 1u 4m\n.end\n", "stopped early, at 4 ms of 5 ms"},
        {DECAY ".tran 1u 10m 1m\n.end\n", "the time jumps"},
        {"title\nR1 b 0 1k\nV1 b 0 1\n.tran 1u 10m\n.end\n", "no node a"},
        {DECAY " .CONTROL\nshell touch ran\n.endc\n.tran 1u 10m\n.end\n", "never runs"},
    };
    Seen seen;
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        assert_ok(run_deck(DECAY ".tran 1u 10m\n.end\n", 60, NULL, &seen));
        assert_fails(run_deck(cases[k][0], 60, NULL, &seen), cases[k][1]);
    }
    assert_exit(1, "ls -A | grep -e '^ran$' -e '^hopspice-'");
}

static const char ENDLESS[] = DECAY ".tran 1u 10m 0 1p\n.end\n";

TEST(a_run_ends_at_the_time_limit) {
    Seen seen;
    assert_fails(run_deck(ENDLESS, 0.3, NULL, &seen), "time limit");
    assert_int_equal(error.status, HS_SIMULATOR_FAILED);
}

static void crash_own_child(void *user, const char *activity, double fraction) {
    (void)user, (void)activity;
    const long child = strtol(get_file("/proc/thread-self/children"), NULL, 10);
    if (fraction > 0 && child > 0)
        kill((pid_t)child, SIGSEGV);
}

TEST(a_crash_is_an_error) {
    Seen seen;
    assert_fails(run_deck(ENDLESS, 60, &(Monitor){.progress = crash_own_child}, &seen), "crashed");
    assert_int_equal(error.status, HS_SIMULATOR_FAILED);
}

TEST(a_spiceinit_in_the_users_folder_has_no_effect) {
    assert_exit(0, "mkdir home && cd home && echo \"shell touch $PWD/ran\" >.spiceinit && "
                   "hopspice check ../examples/two-neuron.xml && ! test -e ran");
}

TEST(an_interrupt_leaves_no_process_and_no_file) {
    static const char *const signals[] = {"INT", "KILL"};
    put_file("w", "2 -5\n5 2\n");
    for (size_t k = 0; k < COUNT_OF(signals); k++) {
        assert_exit(
            0,
            "mkdir -p empty; export TMPDIR=$PWD/empty\n"
            "env --default-signal=INT hopspice run w --engine spice --t-end 3000 --tol 1e-8 -o empty/out & "
            "p=$!\n"
            "for k in $(seq 600); do c=$(tr -d ' ' </proc/$p/task/$p/children); test -n \"$c\" && break; "
            "sleep 0.05; done\n"
            "test -n \"$c\" && kill -%s $p || exit 1; wait $p\n"
            "for k in $(seq 600); do grep -qs '^State:.[RSD]' /proc/$c/status || exec ls -A empty; "
            "sleep 0.05; done; exit 1",
            signals[k]);
        assert_string_equal(ran.out, "");
    }
}

TEST_MAIN(CASE(a_decay_follows_the_exponential), CASE(a_faulty_deck_never_returns_an_earlier_result),
          CASE(a_run_ends_at_the_time_limit), CASE(a_crash_is_an_error),
          CASE(a_spiceinit_in_the_users_folder_has_no_effect),
          CASE(an_interrupt_leaves_no_process_and_no_file))
