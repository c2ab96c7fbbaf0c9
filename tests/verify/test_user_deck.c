#include "support/support.h"

#define CHECK "hopspice check examples/two-neuron.xml "

/* Written by hand: transconductances in place of resistors, 5 V for V = 1, 2 V for u = 1, and 2 ms a time
 * unit. */
#define FOREIGN(gm)                                                                                          \
    "flip-flop\n.subckt amp in out\nB1 out 0 V=3.183099*atan(1.099557*v(in))\n.ends\n"                       \
    "Ca left 0 200n\nRa left 0 10k\nGa 0 left qb 0 40u\nXa left qa amp\n"                                    \
    "Cb right 0 200n\nRb right 0 10k\nGb 0 right qa 0 " gm "\nXb right qb amp\n"                             \
    ".ic v(left)=0.9 v(right)=-0.2\n.options reltol = 0.1 interp\n.tran 1m 30m\n"
#define MAPPED "--nodes qa,qb --volts-per-unit 5 --tau 2m "

/* Two integrators with LTspice's op-amp. Their outputs un1 and un2 are -u. */
#define INTEGRATORS(weight_ohms, first_start, second_start)                                                  \
    "integrators\n.lib opamp.sub\n"                                                                          \
    "X1 s1 0 un1 opamp Aol=1Meg GBW=100Meg\nC1 un1 s1 100n" first_start "\nR1 un1 s1 100k\n"                 \
    "X2 s2 0 un2 opamp Aol=1Meg GBW=100Meg\nC2 un2 s2 100n" second_start "\nR2 un2 s2 100k\n"                \
    "B1 v1 0 V=-2/pi*atan(0.7*pi*v(un1))\nB2 v2 0 V=-2/pi*atan(0.7*pi*v(un2))\n"                             \
    "R12 v2 s1 " weight_ohms "\nR21 v1 s2 100k\n"
#define IN_VOLTS "--volts-per-unit 1 --tau 10m "

TEST(an_independent_deck_passes_when_right_and_fails_when_wrong) {
    put_file("d.cir", FOREIGN("40u") ".end\n");
    assert_exit(0, CHECK "--deck d.cir " MAPPED "--diagnose --json");
    assert_near(number_at("circuit.final.0"), 0.57287, 1e-3);
    assert_refused(CHECK "--deck d.cir", "name the outputs with --nodes");
    put_file("d.cir", FOREIGN("44u") ".end\n");
    assert_exit(1, CHECK "--deck d.cir " MAPPED);
    for (size_t k = 0; k < 2; k++) {
        assert_exit(1, CHECK "--deck d.cir " MAPPED "--diagnose --json %s",
                    k ? "--state-nodes left,right" : "");
        assert_true(number_at("faults.0.neuron") == 2 && number_at("faults.0.source") == 1);
        assert_near(number_at("faults.0.measured"), 1.1, 0.005);
    }
}

TEST(a_deck_of_ours_needs_no_option) {
    static const char *const options[] = {"", "--topology integrator --tau 3m", "--parts real --v0 0.4,0.1",
                                          "--dialect spice3 --supply 9"};
    for (size_t k = 0; k < COUNT_OF(options); k++)
        assert_exit(0, "hopspice netlist examples/two-neuron.xml %s -o d.cir && " CHECK "--deck d.cir",
                    options[k]);
    assert_exit(1, "hopspice netlist examples/two-neuron.xml | sed 's/^.ic v(u1)=/&-/' >d.cir && " CHECK
                   "--deck d.cir");
    assert_refused("hopspice check examples/letters.xml --deck d.cir", "the deck has 2 neurons");
}

