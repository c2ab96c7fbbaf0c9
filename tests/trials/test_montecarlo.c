#include "support/support.h"
#include "trials/specimen.h"

#define TWO "examples/two-neuron.xml"

TEST(with_zero_tolerances_the_yield_is_1) {
    assert_exit(0, "hopspice montecarlo " TWO
                   " --trials 10 --resistor-tol 0 --capacitor-tol 0 --tol 1e-3 --json");
    assert_true(number_at("yield") == 1 && number_at("passed") == 10 && number_at("outcomes.0.share") == 1);
    assert_near(number_at("interval.0"), 10 / (10 + 1.96 * 1.96), 1e-4); /* Wilson's bound for n of n */
    assert_exit(0, "hopspice montecarlo " TWO " --trials 10 --tol 1e-4 --json");
    assert_true(number_at("yield") == 0 && number_at("failed") == 10);
    assert_exit(0, "hopspice montecarlo " TWO " --trials 10 --tol 1e-4 --pass-if final --json");
    assert_true(number_at("yield") == 1);
}

static double spread_of_first_output(size_t trials) {
    double sum = 0, squares = 0;
    for (size_t k = 0; k < trials; k++) {
        const double v = number_at("results.%zu.final.0", k);
        sum += v, squares += v * v;
    }
    return sqrt((squares - sum * sum / (double)trials) / (double)(trials - 1));
}

/* At rest u1 = a V2 and u2 = b V1, with a = b = 1. With g' the slope there, dV1 = g' V (da + g' db) / (1 -
 * g'^2). An integrator's a is the ratio of two resistors. A passive node is a divider whose weight has the
 * share s of its conductance, which leaves (1 - s) of that deviation. */
TEST(the_spread_of_the_final_state_is_that_of_first_order) {
    const double v = 0.572873, slope = 1.4 * pow(cos(M_PI_2 * v), 2);
    const double per_ratio = slope * v * hypot(1, slope) / (1 - slope * slope) * sqrt(2);
    const size_t trials = quick_or_full(400, 4000);
    assert_exit(0, "hopspice montecarlo " TWO " --trials %zu --topology integrator --t-end 30 --json",
                trials);
    assert_near(spread_of_first_output(trials) / (per_ratio * 0.01 / sqrt(3)), 1, 0.1);
    assert_exit(0, "hopspice netlist " TWO
                   " | LC_ALL=C awk '/^Rw1_2/ { w = $4 } /^Rl1/ { l = $4 } END { print l / (l + w) }'");
    const double share = strtod(ran.out, NULL);
    assert_exit(0, "hopspice montecarlo " TWO
                   " --trials 1000 --engine euler --distribution normal --t-end 30 --json");
    assert_near(spread_of_first_output(1000) / ((1 - share) * per_ratio * 0.01 / 3), 1, 0.1);
}

TEST(the_equations_of_a_trial_follow_its_circuit) {
    assert_exit(0, "hopspice montecarlo examples/xor.xml --trials 3 --resistor-tol 10%% --tol 1e-3 --json");
    const double circuit = number_at("results.2.max_error");
    assert_exit(0, "hopspice montecarlo examples/xor.xml --trials 3 --resistor-tol 10%% --tol 1e-3 --engine "
                   "euler --json");
    assert_true(circuit > 0.005);
    assert_near(number_at("results.2.max_error"), circuit, 1e-3);
}

TEST(a_trial_is_reproduced_alone) {
    static const char options[] = TWO " --v0 random --spread 0.5 --seed 7 --parts real --offset-tol 20m";
    assert_exit(0, "hopspice montecarlo %s --trials 3 --json", options);
    const double error_there = number_at("results.2.max_error"), final = number_at("results.2.final.0");
    assert_true(number_at("results.1.max_error") != error_there);
    shell("hopspice check %s --trial 3 --json", options);
    assert_true(number_at("trajectory.max_error") == error_there && number_at("circuit.final.0") == final);
    shell("hopspice netlist %s --trial 3 -o d.cir && hopspice check " TWO " --deck d.cir --json", options);
    assert_near(number_at("circuit.final.0"), final, 2e-3);
    assert_contains(get_file("d.cir"), "\nVosXs2 osXs2 0 ");
}

