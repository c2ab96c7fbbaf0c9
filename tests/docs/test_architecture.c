/* The figures of docs/architecture.md. */
#include "support/support.h"

#include <sys/inotify.h>
#include <unistd.h>

/* Each worker starts in a folder of its own, which is made in TMPDIR. */
static size_t workers_for_trials(int trials) {
    assert_exit(0, "mkdir -p workers");
    const int watch = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    require(watch >= 0 && inotify_add_watch(watch, "workers", IN_CREATE) >= 0, "cannot watch the folder");
    assert_exit(
        0, "TMPDIR=$PWD/workers hopspice montecarlo examples/two-neuron.xml --t-end 0.1 --jobs 1 --trials %d",
        trials);
    size_t workers = 0;
    char event[sizeof(struct inotify_event) + 16]; /* holds just one, with the name hopspice-XXXXXX */
    while (read(watch, event, sizeof event) > 0)
        workers++;
    close(watch);
    return workers;
}

TEST(trials_share_a_worker_for_up_to_50_runs) {
    assert_int_equal(workers_for_trials(50), 1);
    assert_int_equal(workers_for_trials(51), 2);
}

TEST(a_deck_of_real_parts_asks_for_klu_from_2000_weights) {
    for (int weights = 1999; weights <= 2000; weights++) {
        assert_exit(0,
                    "awk 'BEGIN { for (k = 1; k <= 45 * 45; k++) printf \"%%s%%s\", (k <= %d ? \"0.02\" : "
                    "0), (k %% 45 ? \" \" : \"\\n\") }' >w && "
                    "hopspice netlist w --v0 0.1 --t-end 1 --breakpoints 1",
                    weights);
        assert_int_equal(strstr(ran.out, "\n.options klu\n") != NULL, weights == 2000);
    }
}

TEST_MAIN(CASE(trials_share_a_worker_for_up_to_50_runs),
          CASE(a_deck_of_real_parts_asks_for_klu_from_2000_weights))
