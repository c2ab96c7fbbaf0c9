/* The figures of docs/checking.md, docs/your-design.md and docs/trials.md. */
#include "support/support.h"

#define TWO "examples/two-neuron.xml"
#define LINEAR "w --transfer clip --gain 1 "

static const char *doubt(void) {
    return json_text_at(ran.json, "doubt");
}

/* The neuron rests on a ridge, where a nudge grows as exp(t). A nudge of a thousandth of the tolerance leaves
 * it once it is magnified a thousand times. */
TEST(the_nudge_is_a_thousandth_of_the_tolerance_or_a_hundredth_with_real_parts) {
    static const struct {
        const char *parts;
        double t_end, threshold;
    } cases[] = {{"ideal", 6.7, 1000}, {"ideal", 7.1, 1000}, {"real", 4.4, 100}, {"real", 4.8, 100}};
    put_file("w", "2");
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        shell("hopspice check " LINEAR "--u0 0 --parts %s --t-end %g --json", cases[k].parts, cases[k].t_end);
        assert_near(number_at("trajectory.amplification"), cases[k].threshold, 0.3 * cases[k].threshold);
        assert_int_equal(number_at("trajectory.sensitive"), k % 2);
    }
}

/* The solver aims well below its bound, so only the largest of several estimates comes near it. */
TEST(the_reference_is_solved_to_a_tenth_of_the_tolerance) {
    double largest_share = 0;
    put_file("w", "1 -2\n2 1\n");
    for (int k = 0; k < 8; k++) {
        const double tolerance = 0.01 * pow(0.7, k);
        assert_exit(0, "hopspice check w --v0 0.5,0 --t-end 10 --tol %g --json", tolerance);
        largest_share = fmax(largest_share, number_at("reference.error_estimate") / tolerance);
    }
    assert_between(largest_share, 0.05, 0.1);
}

/* V = exp(-t) / 2 is within 0.01 of its last value for one RC if t_end = ln(50 (e - 1)) = 4.45. */
TEST(a_settling_time_needs_a_stay_of_the_longest_rc) {
    put_file("w", "0");
    for (int stays = 0; stays < 2; stays++) {
        assert_exit(0, "hopspice check " LINEAR "--v0 0.5 --t-end %g --json", stays ? 4.6 : 4.3);
        assert_int_equal(json_is_number(json_at(ran.json, "circuit.settling_time")), stays);
    }
}

/* Checks a record of a lone neuron against the equations. `output` is its V, as an awk expression of t. */
static void check_record(const char *options, int samples, double interval, const char *output) {
    put_file("w", "0");
    shell("LC_ALL=C awk 'BEGIN { print \"t,v1\"; for (k = 0; k < %d; k++) { t = k * %g; "
          "printf \"%%.9g,%%.9g\\n\", t, %s } }' >record.csv && "
          "hopspice check " LINEAR "--waves record.csv --tau 1 --volts-per-unit 1 %s --json",
          samples, interval, output, options);
    require(ran.json, "no verdict: %s", ran.err);
}

/* The energy is V^2 / 2. Errors of a tenth of the tolerance, one at each end, explain a creep of a fifth. */
TEST(the_energy_may_rise_as_far_as_errors_of_a_tenth_of_the_tolerance_explain) {
    check_record("--v0 0.3 --tol 0.1 --t-end 1", 21, 0.05, "0.3 + 0.018 * t");
    assert_true(number_at("energy.monotone"));
    check_record("--v0 0.3 --tol 0.1 --t-end 1", 21, 0.05, "0.3 + 0.022 * t");
    assert_false(number_at("energy.monotone"));
}

/* The equations decay from 0.16, and the record lies above them by a constant. */
TEST(an_error_within_the_tolerance_is_in_doubt_above_half_the_size_of_the_outputs) {
    check_record("--v0 0.16 --tol 0.1 --t-end 1", 21, 0.05, "0.16 * exp(-t) + 0.075");
    assert_int_equal(ran.status, 0);
    check_record("--v0 0.16 --tol 0.1 --t-end 1", 21, 0.05, "0.16 * exp(-t) + 0.085");
    assert_string_equal(doubt(), "tolerance");
}

