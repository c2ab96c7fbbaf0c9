/* The models here are our own, with the quirks of vendors' files. */
#include "support/support.h"

#define CHECK "hopspice check examples/two-neuron.xml "

/* Nodes: 1 in+, 2 in-, 3 v+, 4 v-, 5 out. */
#define BODY                                                                                                 \
    "Rin 1 2 1e9 ; between the inputs\r\nG1 0 6 POLY(1) (1,2)\r\n* between\r\n+ 2e-7 1e-3\r\nR1 6 0 1e8\r\n" \
    "C1 6 0 1.6e-10\r\nD1 6 7 DC\r\nV1 3 7 2\r\nD2 8 6 DC\r\nV2 8 4 2\r\nX1 6 5 STAGE PARAMS: "              \
    "RO=50\r\n.MODEL DC D(IS=1E-15)\r\n"
#define STAGE                                                                                                \
    ".SUBCKT STAGE A B PARAMS: RO=1\r\nE1 C 0 VALUE={LIMIT(V(A),-20,20)}\r\nR1 C B {RO}\r\n.ENDS\r\n"
#define MODEL(name, pins) "* \251 nobody\r\n.SUBCKT\t" name " " pins "\r\n" BODY ".ENDS\r\n"

TEST(a_file_as_downloaded_gives_the_right_state) {
    assert_exit(0, "mkdir -p 'op amps; new'");
    put_file("op amps; new/a b.lib", MODEL("OWN1/XY", "1 2 3 4 5") STAGE
             ".SUBCKT DUAL 1 2 3 4 5 6 7 8\nX1 3 2 8 4 1 OWN1/XY\nX2 5 6 8 4 7 OWN1/XY\n.ENDS\n\x1A ??");
    assert_exit(0, CHECK "--opamp 'op amps; new/a b.lib' --json");
    assert_string_equal(string_at("circuit.opamp"), "OWN1/XY");
    assert_at_most(number_at("trajectory.final_error"), 0.02);
    assert_exit(0,
                "hopspice netlist examples/two-neuron.xml --opamp op\\ a*/*.lib -o deck && ngspice -b deck");
    assert_contains(ran.out, "-5.7");
}

TEST(a_wrong_pin_order_is_named_with_the_right_one) {
    put_file("m.lib", MODEL("OWN", "2 1 5 3 4") STAGE);
    assert_refused(CHECK "--opamp m.lib", "it does with --pins in-,in+,out,v+,v-");
    assert_exit(0, CHECK "--opamp m.lib --pins in-,in+,out,v+,v-");
    put_file("m.lib", MODEL("OWN", "2 1 3 4 5") STAGE);
    assert_refused(CHECK "--opamp m.lib", "it does with --pins in-,in+,v+,v-,out");
    put_file("m.lib", MODEL("OWN", "2 1 4 5 3") STAGE);
    assert_refused(CHECK "--opamp m.lib", "it does with --pins in-,in+,v-,out,v+");
    put_file("m.lib", MODEL("OWN", "1 2 3 4 5 6") STAGE);
    assert_exit(0, CHECK "--opamp m.lib");
    assert_contains(ran.err, "m.lib:2: the pins of OWN are taken as in+,in-,v+,v-,out,nc");
    assert_refused(CHECK "--opamp m.lib --pins in+,in-,v+,v-,out", "m.lib:2: OWN has 6 pins");
    assert_exit(0, CHECK "--opamp m.lib --pins in+,in-,v+,v-,out,nc");
}

TEST(a_wrong_supply_is_named) {
    put_file("m.lib", MODEL("OWN", "1 2 3 4 5") STAGE);
    assert_refused(CHECK "--opamp m.lib --supply 1.4", "--supply: OWN does not work on +-1.4 V");
    assert_refused(CHECK "--opamp m.lib --supply 2.1", "--supply: on +-2.1 V the OWN swings only");
}

TEST(one_of_several_opamps_must_be_chosen) {
    put_file("m.lib", ".subckt\nR1 a b 1\n.subckt amp a b c d e\n");
    assert_refused(CHECK "--opamp m.lib", "m.lib:3: amp has no .ends");
    put_file("m.lib", MODEL("ONE", "1 2 3 4 5") MODEL("TWO", "1 2 3 4 5") STAGE);
    assert_refused(CHECK "--opamp m.lib", "--subckt from ONE, TWO");
    assert_exit(0, CHECK "--opamp m.lib --subckt two");
}

TEST(a_flaw_in_another_model_does_not_matter) {
    put_file(
        "m.lib",
        ".subckt BAD 1 2 3 4 5\nR1 1 2 ((\nE1 5 0 LAPLACE {V(1)} {1/s}\n.include gone.lib\n.ends\n" MODEL(
            "OWN/XY", "1 2 3 4 5") STAGE ".subckt CUT 1 2 3 4 5\nR1 1");
    assert_exit(0, "hopspice netlist examples/two-neuron.xml --opamp m.lib --subckt own/xy");
    assert_lacks(ran.out, "BAD");
    assert_refused(CHECK "--opamp m.lib --subckt BAD", "m.lib:2: ");
    assert_refused(CHECK "--opamp m.lib --subckt OWN", "did you mean OWN/XY?");
    assert_refused(CHECK "--opamp m.lib --subckt ONW/XY", "did you mean OWN/XY?");
}

