#include "support/support.h"

#define STUDY "hopspice montecarlo examples/two-neuron.xml --v0 random --json "

TEST(jobs_and_shards_give_the_same_output) {
    static const char *const studies[] = {
        STUDY "--trials 7", "hopspice sweep examples/adc.xml --vary input=1:9:2 --trials 2 --json"};
    for (size_t k = 0; k < COUNT_OF(studies); k++) {
        assert_exit(0, "%s --jobs 1 >one && %s --jobs 2 | cmp - one", studies[k], studies[k]);
        assert_exit(
            0, "for k in 1 2 3; do %s --shard $k/3 >s$k; done; hopspice merge s3 s1 s2 --json | cmp - one",
            studies[k]);
    }
    assert_exit(1, "ls hopspice | grep jsonl");
}

TEST(a_reused_worker_gives_what_a_fresh_one_gives) {
    static const char *const networks[] = {"letters.xml", "xor.xml", "two-neuron.xml --parts real"};
    for (size_t k = 0; k < COUNT_OF(networks); k++)
        assert_exit(0,
                    "study='hopspice montecarlo examples/%s --trials 4 --json'; $study --jobs 4 >fresh && "
                    "$study --jobs 1 | cmp - fresh",
                    networks[k]);
}

TEST(merge_refuses_by_name) {
    assert_exit(0, "for k in 1 2 3; do " STUDY "--trials 4 --shard $k/3 >s$k; done");
    assert_exit(0, STUDY "--trials 4 --shard 2/3 --seed 2 >foreign && " STUDY
                         "--trials 4 --shard 2/2 >half && " STUDY "--trials 4 >whole");
    assert_refused("hopspice merge s1 s3", "missing shard 2/3");
    assert_refused("cp s1 again && hopspice merge s1 s2 s3 again",
                   "again: shard 1/3 is repeated; it is also s1");
    assert_refused("hopspice merge s1 foreign s3", "foreign: this shard is of another study than s1");
    assert_refused("hopspice merge s1 half", "half: this is one of 2 shards");
    assert_refused("hopspice merge whole", "whole: this is no shard");
    assert_refused("head -c 300 s2 >cut && hopspice merge s1 cut s3", "this is not whole JSON");
    assert_refused("sed 's/\"index\": 3/\"index\": 2/' s3 >edited && hopspice merge s1 edited s3",
                   "edited: its results are not those of shard 2/3");
    assert_refused(STUDY "--shard 0/3", "K from 1 to N");
}

TEST(merge_refuses_a_member_of_the_wrong_type) {
    static const char *const keys[] = {"seed", "engine", "verdict", "outcome", "readout", "merit"};
    assert_exit(0, STUDY "--trials 2 --shard 1/2 >s1 && " STUDY "--trials 2 --shard 2/2 >s2");
    for (size_t k = 0; k < COUNT_OF(keys); k++) {
        assert_exit(0, "sed 's/\"%s\": .*,/\"%s\": true,/' s2 >edited", keys[k], keys[k]);
        assert_refused("hopspice merge s1 edited", "edited: ");
        assert_contains(ran.err, keys[k]);
    }
    assert_refused("sed 's/\"final\": \\[/&\"high\",/' s2 >edited && hopspice merge s1 edited",
                   "edited: result 1: \"final\" is missing or has the wrong type");
}

#define ONCE_THREE_ARE_SAVED                                                                                 \
    "& until [ \"$(cat hopspice/*.jsonl 2>/dev/null | wc -l)\" -gt 3 ]; do sleep 0.01; done; "

TEST(a_killed_run_resumes) {
    assert_exit(0, STUDY "--trials 60 >whole");
    assert_exit(0, STUDY "--trials 60 --jobs 1 >/dev/null " ONCE_THREE_ARE_SAVED
                         "kill -9 $!; wait; for f in hopspice/*; do printf '[59,{\"tri' >>$f; done");
    assert_exit(0, STUDY "--trials 60 | cmp - whole");
    assert_contains(ran.err, "resuming: ");
}