TEST(a_record_is_short_while_the_equations_have_2_percent_of_the_swing_to_go) {
    check_record("--v0 0.5", 34, 0.1, "0.5 * exp(-t)"); /* ends at 0.018 */
    assert_int_equal(ran.status, 0);
    check_record("--v0 0.5", 32, 0.1, "0.5 * exp(-t)"); /* ends at 0.023 */
    assert_string_equal(doubt(), "short");
}

TEST(a_record_is_coarse_with_fewer_than_10_samples) {
    check_record("--v0 0.3", 10, 0.5, "0.3 * exp(-t)");
    assert_int_equal(ran.status, 0);
    check_record("--v0 0.3", 9, 0.5, "0.3 * exp(-t)");
    assert_string_equal(doubt(), "coarse");
}

TEST(a_record_is_coarse_if_the_equations_move_30_percent_of_the_swing_between_samples) {
    check_record("--v0 0.9", 20, 0.38, "0.9 * exp(-t)"); /* the first step is 0.28 */
    assert_int_equal(ran.status, 0);
    check_record("--v0 0.9", 20, 0.43, "0.9 * exp(-t)"); /* the first step is 0.31 */
    assert_string_equal(doubt(), "coarse");
}

/* The samples are too far apart to be averaged. Noise is measured by fourth differences over the square root
 * of 70, and those of an alternation of +-a are 16 a. So a = 0.0105 is a noise of 0.02. */
TEST(a_record_is_too_noisy_above_a_fifth_of_the_tolerance) {
    check_record("--v0 0.5", 100, 0.3, "0.5 * exp(-t) + (k % 2 ? 0.0095 : -0.0095)");
    assert_int_equal(ran.status, 0);
    check_record("--v0 0.5", 100, 0.3, "0.5 * exp(-t) + (k % 2 ? 0.0115 : -0.0115)");
    assert_string_equal(doubt(), "noise");
}

/* A pulse throws the output from 0 to 0.5 between two samples of a raw file, which are `step` apart. */
TEST(with_pulses_a_simulators_step_below_a_thousandth_of_rc_is_not_coarse) {
    put_file("w", "0");
    for (int coarse = 0; coarse < 2; coarse++) {
        FILE *stream = fopen("pulse.raw", "w");
        require(stream, "cannot write");
        fputs("Title: pulse\nPlotname: Transient Analysis\nFlags: real\nNo. Variables: 2\nNo. Points: 22\n"
              "Variables:\n\t0\ttime\ttime\n\t1\tv(v1)\tvoltage\nValues:\n",
              stream);
        const double step = coarse ? 1.1e-3 : 0.9e-3;
        for (int k = 0; k < 22; k++) {
            const double t = k <= 10 ? 0.09999 * k : 0.9999 + step + 0.1 * (k - 11);
            fprintf(stream, "%d\t%.9g\n\t%.9g\n", k, t, k <= 10 ? 0 : 0.5 * exp(1.00025 - t));
        }
        fclose(stream);
        assert_exit(
            coarse,
            "hopspice check " LINEAR
            "--u0 0 --pulses 1:1:1.0005:1000 --t-end 2 --waves pulse.raw --tau 1 --volts-per-unit 1 --json");
        assert_string_equal(doubt(), coarse ? "coarse" : "");
    }
}

TEST(the_planted_mistake_is_named_as_the_page_shows) {
    assert_exit(1, "hopspice netlist examples/letters.xml | sed '/^Rw3_7 /s/vn7/v7 /' >wrong.cir && "
                   "hopspice check examples/letters.xml --deck wrong.cir --diagnose");
    assert_contains(ran.out, "  fault      neuron 3: the weight from neuron 7 measures +1, intended -1; "
                             "Rw3_7 is on the wrong output\n");
}

/* With exact values and a clean fit, a deck of ours is allowed 0.8 of the tolerance, kept within 1% and 2%.
 */
TEST(a_weight_is_wrong_beyond_its_allowance) {
    static const double cases[][2] = {
        {0.001, 0.01}, {0.02, 0.016}, {0.2, 0.02}}; /* --tol, and the allowance */
    put_file("w", "0 -1 1\n-1 0 -1\n1 -1 0\n");
    for (size_t k = 0; k < 2 * COUNT_OF(cases); k++) {
        const double factor = 1 + cases[k / 2][1] * (k % 2 ? 1.25 : 0.8);
        shell("hopspice netlist w --v0 0.3 --t-end 1 --topology integrator | "
              "LC_ALL=C awk '$1 == \"Rw1_2\" { $4 /= %g } 1' >deck.cir && "
              "hopspice check w --v0 0.3 --t-end 1 --deck deck.cir --diagnose --tol %g --json",
              factor, cases[k / 2][0]);
        assert_true(json_is_array(json_at(ran.json, "faults")));
        assert_int_equal(json_array_size(json_at(ran.json, "faults")), k % 2);
    }
}

