#include "support/support.h"

#define STUDY "hopspice montecarlo examples/two-neuron.xml --v0 random --jobs 1 --json "
#define SWEEP "hopspice sweep examples/adc.xml --vary input=1:9:3 --trials 2 --jobs 1 --json "

/* The statistics follow the head, and begin with "trials". */
#define WITHOUT_HEAD " | sed -n '/^  \"trials\":/,$p' "

static void assert_null_at(const char *key) {
    require(json_is_null(json_at(ran.json, key)), "%s is not null in: %s", key, ran.out);
}

TEST(complete_checkpoints_give_the_statistics_of_their_study) {
    static const char *const studies[] = {STUDY "--trials 5", SWEEP};
    for (size_t k = 0; k < COUNT_OF(studies); k++) {
        assert_exit(0, "rm -f c c?; %s --checkpoint c" WITHOUT_HEAD ">whole && test -s whole", studies[k]);
        assert_exit(0, "hopspice merge c --json" WITHOUT_HEAD "| cmp - whole");
        assert_exit(0, "for k in 1 2 3; do %s --shard $k/3 --checkpoint c$k; done", studies[k]);
        assert_exit(0, "hopspice merge c3 c1 c2 --json" WITHOUT_HEAD "| cmp - whole");
        assert_exit(0, "hopspice merge c3 c1 --json");
        assert_true(number_at("trials") == 3 + k);
    }
}

TEST(what_a_checkpoint_does_not_record_is_null) {
    static const char *const keys[] = {"name",    "seed",        "engine", "pass_if",
                                       "planned", "trials_each", "vary",   "scale"};
    assert_exit(0, SWEEP "--checkpoint unknown >/dev/null && hopspice merge unknown --json");
    assert_string_equal(string_at("command"), "sweep");
    for (size_t k = 0; k < COUNT_OF(keys); k++)
        assert_null_at(keys[k]);
    assert_exit(0, "hopspice merge unknown -o rows.csv --report page.html --figures figures");
    assert_contains(ran.out, "6 saved trials; more may have been planned");
    assert_lacks(ran.out, "to pass");
    assert_lacks(get_file("page.html"), "(null)");
}

TEST(a_sweep_with_gaps_has_a_row_for_each_saved_value) {
    assert_exit(
        0, SWEEP
        "--checkpoint full >/dev/null && grep -v '^\\[[124],' full >gaps && hopspice merge gaps --json");
    assert_true(json_array_size(json_at(ran.json, "rows")) == 3);
    for (int row = 0; row < 3; row++)
        assert_true(number_at("rows.%d.value", row) == 1 + 4 * row && number_at("rows.%d.trials", row) == 1);
}

TEST(a_line_cut_short_is_dropped_and_the_file_is_left_alone) {
    assert_exit(0, STUDY
                "--trials 3 --checkpoint three >/dev/null && head -c -20 three >cut && cp cut before && "
                "hopspice merge cut --json && cmp cut before");
    assert_true(number_at("trials") == 2);
    assert_refused("hopspice merge cut -o cut", "cut is an input");
    assert_refused("head -n 1 three >empty && hopspice merge empty",
                   "empty: this checkpoint holds no finished trial");
}

TEST(a_repeated_slot_counts_once_with_its_later_entry) {
    assert_exit(0, STUDY
                "--trials 2 --checkpoint once >/dev/null && "
                "{ cat once; sed -n '2s/signs [^\"]*/later/p' once; } >twice && hopspice merge twice --json");
    assert_true(number_at("trials") == 2);
    assert_string_equal(string_at("results.0.outcome"), "later");
}

