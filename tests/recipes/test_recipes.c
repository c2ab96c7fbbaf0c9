#include "base/random.h"
#include "support/support.h"

TEST(the_hebb_rule_gives_the_letters_weights) {
    assert_exit(0, "hopspice make hebb examples/problems/letters.txt -o m.xml --json");
    assert_near(number_at("patterns.0.overlap"), 7.0 / 25, 1e-12);
    assert_exit(0, "hopspice run m.xml --u0 'pattern:0.2*T-0.15*I-0.3*P' --strength 0.1 --dt 0.01 --t-end 6");
    assert_near(csv_at(0, 26), -0.528994, 5e-7);
    assert_near(csv_at(600, 26), -244.693, 5e-4);
}

TEST(cues_are_spoilt_as_asked) {
    assert_exit(0, "hopspice make hebb examples/problems/letters.txt --range unipolar -o m.xml");
    assert_exit(0, "hopspice run m.xml --v0 pattern:I --flip 0.2 --t-end 1e-9 --json");
    assert_true(number_at("readout.wrong_pixels") == 5);
    assert_exit(0, "hopspice run m.xml --u0 pattern:P --hide 0.4 --json");
    assert_string_equal(string_at("readout.pattern"), "P");
    put_file("cue", ".###.\n.#.#.\n.#.#.\n.#...\n.....\n");
    assert_exit(0, "hopspice run examples/letters.xml --u0 cue --t-end 1e-9 --json");
    assert_true(number_at("readout.wrong_pixels") ==
                3); /* the file is upright, and the network's rows are not */
    assert_refused("hopspice run m.xml --u0 pattern:Q", "choose from T, I, P");
    assert_refused("hopspice run m.xml --u0 0.1 --flip 0.1", "needs a cue");
}

TEST(correlated_patterns_need_the_projection_rule) {
    Random random = {4};
    char text[3 * 145 + 1] = "", common[144];
    for (size_t i = 0; i < 144; i++)
        common[i] = "01"[random_below(&random, 2)];
    for (size_t k = 0; k < 3 * 145; k++)
        text[k] = (char)(k % 145 == 144 ? '\n' : common[k % 145] ^ (random_below(&random, 6) == 0));
    put_file("rows", text);
    assert_exit(0, "hopspice make hebb rows --shape 12x12 -o m.xml");
    assert_contains(ran.out, "use --rule projection");
    assert_exit(0, "hopspice make hebb rows --shape 12x12 --rule projection -o m.xml");
    assert_lacks(ran.out, "NOT STABLE");
    assert_exit(0, "hopspice run m.xml --u0 pattern:2 --flip 0.15 --json");
    assert_true(number_at("readout.wrong_pixels") == 0 && strcmp(string_at("readout.pattern"), "2") == 0);
    assert_exit(0, "hopspice make hebb rows --shape 12x12 --gain 0.001 -o m.xml");
    assert_contains(ran.out, "raise --gain");
}

TEST(at_high_gain_the_letters_end_in_two_state_fixed_points) {
    for (int seed = 1; seed <= 20; seed++) {
        char states[100] = "";
        assert_exit(
            0,
            "hopspice run examples/letters.xml --gain 100 --u0 random --seed %d --t-end 20 --tol 1e-3 --json",
            seed);
        for (size_t i = 0; i < 25; i++)
            snprintf(states + 3 * i, 4, "%s1 ", number_at("final.%zu", i) > 0 ? "+" : "-");
        assert_exit(0, "hopspice run examples/letters.xml --engine discrete --v0 '%s' --json", states);
        assert_true(number_at("settled") && number_at("t_end") == 0);
    }
}

TEST(the_stereo_circuit_keeps_the_true_matches) {
    const size_t seeds = quick_or_full(1, 10);
    double found = 0, all = 0, false_matches = 0;
    for (size_t seed = 1; seed <= seeds; seed++) {
        assert_exit(0,
                    "hopspice make stereo --seed %zu -o m.xml --quiet >/dev/null && hopspice run m.xml "
                    "--engine spice --json",
                    seed);
        found += number_at("readout.found");
        all += number_at("readout.true_matches");
        false_matches += number_at("readout.false_matches");
    }
    print_message("%g of %g true matches, %g false\n", found, all, false_matches);
    assert_between(found, 0.95 * all, 31 * (double)seeds);
    assert_at_most(false_matches, 2 * (double)(seeds - 1)); /* seed 1, the example, leaves none */
    put_file("eyes", "0 1 2 3 4 5 6 7 8 9\n9 0 1 2 3 4 5 6 7 8\n");
    assert_exit(0, "hopspice make stereo eyes -o m.xml >/dev/null && hopspice run m.xml --json");
    assert_true(number_at("readout.active") == 10 && number_at("final.1") > 0.9);
}

