/* format-1/ holds what release 1.0.0 stored and printed. Nothing in it is ever written again. */
#include "support/support.h"

#define STORED SOURCE_DIR "/tests/compatibility/format-1"

static void copy_stored_files(void) {
    assert_exit(0, "cp -r '" STORED "'/* .");
}

/* Every key is still there, with the same type. Lists of outputs agree within `margin`. */
// NOLINTNEXTLINE(misc-no-recursion): JSON is a tree.
static void assert_kept(const json_t *old, const json_t *now, const char *key, double margin) {
    require(now && (json_typeof(old) == json_typeof(now) || (json_is_number(old) && json_is_number(now)) ||
                    (json_is_boolean(old) && json_is_boolean(now))),
            "%s is lost or has another type in: %s", key, ran.out);
    if (json_is_number(old) && (strcmp(key, "final") == 0 || strcmp(key, "max_error") == 0))
        require(fabs(json_number_value(now) - json_number_value(old)) <= margin, "%s has changed: %s", key,
                ran.out);
    if (strstr(" verdict readout tolerance seconds_per_unit volts_per_unit part kind ", key) &&
        !json_is_object(old))
        require(json_equal(old, now), "%s has changed: %s", key, ran.out);
    for (size_t k = 0; k < json_array_size(old); k++)
        assert_kept(json_array_get(old, k), json_array_get(now, k), key, margin);
    for (void *at = json_object_iter((json_t *)old); at; at = json_object_iter_next((json_t *)old, at)) {
        const char *inner = json_object_iter_key(at);
        assert_kept(json_object_iter_value(at), json_object_get(now, inner), inner,
                    strcmp(inner, "energy") == 0 ? INFINITY : margin);
    }
}

TEST(its_commands_give_its_keys_and_its_results_from_its_files) {
    copy_stored_files();
    char *commands = strdup(get_file("commands")), path[100];
    for (char *rest = commands, *line; (line = strsep(&rest, "\n")) && line[0];) {
        snprintf(path, sizeof path, "results/%s.json", strsep(&line, " "));
        json_t *old = json_load_file(path, 0, NULL);
        require(old, "cannot read %s", path);
        assert_exit(strcmp(json_text_at(old, "verdict"), "fail") == 0, "hopspice %s --json", line);
        assert_kept(old, ran.json, path, fmax(json_number_at(old, "tolerance"), 1e-3) / 10);
        json_decref(old);
    }
    free(commands);
}

TEST(its_shards_merge_with_new_ones) {
    copy_stored_files();
    assert_exit(0, "hopspice montecarlo networks/two-neuron.xml --trials 4 --shard 2/2 --json >new && "
                   "hopspice merge studies/trials-1.json new --json");
    assert_true(number_at("trials") == 4);
    assert_exit(0, "hopspice montecarlo networks/maxcut.xml --trials 2 --shard 2/2 --json >new && "
                   "hopspice merge studies/maxcut-1.json new --json");
    assert_true(number_at("trials") == 2);
}

TEST(its_checkpoints_resume) {
    static const char *const studies[] = {
        "two-neuron.xml --checkpoint studies/ideal.jsonl",

        "two-neuron.xml --checkpoint studies/integrator.jsonl --topology integrator",

        "maxcut.xml --checkpoint studies/maxcut.jsonl"};
    copy_stored_files();
    for (size_t k = 0; k < COUNT_OF(studies); k++) {
        assert_exit(0, "hopspice montecarlo networks/%s --trials 4 --json", studies[k]);
        assert_contains(ran.err, "resuming: 2 of 4");
        assert_true(number_at("trials") == 4 && number_at("not_simulated") == 0);
    }
}

TEST(its_checkpoints_of_real_parts_are_left_whole_for_merge) {
    static const char *const studies[][2] = {{"real", "--parts real --topology integrator"},
                                             {"vendor", "--opamp amplifiers.lib --subckt SLOW"}};
    copy_stored_files();
    for (size_t k = 0; k < COUNT_OF(studies); k++) {
        assert_exit(2,
                    "hopspice montecarlo networks/two-neuron.xml --trials 4 --checkpoint studies/%s.jsonl %s",
                    studies[k][0], studies[k][1]);
        assert_contains(ran.err, "release 1.0.0, whose design of real parts differs");
        assert_exit(0, "diff -r studies '" STORED "/studies' && hopspice merge studies/%s.jsonl --json",
                    studies[k][0]);
        assert_true(number_at("trials") == 2);
    }
}

/* Each of its templates works beside the built-in ones that replace the others. */
TEST(its_real_templates_work_one_by_one) {
    copy_stored_files();
    assert_exit(0, "for file in templates/real-* templates/opamp.cir; do rm -rf one; mkdir one; cp $file "
                   "one; topology=hopfield; "
                   "case $file in *integrator*) topology=integrator;; esac; "
                   "hopspice check networks/two-neuron.xml --range unipolar --v0 0.2,0.7 --bias -0.3,0.1 "
                   "--parts real --topology $topology --templates one --tol 0.03 >/dev/null || exit 1; done");
    assert_exit(0, "hopspice check networks/two-neuron.xml --deck decks/real.cir --diagnose");
    assert_contains(ran.out, "no fault found in 12 runs");
}

TEST(a_client_of_its_header_finds_its_functions_and_options) {
    copy_stored_files();
    assert_exit(0, "'" COMMAND_DIR
                   "/tests/format_1_client' options networks/two-neuron.xml studies/trials-?.json");
}

TEST_MAIN(CASE(its_commands_give_its_keys_and_its_results_from_its_files),
          CASE(its_shards_merge_with_new_ones), CASE(its_checkpoints_resume),
          CASE(its_checkpoints_of_real_parts_are_left_whole_for_merge),
          CASE(its_real_templates_work_one_by_one),
          CASE(a_client_of_its_header_finds_its_functions_and_options))