TEST(drawn_values_fill_their_tolerance_and_stay_positive) {
    for (int normal = 0; normal < 2; normal++) {
        Fixture fixture;
        fixture_load(&fixture, TWO, normal ? "capacitor-tol=0.99 distribution=normal" : "capacitor-tol=0.2");
        fixture_build(&fixture);
        double *farads = &netlist_edit_row(&fixture.circuit.netlist, 0)[VALUE_CAPACITOR], least = INFINITY,
               most = 0;
        for (size_t trial = 1; trial <= 5000; trial++) {
            *farads = 1;
            assert_ok(
                specimen_draw_parts(&fixture.options, trial, &fixture.network, &fixture.circuit, &error));
            least = fmin(least, *farads), most = fmax(most, *farads);
        }
        assert_between(least, normal ? 1e-300 : 0.8, normal ? 0.1 : 0.801);
        assert_between(most, normal ? 2 : 1.199, normal ? 3 : 1.2);
        fixture_free(&fixture);
    }
}

TEST(random_starts_share_the_outcomes_and_the_best_readout_is_found) {
    assert_exit(0, "hopspice montecarlo " TWO
                   " --v0 random --trials 200 --engine euler --json -o m.csv --report m.html");
    assert_between(number_at("outcomes.1.share"), 0.4, 0.5);
    assert_contains(get_file("m.csv"),
                    "trial,verdict,max_error,final_error,settling_time,outcome,reason,V1,V2\n1,");
    assert_contains(get_file("m.html"), "id=\"errors\"");
    assert_exit(0, "hopspice montecarlo examples/maxcut.xml --trials 6 --engine euler --json");
    assert_true(number_at("best.cut") == 12); /* of the Petersen graph */
}

TEST(a_gain_sweep_shows_the_fork_at_1) {
    assert_exit(0,
                "hopspice sweep " TWO " --vary gain=0.75:1.25:6 --t-end 300 --json -o s.csv --report s.html");
    for (size_t k = 0; k < 6; k++) {
        const double gain = number_at("rows.%zu.value", k);
        double v = -1;
        for (int round = 0; round < 2000; round++)
            v = M_2_PI * atan(M_PI_2 * gain * v);
        assert_near(gain, 0.75 + 0.1 * (double)k, 1e-12);
        assert_true((gain > 1) == (v < -0.2));
        assert_near(number_at("rows.%zu.ideal.final.0", k), v, 1e-4);
        assert_near(number_at("rows.%zu.circuit.final.0", k), v, 1e-3);
    }
    assert_contains(get_file("s.csv"), "ideal_V1,ideal_V2,circuit_V1,circuit_V2\n0.75,");
    assert_contains(get_file("s.html"), "id=\"finals\"");
}

TEST(other_settings_sweep_too) {
    assert_exit(0, "hopspice sweep examples/adc.xml --vary input=1:13:3 --json");
    assert_true(number_at("rows.1.ideal.readout.code") == 7 &&
                number_at("rows.2.circuit.readout.code") == 13);
    assert_exit(0, "hopspice sweep " TWO " --vary dt=0.01:0.1:2:log --json");
    assert_near(number_at("results.1.max_error") / number_at("results.0.max_error"), 10,
                1.5); /* first order */
    assert_refused("hopspice sweep " TWO " --vary gain=1:2", "is not NAME=FROM:TO:COUNT");
    assert_exit(0, "hopspice sweep " TWO " --vary resistor-tol=0:40%%:2 --trials 20 --engine euler --json");
    assert_true(number_at("rows.0.yield") == 1 && number_at("rows.1.yield") < 0.9);
    assert_exit(0, "hopspice sweep " TWO " --vary opamp-gbw=100:1Meg:2:log --tau 10m --json");
    assert_true(number_at("rows.0.yield") == 0 && number_at("rows.1.yield") == 1);
    assert_refused("hopspice sweep " TWO " --vary topology=1:2:3", "no numeric setting");
    assert_refused("hopspice sweep " TWO " --vary gain=0:2:3", "not positive");
    assert_refused("hopspice sweep " TWO " --vary input=0:2:3:log", "positive ends");
    assert_refused("hopspice sweep " TWO, "--vary");
}

TEST(the_equations_have_the_rounded_values_and_the_inputs) {
    static const char *const cases[] = {
        TWO " --series E12 --gain 3 --bias 0.13 --resistor-tol 0 --capacitor-tol 0",
        TWO " --series E12 --topology integrator --resistance 0.7,2 --capacitance 3,1.3 --bias=-0.3,0.1",
        TWO " --series E24 --range unipolar --v0 0.3,0.6 --pulses 1:1:2:0.77 --pwl 2:0=0:3=-0.4"};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        assert_exit(0, "hopspice montecarlo %s --trials 1 --tol 1e-3 --json", cases[k]);
        const double largest = number_at("max_error.max"), final = number_at("results.0.final.0");
        assert_true(largest > 0.003);
        assert_exit(0, "hopspice montecarlo %s --trials 1 --tol 1e-3 --engine euler --json", cases[k]);
        assert_near(number_at("max_error.max"), largest, 3e-4);
        assert_near(number_at("results.0.final.0"), final, 3e-4);
    }
}