TEST(a_checkpoint_is_used_and_belongs_to_one_study) {
    assert_exit(0, STUDY "--trials 2 --checkpoint c >/dev/null && sed -i "
                         "'s/\"outcome\":\"[^\"]*/\"outcome\":\"saved/' c && " STUDY
                         "--trials 2 --checkpoint c");
    assert_string_equal(string_at("results.1.outcome"), "saved");
    assert_refused(STUDY "--trials 2 --checkpoint c --gain 2", "c: this is not the checkpoint of this study");
    put_file("notes", "mine");
    assert_refused(STUDY "--checkpoint notes", "not the checkpoint");
    assert_string_equal(get_file("notes"), "mine");
}

TEST(a_crash_or_a_timeout_is_counted_apart) {
    assert_exit(0, STUDY
                "--parts real --trials 40 --jobs 1 " ONCE_THREE_ARE_SAVED
                "for k in $(seq 8); do kill -9 $(cat /proc/$!/task/*/children); sleep 0.03; done; wait $!");
    assert_between(number_at("not_simulated"), 1, 8);
    assert_true(number_at("not_simulated") + number_at("passed") + number_at("failed") +
                    number_at("inconclusive") ==
                40);
    assert_exit(0, "hopspice sweep examples/two-neuron.xml --vary timeout=1n:100:2 --json");
    assert_true(number_at("not_simulated") == 1 && number_at("passed") == 1);
    assert_contains(string_at("results.0.reason"), "time limit");
    assert_exit(3, STUDY "--trials 2 --timeout 1n");
}

TEST(slurm_without_sbatch_is_refused) {
    assert_refused("h=$(command -v hopspice); PATH=/nowhere $h montecarlo examples/two-neuron.xml --slurm 2",
                   "cannot run sbatch");
}

TEST(a_checkpoint_is_not_taken_up_after_a_file_has_changed) {
    static const char SWEEP[] =
        "hopspice sweep examples/two-neuron.xml --vary input=0:1:2 --input-weights x --checkpoint kept";
    put_file("x", "1 1\n");
    assert_exit(0, SWEEP);
    put_file("x", "1 -1\n");
    assert_refused(SWEEP, "not the checkpoint of this study");
}

/* Both graphs give the same scaled weights. */
TEST(a_graph_with_heavier_edges_is_another_study) {
    put_file("light", "1 2 1\n2 3 1\n3 4 1\n");
    put_file("heavy", "1 2 10\n2 3 10\n3 4 10\n");
    assert_exit(0, "for g in light heavy; do hopspice make maxcut $g -o $g.xml; done && "
                   "hopspice montecarlo light.xml --trials 2 --checkpoint graph && "
                   "sed '1s/,\"problem\":\"[^\"]*\"//' graph >old && ! cmp graph old");
    assert_refused("hopspice montecarlo heavy.xml --trials 2 --checkpoint graph", "not the checkpoint");
    assert_refused("hopspice montecarlo heavy.xml --trials 2 --checkpoint old", "not the checkpoint");
    assert_exit(0, "hopspice montecarlo light.xml --trials 2 --checkpoint old");
    assert_contains(ran.err, "resuming: 2 of 2");
    assert_refused("hopspice montecarlo light.xml --trials 2 --shard 1/2 --json >s1 && "
                   "hopspice montecarlo heavy.xml --trials 2 --shard 2/2 --json >s2 && hopspice merge s1 s2",
                   "s2: this shard is of another graph");
    assert_refused("grep -v '\"problem\"' s2 >old2 && hopspice merge s1 old2",
                   "old2: this shard is of another graph");
    assert_exit(0, "hopspice montecarlo light.xml --trials 2 --shard 2/2 --json | grep -v '\"problem\"' "
                   ">old2 && hopspice merge old2 s1");
}

TEST_MAIN(CASE(a_graph_with_heavier_edges_is_another_study), CASE(jobs_and_shards_give_the_same_output),
          CASE(a_reused_worker_gives_what_a_fresh_one_gives), CASE(merge_refuses_by_name),
          CASE(merge_refuses_a_member_of_the_wrong_type), CASE(a_killed_run_resumes),
          CASE(a_checkpoint_is_used_and_belongs_to_one_study), CASE(a_crash_or_a_timeout_is_counted_apart),
          CASE(slurm_without_sbatch_is_refused), CASE(a_checkpoint_is_not_taken_up_after_a_file_has_changed))
