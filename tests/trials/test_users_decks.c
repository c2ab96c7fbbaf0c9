/* Monte Carlo on a deck that hopspice did not write. */
#include "support/support.h"

/* One neuron without weights, driven by a current: u rises to I R, and V = tanh(u). So a trial's final output
 * tells its resistor. */
#define NETWORK "w --transfer tanh --gain 1 --bias 0.5 --nodes out --tau 1m --volts-per-unit 1 --t-end 14 "
#define AROUND(parts) "one neuron\nI1 0 u 50u\nB1 out 0 V=tanh(v(u))\n.ic v(u)=0\n" parts "\n.end\n"

enum { TRIALS = 16 };

static void put_deck(const char *text) {
    put_file("w", "0\n");
    put_file("d.cir", text);
}

static double resistor_factor(int trial) {
    return atanh(number_at("results.%d.final.0", trial)) / 0.5;
}

TEST(every_way_to_write_a_value_gives_the_same_draws) {
    static const char *const decks[] = {
        AROUND("R1 u 0 10k\nC1 u 0 100n"),
        AROUND("R1 u 0 10kOhm tc1=0\nC1 u 0 0.1uF"),
        AROUND(".param r=5k c=100n\nR1 u 0 { 2 * r }\nC1 u 0 'c'"),
        AROUND(".param leak=10k\nR1 u 0 leak\nC1 u 0 c = 100n"),
        AROUND(".model film r tc1=0\nR1 u 0 film 10k\nC1 u 0 capacitance=100n"),
        AROUND(".model film r tc1=0\nR1 u 0 film tc2=0 resistance = 10k\nC1 u 0 cap={100n}"),
        AROUND("r1 u 0 R=0.01Meg\nC1 u 0\n+ 1e-7"),
    };
    double first[TRIALS], least = INFINITY, most = 0;
    for (size_t k = 0; k < COUNT_OF(decks); k++) {
        const int trials = k ? 2 : TRIALS;
        put_deck(decks[k]);
        assert_exit(0, "hopspice montecarlo " NETWORK "--deck d.cir --resistor-tol 10%% --trials %d --json",
                    trials);
        for (int trial = 0; trial < trials; trial++) {
            first[trial] = k ? first[trial] : resistor_factor(trial);
            assert_near(resistor_factor(trial), first[trial], 1e-6);
            least = fmin(least, first[trial]), most = fmax(most, first[trial]);
        }
    }
    assert_between(least, 0.9, 0.94);
    assert_between(most, 1.06, 1.1);
    assert_exit(0, "hopspice check " NETWORK "--deck d.cir --resistor-tol 10%% --trial 2 --json");
    assert_near(atanh(number_at("circuit.final.0")) / 0.5, first[1], 1e-6);
}

/* Sixteen equal resistors in series stray a quarter as far as one, if each is drawn by itself. */
TEST(each_instance_of_a_subcircuit_has_parts_of_its_own) {
    put_deck(AROUND(
        ".subckt one a b params: r=1\nR1 a b {r}\n.ends one\n"
        ".subckt four a b\nX1 a p one r=625\nX2 p q one r=625\nX3 q s one r=625\nX4 s b one r=625\n.ends\n"
        "Xa u m four\nXb m n four\nXc n o FOUR\nXd o 0 four\nC1 u 0 100n"));
    assert_exit(0, "hopspice montecarlo " NETWORK "--deck d.cir --trials 1");
    assert_contains(ran.out, "16 resistors and 1 capacitor of d.cir");
    assert_exit(0, "hopspice montecarlo " NETWORK "--deck d.cir --resistor-tol 20%% --trials 40 --json");
    double squares = 0;
    for (int trial = 0; trial < 40; trial++)
        squares += pow(resistor_factor(trial) - 1, 2);
    assert_near(sqrt(squares / 40) / (0.2 / sqrt(3 * 16)), 1, 0.3);
}

TEST(an_opamps_model_stays_whole_and_gets_an_offset_on_request) {
    put_deck(
        "buffered\nI1 0 u 50u\nR1 u 0 10k\nC1 u 0 100n\nB1 g 0 V=tanh(v(u))\n.ic v(u)=0\nX1 g out p n out "
        "part\n"
        "Vp p 0 5\nVn n 0 -5\n.subckt part a b vp vn o\nG1 0 x a b 1\nRx x 0 1Meg\nE1 o 0 x 0 1\n.ends\n");
#define EXACT "hopspice montecarlo " NETWORK "--deck d.cir --resistor-tol 0 --capacitor-tol 0 --trials 12 "
    assert_exit(0, EXACT);
    assert_contains(ran.out, "1 resistor and 1 capacitor of d.cir; --offset-tol would add its 1 op-amp");
    assert_contains(ran.err, "trials draw nothing inside part");
    assert_exit(0, EXACT "--offset-tol 50m --json");
    assert_between(number_at("final_error.max"), 0.035, 0.05);
}

#define BUFFERED(parts)                                                                                      \
    "buffered\nI1 0 u 50u\nR1 u 0 10k\nC1 u 0 100n\nB1 g 0 V=tanh(v(u))\n.ic v(u)=0\nVp p 0 5\nVn n 0 "      \
    "-5\n" parts