TEST(a_damaged_line_is_refused_by_its_number) {
    assert_exit(0, STUDY "--trials 3 --checkpoint sound");
    assert_refused("sed '3s/^.1,/[9000000000000000000,/' sound >bad && hopspice merge bad",
                   "bad:3: no study has a run");
    assert_refused("sed '3s/^.1,/[-1,/' sound >bad && hopspice merge bad", "bad:3: no study has a run");
    assert_refused("sed '2s/.$//' sound >bad && hopspice merge bad", "bad:2: this line is not a saved trial");
    assert_refused("sed '4s/\"merit\":0.0/\"merit\":\"\"/' sound >bad && hopspice merge bad",
                   "bad:4: \"merit\"");
    assert_refused("sed '1s/1,1/1,9000000000/' sound >bad && hopspice merge bad", "bad:1: \"shard\"");
}

TEST(checkpoints_that_do_not_belong_together_are_refused_by_name) {
    assert_exit(0, STUDY "--trials 4 --shard 1/2 --checkpoint first >first.json && " STUDY
                         "--trials 4 --shard 2/2 --checkpoint second >second.json && " STUDY
                         "--trials 4 --shard 2/2 --seed 2 --checkpoint foreign && " STUDY
                         "--trials 4 --shard 2/3 --checkpoint third");
    assert_refused("hopspice merge first foreign", "foreign: this shard is of another study than first");
    assert_refused(SWEEP "--shard 2/2 --checkpoint swept >/dev/null && hopspice merge first swept",
                   "swept: this shard is of another study than first");
    assert_refused("hopspice merge first third", "third: this is one of 3 shards");
    assert_refused("cp first again && hopspice merge first second again",
                   "again: shard 1/2 is repeated; it is also first");
    assert_refused("hopspice merge first second.json", "first: this is a checkpoint, and second.json is");
    assert_refused("hopspice merge first.json second", "second: this is a checkpoint, and first.json is");
    assert_refused("sed '1s/}/,\"problem\":\"a\"}/' first >a && sed '1s/}/,\"problem\":\"b\"}/' second >b && "
                   "hopspice merge a b",
                   "b: this shard is of another graph or objective than a");
}

TEST(a_checkpoint_that_cannot_resume_is_kept_for_merge) {
    assert_exit(0, STUDY "--trials 2 --checkpoint kept && cp kept copy");
    assert_refused(STUDY "--trials 2 --checkpoint kept --gain 2", "hopspice merge reports the trials");
    assert_exit(0, "cmp kept copy && hopspice merge kept --json");
    assert_true(number_at("trials") == 2);
}

TEST(a_shard_without_its_plan_does_not_pass_for_a_checkpoint) {
    assert_exit(0, STUDY "--trials 2 --shard 1/1 | sed 's/\"planned\": 2/\"planned\": null/' >unplanned");
    assert_refused("hopspice merge unplanned", "unplanned: this is no shard");
}

TEST(the_checkpoints_of_format_1_merge) {
    static const char *const names[] = {"ideal", "integrator", "real", "maxcut"};
    for (size_t k = 0; k < COUNT_OF(names); k++) {
        assert_exit(0,
                    "cp '" SOURCE_DIR
                    "/tests/compatibility/format-1/studies/%s.jsonl' old && hopspice merge old --json",
                    names[k]);
        assert_true(number_at("trials") == 2);
    }
    assert_true(number_at("best.cut") == 12 && number_at("failed") == 2);
}

TEST_MAIN(CASE(complete_checkpoints_give_the_statistics_of_their_study),
          CASE(what_a_checkpoint_does_not_record_is_null),
          CASE(a_sweep_with_gaps_has_a_row_for_each_saved_value),
          CASE(a_line_cut_short_is_dropped_and_the_file_is_left_alone),
          CASE(a_repeated_slot_counts_once_with_its_later_entry),
          CASE(a_damaged_line_is_refused_by_its_number),
          CASE(checkpoints_that_do_not_belong_together_are_refused_by_name),
          CASE(a_checkpoint_that_cannot_resume_is_kept_for_merge),
          CASE(a_shard_without_its_plan_does_not_pass_for_a_checkpoint),
          CASE(the_checkpoints_of_format_1_merge))