TEST(the_triangular_converter_gives_every_code_and_the_original_fourteen) {
    int right = 0;
    assert_exit(0, "hopspice make adc -o a.xml && hopspice make adc --triangular -o t.xml");
    for (int x = 0; x < 16; x++) {
        assert_exit(0, "hopspice check t.xml --input %d --json", x);
        assert_true(number_at("readout.code") == x);
        assert_exit(0, "hopspice check a.xml --input %d --json", x);
        assert_true(number_at("readout.code") == number_at("reference.readout.code"));
        right += number_at("readout.code") == x;
    }
    assert_int_equal(right, 14);
}

TEST(graphs_are_read_in_each_form) {
    static const char *const forms[] = {
        "3 3\n1 2 1\n2 3 5\n1 3 1\n", "0 1 1\n1 2 5\n2 0 1\n", "from,to,weight\n1,2,1\n2,3,5\n3,1,1\n",
        "c triangle\np edge 3 3\ne 1 2\ne 2 3 5\ne 1 3\n", "1 2 1\n2 1 1\n2 3 5\n3 2 5\n1 3 1\n3 1 1\n"};
    for (size_t k = 0; k < COUNT_OF(forms); k++) {
        put_file("g", forms[k]);
        assert_exit(0, "hopspice make maxcut g -o m.xml >/dev/null && hopspice run m.xml --json");
        assert_true(number_at("neurons") == 3 && number_at("readout.cut") == 6);
    }
}

TEST(a_bad_problem_is_refused_with_its_line) {
    static const char *const cases[][3] = {
        {"maxcut", "3 3\n1 2 1\n2 3 1\n", "g:1: this line promises 3 entries"},
        {"maxcut", "3 2\n1 2 1\n2 7 1\n", "g:3: '7'"},
        {"maxcut", "a b\nb c\n1 2\n2 3\n", "g:1: 'a b' could be a title"},
        {"maxcut", "1 2 1\n2 3 x\n", "g:2:"},
        {"maxcut", "1000000000 1\n1 2 1\n", "more than the limit"},
        {"qubo", "p qubo 2\n0 0 1\n", "g:1: in a QUBO file this line is"},
        {"qubo", "p qubo 0 2 1 0\n2 2 1\n", "g:2: '2'"},
        {"stereo", "1 2 3\n1 2 3\n1 2 3\n", "3 rows, but 2"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        char command[60];
        put_file("g", cases[k][1]);
        snprintf(command, sizeof command, "hopspice make %s g", cases[k][0]);
        assert_refused(command, cases[k][2]);
    }
    assert_exit(0, "printf '1 2\\n1 3\\n2 3\\n' >triangle && hopspice make maxcut triangle -o t.xml >log && "
                   "hopspice check t.xml --json");
    assert_true(number_at("neurons") == 3);
    assert_refused("hopspice make maxcut g -o g", "an input of this command");
    assert_refused("hopspice check examples/maxcut.xml --dialect spice3", "plain elements cannot make");
}

TEST(a_stored_recipe_that_does_not_fit_its_network_is_refused_with_its_line) {
    static const char *const cases[][2] = {{"hebb", "unfit.xml:2: this recipe needs a <pattern>"},
                                           {"stereo", "unfit.xml:2: this recipe needs a <pattern>"},
                                           {"adc", "unfit.xml:2: a converter has at most 12 bits"}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        char text[200];
        snprintf(text, sizeof text,
                 "<network format='1'>\n<recipe kind='%s'/>\n"
                 "<weights layout='sparse' neurons='13'>1 2 1</weights></network>",
                 cases[k][0]);
        put_file("unfit.xml", text);
        assert_refused("hopspice run unfit.xml", cases[k][1]);
    }
}

TEST_MAIN(CASE(a_stored_recipe_that_does_not_fit_its_network_is_refused_with_its_line),
          CASE(the_hebb_rule_gives_the_letters_weights), CASE(cues_are_spoilt_as_asked),
          CASE(correlated_patterns_need_the_projection_rule),
          CASE(at_high_gain_the_letters_end_in_two_state_fixed_points),
          CASE(the_stereo_circuit_keeps_the_true_matches),
          CASE(the_triangular_converter_gives_every_code_and_the_original_fourteen),
          CASE(graphs_are_read_in_each_form), CASE(a_bad_problem_is_refused_with_its_line))