TEST(an_offset_finds_the_input_in_any_pin_order_and_in_a_package) {
    static const char *const decks[] = {
        BUFFERED("X1 out out g p n part\n.subckt part out in- in+ vcc vee\nE1 out 0 in+ in- 1e5\n.ends\n"),
        BUFFERED("X1 out out g n 0 q q p dual\n.subckt one 1 2 3 4 5\nE1 5 0 1 2 1e5\n.ends\n"
                 ".subckt dual 1 2 3 4 5 6 7 8\nXa 3 2 8 4 1 one\nXb 5 6 8 4 7 one\n.ends\n"),
    };
    for (size_t k = 0; k < COUNT_OF(decks); k++) {
        put_deck(decks[k]);
        assert_exit(0, EXACT "--offset-tol 50m --json");
        assert_between(number_at("final_error.max"), 0.035, 0.05);
    }
    put_deck(BUFFERED("X1 out out g p n part\n.subckt part 1 2 3 4 5\nE1 1 0 3 2 1e5\n.ends\n"));
    assert_exit(0, EXACT "--offset-tol 50m");
    assert_contains(ran.err, "--offset-tol has no effect");
}

TEST(a_stage_with_one_input_is_no_opamp) {
    put_deck(BUFFERED("X1 g out p n 0 stage\n.subckt stage in out vcc vee gnd\nRa in x 1k\nRb x 0 1k\nE1 out "
                      "0 x 0 2\n.ends\n"));
    assert_exit(0, EXACT);
    assert_contains(ran.out, "3 resistors and 1 capacitor");
    assert_lacks(ran.out, "op-amp");
}

TEST(what_cannot_be_drawn_is_named) {
    put_deck(AROUND(".model film r r=10k\nR1 u 0 film\nC1 u 0 100n"));
    assert_exit(0, "hopspice montecarlo " NETWORK "--deck d.cir --trials 1 --offset-tol 1m");
    assert_contains(ran.err, "d.cir:6: R1 has no value of its own");
    assert_contains(ran.err, "--offset-tol has no effect");
    assert_exit(0, "hopspice montecarlo " NETWORK "--deck d.cir --trials 1 --v0 random --series E12");
    assert_contains(ran.err, "d.cir keeps its own start");
    assert_contains(ran.err, "--series has no effect with --deck");
    assert_refused("hopspice montecarlo " NETWORK "--deck d.cir --engine euler", "cannot follow a deck");
    assert_refused("hopspice sweep " NETWORK "--deck d.cir --vary gain=1:2:2", "vary resistor-tol");
    put_deck(AROUND("G1 u 0 u 0 100u"));
    assert_refused("hopspice montecarlo " NETWORK "--deck d.cir", "no resistor or capacitor to draw");
    put_deck(AROUND(".subckt loop a\nR1 a 0 1\nX1 a loop\n.ends\nX1 u loop"));
    assert_refused("hopspice check " NETWORK "--deck d.cir --trial 1", "a subcircuit contain itself?");
}

TEST(a_deck_that_never_moves_passes_by_no_rule) {
    put_file("d.cir", "dead\nR1 v1 0 1k\nC1 v1 0 1u\nR2 v2 0 1k\nC2 v2 0 1u\n");
    put_file("w", "0 1\n1 0\n");
    for (int k = 0; k < 2; k++) {
        assert_exit(0, "hopspice montecarlo w --deck d.cir --trials 2 --json --pass-if %s",
                    k ? "final" : "trajectory");
        assert_near(number_at("inconclusive"), 2, 0);
    }
}

TEST(a_deck_of_ours_has_the_yield_of_its_circuit) {
#define TWO "examples/two-neuron.xml --resistor-tol 5%% --tol 0.02 --trials 80 --json "
    assert_exit(0, "hopspice montecarlo " TWO);
    const double yield = number_at("yield"), median = number_at("max_error.median");
    assert_between(yield, 0.1, 0.9);
    assert_exit(0, "hopspice netlist examples/two-neuron.xml -o own.cir && hopspice montecarlo " TWO
                   "--deck own.cir");
    assert_near(number_at("yield"), yield, 0.2);
    assert_near(number_at("max_error.median") / median, 1, 0.3);
}

TEST(shards_of_an_edited_deck_do_not_merge) {
#define SHARD                                                                                                \
    "hopspice sweep " NETWORK "--deck d.cir --vary resistor-tol=1%%:9%%:2 --trials 2 --json --shard "
    put_deck(AROUND("R1 u 0 10k\nC1 u 0 100n"));
    assert_exit(0, SHARD "1/2 >one.json && " SHARD "2/2 >two.json && hopspice merge one.json two.json");
    put_deck(AROUND("R1 u 0 11k\nC1 u 0 100n"));
    assert_exit(2, SHARD "2/2 >two.json && hopspice merge one.json two.json");
}

TEST(a_trial_can_be_diagnosed_at_nodes_that_the_deck_does_not_start) {
    assert_exit(0,
                "hopspice netlist examples/two-neuron.xml -o d.cir && hopspice check examples/two-neuron.xml "
                "--deck d.cir --trial 1 --capacitor-tol 1%% --diagnose --state-nodes u%%d");
    assert_contains(ran.out, "no fault found");
}

TEST_MAIN(CASE(a_trial_can_be_diagnosed_at_nodes_that_the_deck_does_not_start),
          CASE(every_way_to_write_a_value_gives_the_same_draws),
          CASE(each_instance_of_a_subcircuit_has_parts_of_its_own),
          CASE(an_opamps_model_stays_whole_and_gets_an_offset_on_request),
          CASE(an_offset_finds_the_input_in_any_pin_order_and_in_a_package),
          CASE(a_stage_with_one_input_is_no_opamp), CASE(what_cannot_be_drawn_is_named),
          CASE(a_deck_that_never_moves_passes_by_no_rule), CASE(a_deck_of_ours_has_the_yield_of_its_circuit),
          CASE(shards_of_an_edited_deck_do_not_merge))