TEST(no_option_is_dropped_in_silence) {
    assert_exit(0, "hopspice sweep " TWO
                   " --vary offset-tol=0:100m:2 --trials 4 --resistor-tol 0 --capacitor-tol 0 --json");
    assert_true(number_at("rows.1.max_error.median") > 3 * number_at("rows.0.max_error.median"));
    assert_lacks(ran.err, "no effect");
    assert_exit(0, "hopspice check " TWO " --resistor-tol 20%%");
    assert_contains(ran.err, "--resistor-tol has no effect without --trial");
    assert_exit(0, "hopspice netlist " TWO " --resistor-tol 20%% --trial 2");
    assert_string_equal(ran.err, "");
    assert_contains(ran.out, "trial 2 of seed 1: uniform draws, resistors 20%, capacitors 5%");
    assert_exit(0, "hopspice sweep " TWO " --vary spread=0.1:0.5:2 --dt 0.5");
    assert_contains(ran.err, "spread has no effect");
    assert_contains(ran.err, "--dt has no effect");
    assert_refused("mkdir cells; hopspice montecarlo " TWO " --engine euler --templates cells",
                   "only ngspice can");
    assert_refused("hopspice sweep " TWO " --vary supply=5:9:2 --parts ideal --quiet",
                   "no effect with --parts ideal");
    put_file("op.lib",
             ".subckt op p n vp vn out\nG1 0 x p n 1m\nR1 x 0 100Meg\nC1 x 0 100p\nE1 out 0 x 0 1\n.ends\n");
    assert_refused("hopspice sweep " TWO " --vary opamp-gbw=1k:1Meg:2 --opamp op.lib --quiet",
                   "not the vendor's model");
    assert_refused("hopspice sweep " TWO " --vary gain=1:2:2 --vary tau=1:2:2", "varies one setting");
    assert_refused("hopspice run " TWO " --pulses 1:1:2:1 --pulses 2:1:2:1", "given twice");
    assert_refused("hopspice sweep " TWO " --vary dt=0.1:1:2 --engine spice", "choose euler");
    assert_refused("hopspice montecarlo " TWO " --sbatch=-x", "--slurm");
}

TEST(what_cannot_be_run_is_counted_apart_with_its_reason) {
    assert_exit(3,
                "hopspice montecarlo " TWO " --engine euler --dt 1e-7 --t-end 99 --trials 1 --timeout 0.1");
    assert_contains(ran.err, "time limit");
    assert_exit(0, "hopspice sweep " TWO " --vary supply=0.5:15:2 -o s.json >/dev/null; cat s.json");
    assert_true(number_at("rows.0.not_simulated") == 1 && number_at("rows.1.passed") == 1);
    assert_exit(0, "hopspice sweep " TWO " --vary supply=0.5:15:2 --shard 1/2 -o s.csv");
    assert_contains(get_file("s.csv"), "--supply");
}

TEST(a_swept_start_replaces_that_of_the_file) {
    assert_exit(0, "hopspice sweep " TWO " --vary u0=-1:1:2 --json");
    assert_near(number_at("rows.0.circuit.final.0"), -0.572873, 1e-3);
    assert_near(number_at("rows.1.circuit.final.0"), 0.572873, 1e-3);
}

TEST_MAIN(CASE(with_zero_tolerances_the_yield_is_1),
          CASE(the_spread_of_the_final_state_is_that_of_first_order),
          CASE(the_equations_of_a_trial_follow_its_circuit), CASE(a_trial_is_reproduced_alone),
          CASE(drawn_values_fill_their_tolerance_and_stay_positive),
          CASE(random_starts_share_the_outcomes_and_the_best_readout_is_found),
          CASE(a_gain_sweep_shows_the_fork_at_1), CASE(other_settings_sweep_too),
          CASE(the_equations_have_the_rounded_values_and_the_inputs), CASE(no_option_is_dropped_in_silence),
          CASE(what_cannot_be_run_is_counted_apart_with_its_reason),
          CASE(a_swept_start_replaces_that_of_the_file))