TEST(a_diagnosis_runs_the_deck_from_n_plus_10_starts) {
    assert_exit(0, "hopspice check " TWO " --t-end 1 --diagnose");
    assert_contains(ran.out, "no fault found in 12 runs");
}

TEST(a_trial_has_a_tolerance_of_0_1) {
    assert_exit(0, "hopspice montecarlo " TWO " --trials 40 --resistor-tol 30%% --engine euler --json");
    assert_between(number_at("yield"), 0.2, 0.8);
    for (size_t k = 0; k < 40; k++) {
        char verdict[40];
        snprintf(verdict, sizeof verdict, "results.%zu.verdict", k);
        assert_string_equal(string_at(verdict),
                            number_at("results.%zu.max_error", k) <= 0.1 ? "pass" : "fail");
    }
}

TEST(the_95th_percentile_of_20_trials_is_the_second_largest) {
    assert_exit(0, "hopspice montecarlo " TWO " --trials 20 --engine euler --json");
    int larger = 0;
    for (size_t k = 0; k < 20; k++)
        larger += number_at("results.%zu.max_error", k) >= number_at("max_error.p95");
    assert_int_equal(larger, 2);
}

TEST(a_trials_result_keeps_the_first_256_outputs) {
    put_file("n.xml",
             "<network format=\"1\"><weights layout=\"sparse\" neurons=\"257\">1 1 1</weights></network>");
    assert_exit(0, "hopspice montecarlo n.xml --trials 1 --t-end 1 --engine euler --json");
    assert_int_equal(json_array_size(json_at(ran.json, "results.0.final")), 256);
}

TEST(six_random_starts_show_both_branches_of_the_fork) {
    assert_exit(0, "hopspice sweep " TWO " --vary gain=1.5:2:2 --v0 random --trials 6 --json");
    assert_int_equal(json_array_size(json_at(ran.json, "rows.1.outcomes")), 2);
}

TEST(a_trial_draws_resistors_within_1_percent_capacitors_within_5_and_the_typical_offset) {
    assert_exit(0, "deck() { hopspice netlist " TWO
                   " --opamp TL072 --trial 1 \"$@\" | grep -v '^[*]'; }; deck >default && "
                   "deck --resistor-tol 1%% --capacitor-tol 5%% --offset-tol 3m | diff default - && ! deck "
                   "--offset-tol 3.1m | cmp default -");
}

TEST_MAIN(CASE(the_nudge_is_a_thousandth_of_the_tolerance_or_a_hundredth_with_real_parts),
          CASE(the_reference_is_solved_to_a_tenth_of_the_tolerance),
          CASE(a_settling_time_needs_a_stay_of_the_longest_rc),
          CASE(the_energy_may_rise_as_far_as_errors_of_a_tenth_of_the_tolerance_explain),
          CASE(an_error_within_the_tolerance_is_in_doubt_above_half_the_size_of_the_outputs),
          CASE(a_record_is_short_while_the_equations_have_2_percent_of_the_swing_to_go),
          CASE(a_record_is_coarse_with_fewer_than_10_samples),
          CASE(a_record_is_coarse_if_the_equations_move_30_percent_of_the_swing_between_samples),
          CASE(a_record_is_too_noisy_above_a_fifth_of_the_tolerance),
          CASE(with_pulses_a_simulators_step_below_a_thousandth_of_rc_is_not_coarse),
          CASE(the_planted_mistake_is_named_as_the_page_shows), CASE(a_weight_is_wrong_beyond_its_allowance),
          CASE(a_diagnosis_runs_the_deck_from_n_plus_10_starts), CASE(a_trial_has_a_tolerance_of_0_1),
          CASE(the_95th_percentile_of_20_trials_is_the_second_largest),
          CASE(a_trials_result_keeps_the_first_256_outputs),
          CASE(six_random_starts_show_both_branches_of_the_fork),
          CASE(a_trial_draws_resistors_within_1_percent_capacitors_within_5_and_the_typical_offset))
