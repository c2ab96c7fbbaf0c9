#include "support/support.h"

#define THREE "w --v0 0.5,-0.3,0.2 --bias 0.2,0,-0.1 --t-end 1 --quiet "
#define OLD SOURCE_DIR "/tests/compatibility/format-1/"

/* Edits the deck of three real neurons by sed, and checks it. */
static int check_edited(const char *design, const char *edit, const char *options) {
    put_file("w", "0 -1 1\n-1 0 -0.5\n1 -0.5 0\n");
    return shell("hopspice netlist " THREE "--parts real %s | sed -E '%s' >d.cir && hopspice check " THREE
                 "--deck d.cir --json %s",
                 design, edit, options);
}

static void assert_only_fault(const char *kind, const char *words) {
    require(ran.status == 1 && json_at(ran.json, "faults.0") && !json_at(ran.json, "faults.1"), "%s: %s%s",
            words, ran.out, ran.err);
    assert_contains(string_at("faults.0.text"), words);
    assert_string_equal(string_at("faults.0.kind"), kind);
}

TEST(a_mistake_of_wiring_is_named_and_no_value_with_it) {
    static const char *const cases[][3] = {
        {"/^Vee /s/-15/15/", "supply", "Vee gives +15 V"},
        {"/^Xs2 /s/vee/nowhere/", "supply", "Xs2 has a supply pin loose"},
        {"s/ x3 / x2 /", "short", "nodes x3 and x2 are shorted"},
        {"/^Dm1_1 /s/.*/Vwire x1 m1_1 0/", "short", "so Dm1_1 is shorted"},
        {"/^Rg2 /d", "amplifier", "Xa2 has no feedback"},
        {"/^Xs[123] /s/^(\\S+) +(\\S+) +(\\S+)/\\1 \\3 \\2/", "amplifier", "in every neuron"},
        {"/^Rq3_2 /s/[^ ]+$/22k/", "shaper", "Rq3_2 has 22 k"},
        {"/^Cy1 /s/[^ ]+$/100n/", "wiring", "Cy1 has 100 nF"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        check_edited("", cases[k][0], "--diagnose");
        assert_only_fault(cases[k][1], cases[k][2]);
    }
}

TEST(a_change_that_does_no_harm_is_no_fault) {
    static const char *const edits[] = {
        "/^Cf2 /d; /^Ro/d; s/^Rf1 +(\\S+) +(\\S+)/Rback \\2 \\1/; "
        "s/^.tran/Rprobe u1 0 100Meg\\nRload v2 0 10k\\n&/",
        "s/^Ri3 +(\\S+)/Vmeter \\1 tap 0\\nRi3 tap/; s/^Dp2_1/Dnew/",
        "/^R[xy]1 /s/[^ ]+$/10k/; s/^Rf2 +(\\S+ +\\S+) +(\\S+)/Rf2 \\1 {2*\\2}\\nRbeside \\1 {2*\\2}/"};
    for (size_t k = 0; k < COUNT_OF(edits); k++)
        require(check_edited("", edits[k], "--diagnose") == 0, "%s", ran.out);
    assert_exit(0, "hopspice check " OLD "networks/two-neuron.xml --templates " OLD
                   "templates --parts real --topology integrator --quiet && "
                   "hopspice netlist " OLD "networks/two-neuron.xml --templates " OLD
                   "templates --parts real --topology integrator -o d.cir && "
                   "hopspice check " OLD "networks/two-neuron.xml --deck d.cir --diagnose");
    assert_exit(1, "sed -E '/^V(cc|ee) /s/15/12/' " OLD "decks/real.cir >d.cir && hopspice check " OLD
                   "networks/two-neuron.xml --deck d.cir --diagnose --json");
    assert_only_fault("supply", "the design needs +15 V");
}

TEST(a_deck_that_cannot_be_simulated_fails_with_its_cause) {
    check_edited("", "s/ v3 / v2 /", "--junit j.xml --report r.html");
    assert_only_fault("short", "nodes v3 and v2");
    assert_true(json_is_true(json_at(ran.json, "mended")));
    assert_contains(get_file("j.xml"), "name=\"trajectory\"><failure");
    assert_int_equal(check_edited("", "s/ v3 / out3 /", ""), 2);
}

/* The equations keep two such neurons alike once they start alike, as the short makes them. */
TEST(neurons_on_one_node_do_not_pass_by_the_start_that_this_gives_them) {
    static const char *const cases[][2] = {{"s/u2/u1/g", "nodes u2 and u1"},
                                           {"s/u1/u2/g", "nodes u1 and u2"}};
    put_file("w", "0 1\n1 0\n");
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        shell("hopspice netlist w --v0 0.3,-0.1 | sed %s >d.cir && hopspice check w --deck d.cir --json",
              cases[k][0]);
        assert_string_equal(string_at("doubt"), "joined");
        shell("hopspice check w --deck d.cir --diagnose --json");
        assert_only_fault("short", cases[k][1]);
        shell("hopspice check w --deck d.cir --diagnose --json --v0 0.3,-0.1");
        assert_only_fault("short", cases[k][1]);
    }
    for (int uic = 0; uic < 2; uic++) {
        shell("hopspice netlist w --v0 0.3,-0.1 | sed -e 's/u2/u1/g; /^.ic/d; /^C1/s/$/ IC=0.1/; /^C2/s/$/ "
              "IC=0.2/' "
              "-e '/^.tran/s/$/%s/' >d.cir && hopspice check w --deck d.cir --json",
              uic ? " uic" : "");
        require(ran.status == 1, "%s", ran.out);
    }
    assert_exit(0, "hopspice netlist w --v0 0.3,0.3 >d.cir && hopspice check w --deck d.cir");
    assert_exit(0, "hopspice netlist w --v0 0.3,0.1 | sed 's/^.tran/.ic v(u1)=-0.2\\n&/' >d.cir && hopspice "
                   "check w --deck d.cir");
}

