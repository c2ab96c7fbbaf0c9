#include "support/support.h"

#define TWO "examples/two-neuron.xml"

TEST(an_option_that_does_not_act_is_named) {
    static const char *const cases[][2] = {
        {"run " TWO " --parts real", "--parts has no effect without --engine spice"},
        {"run " TWO " --engine spice --dt 0.1", "--dt has no effect"},
        {"check " TWO " --update random", "--update has no effect"},

        {"check " TWO " --deck d.cir --t-zero 1", "--t-zero has no effect"},
        {"info " TWO " --ramp-time 2", "--ramp-time has no effect"},
        {"make ring --scale 2", "--scale has no effect on this recipe"}};
    assert_exit(0, "hopspice netlist " TWO " -o d.cir");
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        assert_exit(0, "hopspice %s", cases[k][0]);
        assert_contains(ran.err, cases[k][1]);
    }
    assert_exit(0, "hopspice run " TWO " --engine spice --series E12 && hopspice make ring --coupling 3");
    assert_lacks(ran.err, "no effect");
    assert_refused("hopspice check " TWO " --nodes a,b", "name it with --deck or --waves");
    assert_refused("hopspice make adc --range bipolar", "for unipolar neurons");
}

TEST(only_a_decks_header_or_a_plain_request_loosens_its_tolerance) {
    assert_exit(0,
                "hopspice netlist " TWO " --trial 3 -o drawn.cir && hopspice check " TWO " --deck drawn.cir");
    assert_exit(0,
                "sed 's/drawn = yes/drawn = no/' drawn.cir >off.cir && grep -v '^\\*' off.cir >foreign.cir");
    assert_exit(1, "hopspice check " TWO " --deck off.cir --dialect spice3");
    assert_exit(1, "hopspice check " TWO " --deck foreign.cir --dialect spice3 --json");
    assert_true(number_at("tolerance") == 1e-3);
    assert_exit(1, "hopspice check " TWO " --deck off.cir --supply 12");
    assert_contains(ran.err, "its header says ideal parts");
    assert_exit(0, "hopspice check " TWO " --deck off.cir --parts real");
}

TEST(make_keeps_the_options_of_reading_out_of_its_file) {
    assert_exit(0, "hopspice make ring --neurons 8 --header yes --index yes --decimal comma -o r.xml >log && "
                   "hopspice info r.xml --json");
    assert_true(number_at("neurons") == 8);
    put_file("b", "1,5\n2,5\n");
    assert_exit(
        0, "mkdir sub && hopspice make adc --bits 2 --bias b#comma -o sub/a.xml && hopspice run sub/a.xml");
}

TEST(the_budget_counts_templates_as_a_cause) {
    assert_exit(1, "mkdir cells && sed 's/{height}/0.8*{height}/' examples/../templates/ideal-arctan.cir "
                   ">cells/ideal-arctan.cir && "
                   "hopspice check " TWO " --templates cells --budget --json");
    assert_string_equal(string_at("budget.0.cause"), "templates");
    assert_near(number_at("budget.0.max_error"), number_at("trajectory.max_error"), 0.01);
}

TEST(a_deck_that_the_network_file_names_is_never_passed_over_in_silence) {
    put_file("n.xml", "<network format=\"1\"><weights>1</weights><v0>0.1</v0><deck>d.cir</deck></network>");
    assert_refused("hopspice montecarlo n.xml", "d.cir");
    assert_refused("hopspice sweep n.xml --vary gain=1:2:2", "n.xml:1: deck");
    assert_exit(0, "hopspice run n.xml --engine spice");
    assert_contains(ran.err, "n.xml:1: deck has no effect");
}

TEST_MAIN(CASE(a_deck_that_the_network_file_names_is_never_passed_over_in_silence),
          CASE(an_option_that_does_not_act_is_named),
          CASE(only_a_decks_header_or_a_plain_request_loosens_its_tolerance),
          CASE(make_keeps_the_options_of_reading_out_of_its_file),
          CASE(the_budget_counts_templates_as_a_cause))