TEST(what_is_no_opamp_is_told_from_wrong_pins) {
    static const char *const bodies[][2] = {
        {"R1 1 2 100\nR2 3 4 1Meg\nR3 5 0 1Meg", "the model is dead"},
        {"R1 1 5 1\nR2 3 4 1Meg\nR3 2 0 1G", "the model is dead"},
        {"E1 5 0 1 0 1\nR2 3 4 1Meg\nR3 2 0 1G", "wired for a gain of 21, it gives 1"},
        {"M1 5 1 2 2 far\n.model far nmos(level=99)", "a line that ngspice cannot read"}};
    for (size_t k = 0; k < COUNT_OF(bodies); k++) {
        char model[200];
        snprintf(model, sizeof model, ".subckt odd 1 2 3 4 5\n%s\n.ends\n", bodies[k][0]);
        put_file("m.lib", model);
        assert_refused(CHECK "--opamp m.lib", bodies[k][1]);
    }
}

TEST(the_names_of_pins_give_their_order) {
    put_file("m.lib", MODEL("CORE", "1 2 3 4 5") STAGE
             ".subckt named OUT IN- IN+ VEE VCC\nX1 IN+ IN- VCC VEE OUT CORE\n.ends\n");
    assert_exit(0, CHECK "--opamp m.lib");
    assert_contains(ran.err, "are taken as out,in-,in+,v-,v+, by their names");
}

TEST(an_enable_pin_gets_the_rail_that_it_needs) {
    put_file("m.lib", MODEL("CORE", "1 2 3 4 5") STAGE
             ".subckt gated IN- IN+ VEE OUT VCC SHDN\nX1 IN+ IN- VCC VEE o CORE\nR1 SHDN VCC 1Meg\n"
             "E1 OUT 0 VALUE={V(o)*(V(SHDN)<-1)}\n.ends\n");
    assert_exit(2, CHECK "--opamp m.lib --subckt gated");
    assert_contains(ran.err, "it does with --pins in-,in+,v-,out,v+,v-");
}

TEST(current_feedback_is_named) {
    put_file(
        "m.lib",
        ".subckt cfa 1 2 3 4 5\nE1 a 0 1 0 1\nV1 a b 0\nR1 b 2 50\nF1 0 z V1 1\nRz z 0 500k\nCz z 0 10p\n"
        "E2 5 0 VALUE={LIMIT(V(z),-13,13)}\nRs 3 4 10k\nRp 1 0 1G\n.ends\n");
    assert_exit(1, CHECK "--opamp m.lib");
    assert_contains(
        ran.err,
        "needs 2 \u00B5A at its - input for each volt that it gives, as a current-feedback amplifier does");
}

/* Three poles, the last two far below the 100 MHz at which the first alone would have a gain of 1. */
TEST(an_opamp_that_needs_a_higher_gain_is_named) {
    put_file("m.lib", ".subckt fast 1 2 3 4 5\nB1 0 a I=1m*tanh(v(1,2))\nRa a 0 1e8\nCa a 0 1.6p\nGb 0 b a 0 "
                      "1m\nRb b 0 1k\nCb b 0 30p\n"
                      "Gc 0 c b 0 1m\nRc c 0 1k\nCc c 0 30p\nE1 5 0 c 0 1\n.ends\n");
    assert_refused(CHECK "--opamp m.lib ", "is not stable at a gain of 1");
}

TEST(a_large_bias_current_gets_smaller_resistors) {
    put_file("m.lib", MODEL("CORE", "1 2 3 4 5") STAGE
             ".subckt thirsty 1 2 3 4 5\nX1 1 2 3 4 5 CORE\nI1 1 0 4u\nI2 2 0 4u\n.ends\n");
    assert_exit(0, CHECK "--opamp m.lib --json");
    assert_at_most(number_at("trajectory.final_error"), 0.03);
}

TEST(a_model_never_runs_a_command) {
    static const char *const commands[] = {
        ".control\nshell touch %s/ran\n.endc\n", "  .CONTROLx\npre_shell touch %s/ran\n.endc\n",
        "  *# shell touch %s/ran\n", "## shell touch %s/ran\n", "$# shell touch %s/ran\n"};
    put_file("m.lib", ".lib \"inner file.lib\" typical\n" MODEL("OWN", "1 2 3 4 5"));
    put_file("inner file.lib",
             ".lib fast\nnonsense (\n.endl\n.lib typical\n.include commands\n" STAGE ".endl\n");
    for (size_t k = 0; k < COUNT_OF(commands); k++) {
        assert_exit(0,
                    "printf '%s' \"$PWD\" >commands && " CHECK "--opamp m.lib --quiet && "
                    "hopspice netlist examples/two-neuron.xml --opamp m.lib && ! test -e ran",
                    commands[k]);
        assert_lacks(ran.out, "shell");
    }
    put_file("commands", ".subckt STAGE a b\nR# shell touch ran\n.ends\n");
    assert_refused(CHECK "--opamp m.lib", "commands:2: ");
    put_file("commands", ".include commands\n");
    assert_refused(CHECK "--opamp m.lib", "include itself");
}

TEST_MAIN(CASE(a_file_as_downloaded_gives_the_right_state),
          CASE(a_wrong_pin_order_is_named_with_the_right_one), CASE(a_wrong_supply_is_named),
          CASE(one_of_several_opamps_must_be_chosen), CASE(a_model_never_runs_a_command),
          CASE(a_flaw_in_another_model_does_not_matter), CASE(what_is_no_opamp_is_told_from_wrong_pins),
          CASE(the_names_of_pins_give_their_order), CASE(an_enable_pin_gets_the_rail_that_it_needs),
          CASE(current_feedback_is_named), CASE(an_opamp_that_needs_a_higher_gain_is_named),
          CASE(a_large_bias_current_gets_smaller_resistors))