TEST(a_pass_that_hides_a_wrong_weight_points_to_the_diagnosis) {
    /* The second neuron rests at 0, so the weight from it carries no current. */
    put_file("w", "0 1\n0 0\n");
    assert_exit(0, "hopspice netlist w --v0 0.5,0 --topology integrator | sed '/^Rw1_2 /d' >d.cir");
    assert_exit(0, "hopspice check w --v0 0.5,0 --deck d.cir");
    assert_contains(ran.out, "does not test every part; --diagnose");
    assert_exit(1, "hopspice check w --v0 0.5,0 --deck d.cir --diagnose");
    assert_contains(ran.out, "Rw1_2");
}

TEST(commands_are_left_out_with_a_note_and_errors_have_their_line) {
    assert_exit(0, "printf '* more\\n.control\\nshell touch %%s/ran\\n.endc\\n' \"$PWD\" >more.inc");
    put_file("d.cir", FOREIGN("40u") ".include more.inc\n.end\n");
    assert_exit(0, CHECK "--deck d.cir " MAPPED "&& ! test -e ran");
    assert_contains(ran.err, "more.inc:2: this .control block is left out");
    static const char *const faults[] = {"X9 qa qb nothing", "B9 z 0 V=1+*", "D9 qa z nomodel", "R9 z 0 abc"};
    for (size_t k = 0; k < COUNT_OF(faults); k++) {
        assert_exit(0, "printf '* more\\n\\n%s\\n' >more.inc", faults[k]);
        assert_refused(CHECK "--deck d.cir " MAPPED, "more.inc:3: ");
    }
    assert_exit(3, "printf '* more\\n\\n.model far nmos(level=99)\\nM9 z z 0 0 far\\n' >more.inc && " CHECK
                   "--deck d.cir " MAPPED);
    assert_contains(ran.err, "more.inc:4: ngspice");
    assert_lacks(ran.err, "on line");
}

TEST(a_deck_that_ngspice_alone_runs_is_run) {
    static const char *const extras[] = {
        "C8 qa f 1n\nC9 f 0 1n\n", "C8 f g 1n\nR8 f g 1k\n",
        "V8 c 0 PULSE(0 1 1m 1n 1n)\nS8 qa z c 0 snap\nR8 z 0 1k\n.model snap sw(vt=0.5 ron=1m roff=1T)\n"};
    for (size_t k = 0; k < COUNT_OF(extras); k++) {
        char deck[600];
        snprintf(deck, sizeof deck, "%s%s", FOREIGN("40u"), extras[k]);
        put_file("d.cir", deck);
        assert_exit(0, CHECK "--deck d.cir " MAPPED "--json");
        assert_near(number_at("circuit.final.0"), 0.57287, 1e-3);
        if (k == 0)
            assert_contains(ran.err, "from each node to ground");
    }
}

TEST(a_resistor_in_milliohms_is_named_as_a_short) {
    assert_exit(
        1,
        "hopspice netlist examples/two-neuron.xml | sed -E 's/^(Rw1_2 .*) [^ ]+$/\\1 0.2M/' >d.cir && " CHECK
        "--deck d.cir --diagnose");
    assert_contains(ran.err, "as milli; mega is Meg");
    assert_contains(ran.out, "Rw1_2 is shorted or far too small");
    assert_null(strstr(strstr(ran.out, "  fault") + 1, "  fault"));
}

TEST(an_included_pipe_is_refused_and_not_waited_on) {
    put_file("piped.cir", "title\n.include pipe\n");
    assert_refused("mkfifo pipe && timeout 60 hopspice check examples/two-neuron.xml --deck piped.cir",
                   "piped.cir:2: pipe: only a plain file");
}

TEST(a_fault_gets_no_name_that_the_deck_does_not_use) {
    assert_exit(1, "hopspice netlist examples/two-neuron.xml | sed -E 's/^C1 (.*) [^ ]+$/C1 \\1 1e-6/; "
                   "s/^C([12])/Cmem\\1/' "
                   ">d.cir && hopspice check examples/two-neuron.xml --deck d.cir --diagnose --json");
    assert_string_equal(string_at("faults.0.kind"), "capacitor");
    assert_lacks(ran.out, "C1");
}

