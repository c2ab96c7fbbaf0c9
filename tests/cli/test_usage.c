#include "support/support.h"

#define CHECK "hopspice check examples/two-neuron.xml "

TEST(bad_input_gets_one_message_with_place_and_cause) {
    static const char *const cases[][2] = {
        {"hopspice check missing.csv", "missing.csv: cannot open"},
        {"hopspice check examples", "examples: cannot read"},
        {"hopspice check", "the network is missing"},
        {"hopspice chekc x", "did you mean check?"},
        {CHECK "--resistance 1,0", "--resistance: neuron 2 has 0"},
        {CHECK "--capacitance -1", "--capacitance: neuron 1 has -1"},
        {CHECK "--v0 0.2,1", "--v0: neuron 2 has 1"},
        {CHECK "--v0 -0.2 --range unipolar", "between 0 and 1"},
        {CHECK "--v0 0.1,0.2,0.3", "--v0: 3 values for 2 neurons"},
        {CHECK "--v0 0.1,", "missing"},
        {CHECK "--v0 0.1 0.2", "commas and no spaces"},
        {CHECK "--v0 0.1 --u0 0.1", "keep one"},
        {CHECK "--bias nan", "--bias: 'nan' is not a finite number"},
        {CHECK "--gain 1,4", "decimal point"},
        {CHECK "--t-end 100ms", "model units"},
        {CHECK "--gain", "--gain: the value is missing"},
        {CHECK "--tolerance 1", "did you mean --tol?"},
        {CHECK "--topolgy x", "did you mean --topology?"},
        {CHECK "--topology ring", "hopfield|integrator"},
        {CHECK "--weights w.csv", "not for check"},
        {"hopspice netlist examples/two-neuron.xml -o no/such/deck.cir", "cannot write"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++)
        assert_refused(cases[k][0], cases[k][1]);
}

TEST(the_simulator_has_an_exit_status_of_its_own) {
    assert_exit(3, CHECK "--timeout 1e-9");
    assert_contains(ran.err, "--timeout");
}

TEST(a_default_start_is_said_to_be_one_and_follows_the_seed) {
    put_file("w", "0 1\n1 0\n");
    assert_exit(0, "hopspice check w");
    assert_contains(ran.out, "small and random (seed 1)");
    assert_exit(
        0, "hopspice run w >a && hopspice run w >b && hopspice run w --seed 2 >c && cmp a b && ! cmp a c");
    assert_contains(ran.err, "no start was given");
}

TEST(no_file_is_lost) {
    put_file("w", "0 1\n1 0\n");
    assert_refused("hopspice netlist w -o ./w", "an input of this command");
    assert_exit(0, "mkdir -p deep && echo 1,2 >deep/b");
    put_file("deep/n.xml", "<network format='1'><weights file='../w'/><bias>b</bias></network>");
    assert_refused("hopspice netlist deep/n.xml -o w", "an input of this command");
    assert_refused("hopspice netlist deep/n.xml -o deep/b", "also the file of");
    put_file("deck.cir", "old");
    assert_refused("ulimit -f 1; hopspice netlist examples/letters.xml -o deck.cir",
                   "deck.cir: cannot write");
    assert_string_equal(get_file("deck.cir"), "old");
    assert_exit(1, "ls -A | grep hopspice-");
    assert_refused("hopspice netlist examples/letters.xml >/dev/full", "standard output: cannot write");
}

TEST(help_fits_a_screen_and_leads_to_every_option) {
    assert_exit(0, "hopspice --help | awk 'NR > 23 || length > 80 { exit 1 }'");
    assert_exit(0, "for command in $(hopspice --help | awk '/^  [a-z]/ { print $1 }'); do hopspice $command "
                   "--help; done | grep -o -e '^  --[^ ]* ' | sort -u");
    for (size_t k = 0; hs_option_at(k); k++) {
        char line[64];
        snprintf(line, sizeof line, "  --%s ", hs_option_at(k)->name);
        assert_contains(ran.out, line);
    }
}

TEST(each_commands_example_works_and_its_everyday_options_come_first) {
    assert_exit(0, "printf '0,1\\n1,0\\n' >weights.csv && cp examples/problems/letters.txt . && "
                   "for k in 1 2; do hopspice solve weights.csv --shard $k/2 -o shard-$k.json; done");
    assert_exit(
        0, "for command in $(hopspice --help | awk '/^  [a-z]/ { print $1 }'); do "
           "hopspice $command --help | grep '^  hopspice' >example && sh example >/dev/null || exit 1; done");
    assert_exit(0, "hopspice solve --help | grep -A1 ^everyday");
    assert_contains(ran.out, "--starts");
}

TEST(what_has_no_effect_is_said_to_have_none) {
    static const char *const cases[][2] = {{"--threshold 1", "--threshold has no effect"},
                                           {"--ramp-time 2", "without --gain-to"},
                                           {"--engine discrete --pulses 1:1.2:1.8:5", "between two sweeps"}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        assert_exit(0, "hopspice run examples/two-neuron.xml %s", cases[k][0]);
        assert_contains(ran.err, cases[k][1]);
    }
    assert_exit(
        0,
        "hopspice run examples/two-neuron.xml --engine discrete --threshold 0.1 --pulses 1:1:2:5,2:2.5:4:-1");
    assert_string_equal(ran.err, "");
}

TEST_MAIN(CASE(bad_input_gets_one_message_with_place_and_cause),
          CASE(the_simulator_has_an_exit_status_of_its_own),
          CASE(a_default_start_is_said_to_be_one_and_follows_the_seed), CASE(no_file_is_lost),
          CASE(help_fits_a_screen_and_leads_to_every_option),
          CASE(each_commands_example_works_and_its_everyday_options_come_first),
          CASE(what_has_no_effect_is_said_to_have_none))