TEST(a_deck_from_elsewhere_has_a_suspect_named_only_if_mending_it_helps) {
    static const char *const cases[][3] = {
        {"/^Vcc /d", "supply", "vcc has +0 V"},
        {"/^Xn2 /s/^(\\S+) +(\\S+) +(\\S+)/\\1 \\3 \\2/", "amplifier", "Xn2 has its inputs swapped"},
        {"s/^.tran/Rsolder u1 u2 1m\\n&/", "short", "nodes u1 and u2"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        char edit[120];
        snprintf(edit, sizeof edit, "/^[*]/d; %s", cases[k][0]);
        check_edited("--tau 10m", edit,
                     "--diagnose --parts real --tau 10m --volts-per-unit 10 --state-nodes u%d");
        assert_string_equal(string_at("faults.0.kind"), cases[k][1]);
        assert_contains(string_at("faults.0.text"), cases[k][2]);
    }
}

TEST(parts_that_act_alike_are_named_together) {
    check_edited("--resistor-tol 5% --capacitor-tol 10%", "/^Ri2 /s/([^ ]+)$/{2*\\1}/", "--diagnose");
    assert_only_fault("gain", "Rf2, Rg2");
    assert_contains(string_at("faults.0.measurement"), "Ri2");
    assert_true(number_at("reach.resistor_tol") == 0.05);
}

/* Each part stands at one end of its tolerance, by turns. */
TEST(the_corners_of_the_tolerances_are_no_fault) {
    put_file("w", "0 -1 1\n-1 0 -0.5\n1 -0.5 0\n");
    for (int period = 2; period < 4; period++) {
        shell("hopspice netlist " THREE "--parts real | LC_ALL=C awk '/^.subckt/, /^.ends/ { print; next } "
              "/^[RC]/ { $4 *= 1 + (++k %% %d ? 1 : -1) * (/^R/ ? 0.05 : 0.1) } 1' >d.cir && hopspice "
              "check " THREE "--deck d.cir --diagnose --resistor-tol 5%% --capacitor-tol 10%% --json",
              period);
        require(json_is_array(json_at(ran.json, "faults")) && !json_at(ran.json, "faults.0"), "%s%s", ran.out,
                ran.err);
    }
}

TEST(the_breadboards_two_neurons_are_held_against_each_other) {
    static const char *const cases[][2] = {{"/^Rp1 /s/[^ ]+$/3.3k/", "Rp1 has 3.3 k"},
                                           {"/^Rdu /s/10k/100k/", "Rdu has 100 k"},
                                           {"/^D[pm]1 /s/^(\\S+) +(\\S+) +(\\S+)/\\1 \\3 \\2/", NULL}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        assert_exit(cases[k][1] != NULL,
                    "hopspice netlist examples/two-neuron.xml --cell pair --supply 5 --single-supply | sed "
                    "-E '%s' >d.cir && "
                    "hopspice check examples/two-neuron.xml --deck d.cir --diagnose --json",
                    cases[k][0]);
        assert_string_equal(ran.err, "");
        if (cases[k][1])
            assert_contains(string_at("faults.0.text"), cases[k][1]);
    }
}

TEST_MAIN(CASE(neurons_on_one_node_do_not_pass_by_the_start_that_this_gives_them),
          CASE(the_breadboards_two_neurons_are_held_against_each_other),
          CASE(a_mistake_of_wiring_is_named_and_no_value_with_it),
          CASE(a_change_that_does_no_harm_is_no_fault),
          CASE(a_deck_that_cannot_be_simulated_fails_with_its_cause),
          CASE(a_deck_from_elsewhere_has_a_suspect_named_only_if_mending_it_helps),
          CASE(parts_that_act_alike_are_named_together), CASE(the_corners_of_the_tolerances_are_no_fault))