TEST(an_opamp_with_swapped_inputs_does_not_rest_on_its_balance) {
    static const char *const names[] = {"Xs1", "Xa2", "Xm"};
    assert_exit(0, "hopspice netlist examples/two-neuron.xml --cell pair --supply 5 --single-supply -o d.cir "
                   "&& hopspice check examples/two-neuron.xml --deck d.cir");
    assert_string_equal(ran.err, "");
    for (size_t k = 0; k < COUNT_OF(names); k++) {
        assert_exit(1,
                    "sed -E 's/^(%s) +(\\S+) +(\\S+)/\\1 \\3 \\2/' d.cir >e.cir && hopspice check "
                    "examples/two-neuron.xml --deck e.cir --json",
                    names[k]);
        assert_string_equal(string_at("verdict"), "fail");
        assert_contains(ran.err, names[k]);
    }
}

TEST(opamps_that_settle_after_uic_are_no_fault) {
    put_file("d.cir", INTEGRATORS("100k", " IC=-0.3", " IC=0.5") ".tran 0.2 uic\n");
    assert_exit(0, CHECK "--deck d.cir " IN_VOLTS "--diagnose --json");
    assert_near(number_at("circuit.final.0"), -0.57287, 1e-3);
    assert_exit(0, CHECK "--deck d.cir " IN_VOLTS "--u0 0.3,-0.5");
    assert_exit(1, CHECK "--deck d.cir " IN_VOLTS "--u0 0.31,-0.5");
    put_file("d.cir", INTEGRATORS("80k", " IC=-0.3", " IC=0.5") ".tran 0.2 uic\n");
    assert_exit(1, CHECK "--deck d.cir " IN_VOLTS "--diagnose --json");
    assert_int_equal(json_array_size(json_at(ran.json, "faults")), 1);
    assert_near(number_at("faults.0.measured"), 1.25, 0.01);
}

TEST(a_start_that_does_not_take_gives_no_clean_diagnosis) {
    put_file("d.cir", INTEGRATORS("80k", " IC=-0.3", " IC=0.5"));
    static const char *const cases[][2] = {
        {"s", "an .ic does not set s1"}, {"v", "an .ic does not set v1"}, {"z", "with --state-nodes"}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        assert_exit(2, CHECK "--deck d.cir " IN_VOLTS "--tol 0.3 --diagnose --state-nodes %s%%d",
                    cases[k][0]);
        assert_contains(ran.err, cases[k][1]);
    }
    put_file("d.cir", FOREIGN("40u"));
    shell(CHECK "--deck d.cir " MAPPED "--diagnose --state-nodes left,qb");
    assert_contains(ran.err, "qb does not keep");
    put_file("d.cir", INTEGRATORS("80k", "", "") ".ic v(un1)=-0.3 v(un2)=0.5\n");
    assert_exit(1, CHECK "--deck d.cir " IN_VOLTS "--diagnose");
    assert_contains(ran.err, "un1 is the output of X1");
    assert_contains(ran.err, "start cannot be set");
    assert_lacks(ran.out, "other starts");
}

TEST_MAIN(CASE(a_start_that_does_not_take_gives_no_clean_diagnosis),
          CASE(opamps_that_settle_after_uic_are_no_fault),
          CASE(an_opamp_with_swapped_inputs_does_not_rest_on_its_balance),
          CASE(a_fault_gets_no_name_that_the_deck_does_not_use),
          CASE(an_independent_deck_passes_when_right_and_fails_when_wrong),
          CASE(a_deck_of_ours_needs_no_option),
          CASE(a_pass_that_hides_a_wrong_weight_points_to_the_diagnosis),
          CASE(a_deck_that_ngspice_alone_runs_is_run), CASE(a_resistor_in_milliohms_is_named_as_a_short),
          CASE(commands_are_left_out_with_a_note_and_errors_have_their_line),
          CASE(an_included_pipe_is_refused_and_not_waited_on))
