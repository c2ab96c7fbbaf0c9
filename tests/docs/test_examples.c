/* The figures of docs/examples.md and docs/recipes.md. */
#include "support/support.h"

/* The time of the first row after `from` at which a column of the CSV is on the other side of `level`. */
static double crossing_after(double from, size_t column, double level) {
    size_t row = 0;
    while (csv_at(row, 0) < from)
        row++;
    const bool above = csv_at(row, column) > level;
    while ((csv_at(row, column) > level) == above)
        row++;
    return csv_at(row, 0);
}

TEST(the_suggested_cues_recall_their_letter) {
    static const char *const cues[] = {"damaged-letter.xml --u0 pattern:T --flip 0.25",
                                       "letters-from-noise.xml --u0 pattern:T --hide 0.4"};
    for (size_t k = 0; k < COUNT_OF(cues); k++) {
        assert_exit(0, "hopspice run examples/%s --json", cues[k]);
        assert_string_equal(string_at("readout.pattern"), "T");
        assert_true(number_at("readout.wrong_pixels") == 0 && !number_at("readout.inverted"));
    }
}

TEST(hiding_40_percent_leaves_the_lowest_two_of_five_rows_undecided) {
    assert_exit(0, "hopspice run examples/letters-from-noise.xml --u0 pattern:T --hide 0.4 --samples 2");
    for (size_t i = 0; i < 25; i++)
        assert_int_equal(csv_at(0, i + 1) == 0, i >= 15);
}

/* The start is the sum of the three patterns, so its signs are their majority. */
TEST(the_mixture_settles_on_the_majority) {
    assert_exit(0, "hopspice run examples/mixture.xml --samples 2");
    for (size_t i = 1; i <= 64; i++)
        assert_true(csv_at(0, i) * csv_at(1, i) > 0);
}

TEST(the_latch_changes_its_winner_within_a_time_unit_of_each_pulses_start) {
    assert_exit(0, "hopspice run examples/latch.xml --samples 251");
    for (size_t row = 0; row <= 250; row++) {
        const double t = csv_at(row, 0);
        const bool first_wins = csv_at(row, 1) > csv_at(row, 2);
        if (t <= 5 || t >= 16)
            assert_true(first_wins);
        else if (t >= 6 && t <= 15)
            assert_false(first_wins);
    }
}

TEST(the_xor_output_follows_its_inputs_by_two_time_units) {
    assert_exit(0, "hopspice run examples/xor.xml --samples 401");
    assert_near(crossing_after(0, 5, 0.5), 12, 0.3);
    assert_near(crossing_after(13, 5, 0.5), 32, 0.3);
}

TEST(the_stereogram_starts_with_229_false_matches) {
    assert_exit(0, "hopspice run examples/stereo.xml --t-end 1e-6 --json");
    assert_true(number_at("readout.false_matches") == 229);
}

/* Of the seeds from 1 to 14, this is true of four. */
TEST(at_a_gain_of_10_groups_of_false_matches_can_survive) {
    assert_exit(0, "hopspice make stereo --seed 7 -o stereo.xml >log && hopspice run stereo.xml --json");
    assert_at_most(number_at("readout.false_matches"), 2);
    assert_exit(0, "hopspice run stereo.xml --gain 10 --json");
    assert_between(number_at("readout.false_matches"), 10, 14);
}

TEST(the_converters_highest_bit_decides_first) {
    assert_exit(0, "hopspice run examples/adc.xml --t-end 0.5 --samples 101");
    const double highest = crossing_after(0, 4, 0.9);
    assert_true(highest < crossing_after(0, 3, 0.1) && highest < crossing_after(0, 2, 0.9));
    assert_true(csv_at(100, 1) > 0.1);
}

TEST(the_original_converter_misreads_4_and_11) {
    assert_exit(0, "hopspice make adc -o adc.xml");
    for (int input = 4; input <= 11; input += 7) {
        assert_exit(0, "hopspice run adc.xml --input %d --json", input);
        assert_true(number_at("readout.code") != input);
    }
}

/* At the gain of 1.4 the threshold is J = 1.43. */
TEST(a_ring_holds_a_bump_only_above_a_coupling_of_2_over_the_gain) {
    for (int above = 0; above < 2; above++) {
        assert_exit(
            0,
            "hopspice make ring --coupling %g -o ring.xml >log && hopspice run ring.xml --t-end 400 --json",
            above ? 1.46 : 1.40);
        assert_int_equal(json_is_number(json_at(ran.json, "readout.angle")), above);
    }
}

/* One picture of a single row, all on. */
static void put_memory(int pixels) {
    assert_exit(0, "yes X | head -%d | tr -d '\\n' >row && hopspice make hebb row -o memory.xml", pixels);
}

TEST(beyond_25_neurons_the_hebb_weights_are_scaled_by_25_over_n_to_two_digits) {
    static const double cases[][2] = {{24, 1}, {25, 1}, {26, 0.96}, {81, 0.31}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        put_memory((int)cases[k][0]);
        assert_exit(0, "hopspice info memory.xml --weights w.csv >log && cat w.csv");
        assert_near(csv_at(0, 0), cases[k][1], 1e-12);
    }
}

/* One wrong pixel leaves an overlap of 0.95 in 40 pixels, and of 0.949 in 39. */
TEST(a_pattern_is_recalled_from_an_overlap_of_0_95) {
    for (int n = 39; n <= 40; n++) {
        put_memory(n);
        assert_exit(0, "hopspice run memory.xml --u0 pattern:1 --flip 0.026 --t-end 1e-9 --json");
        assert_true(number_at("readout.wrong_pixels") == 1);
        assert_int_equal(number_at("readout.spurious"), n == 39);
    }
}

TEST(the_overlap_collapses_past_a_load_of_0_14) {
    assert_exit(0, "hopspice capacity --neurons 500 --loads 0.14,0.18 --json");
    assert_between(number_at("rows.0.overlap"), 0.9, 1);
    assert_at_most(number_at("rows.1.overlap"), 0.75);
}

/* Leaves the weights of net.xml in `ran`, below a header line, for csv_at. */
static void make_weights(const char *recipe) {
    assert_exit(
        0,
        "hopspice make %s -o net.xml >log && hopspice info net.xml --weights w.csv >log && echo && cat w.csv",
        recipe);
}

/* Of the pair (0, 0), on a torus of 12 by 12. */
TEST(a_stereo_neuron_has_four_rivals_at_minus_1_and_four_neighbours_at_2_each_way) {
    make_weights("stereo --width 12");
    for (size_t k = 0; k < 144; k++) {
        const size_t row = k / 12, column = k % 12, offset = row > column ? row : column;
        const bool near = offset && (offset <= 4 || offset >= 8);
        assert_true(csv_at(0, k) == (!near ? 0 : row == column ? 2 : !row || !column ? -1 : 0));
    }
}

TEST(a_stereo_network_has_a_gain_of_3_and_biases_of_minus_7_at_a_match_and_else_minus_13) {
    put_file("eyes", "0 1 2 3 4 5 6 7 8\n0 2 1 3 4 5 6 7 8\n");
    assert_exit(0, "hopspice make stereo eyes | tr -s ' \\n' ' '");
    assert_contains(ran.out, "<gain>3</gain>");
    assert_contains(ran.out, "-7 -13 -13 -13 -13 -13 -13 -13 -13 -13 -13 -7 -13 ");
}

TEST(the_ring_and_the_converter_have_the_weights_of_their_formulas) {
    make_weights("ring --neurons 8 --coupling 3");
    for (size_t j = 0; j < 8; j++)
        assert_near(csv_at(1, j), 3.0 / 8 * cos(2 * M_PI * (1 - (double)j) / 8), 1e-6);
    make_weights("adc");
    for (size_t j = 0; j < 4; j++)
        assert_true(csv_at(2, j) == (j == 2 ? 0 : -ldexp(1, 2 + (int)j)));
}

TEST(a_cut_has_weights_whose_greatest_eigenvalue_is_1_and_a_gain_from_1_to_15_over_its_field) {
    assert_exit(0, "hopspice make maxcut examples/problems/petersen.txt | tee net.xml");
    assert_contains(ran.out, "<gain>1.7</gain>");
    assert_contains(ran.out, "<gain-to>25</gain-to>");
    assert_exit(0, "hopspice info net.xml --json");
    assert_near(number_at("eigenvalues.max"), 1, 1e-3);
}

TEST_MAIN(CASE(the_suggested_cues_recall_their_letter),
          CASE(hiding_40_percent_leaves_the_lowest_two_of_five_rows_undecided),
          CASE(the_mixture_settles_on_the_majority),
          CASE(the_latch_changes_its_winner_within_a_time_unit_of_each_pulses_start),
          CASE(the_xor_output_follows_its_inputs_by_two_time_units),
          CASE(the_stereogram_starts_with_229_false_matches),
          CASE(at_a_gain_of_10_groups_of_false_matches_can_survive),
          CASE(the_converters_highest_bit_decides_first), CASE(the_original_converter_misreads_4_and_11),
          CASE(a_ring_holds_a_bump_only_above_a_coupling_of_2_over_the_gain),
          CASE(beyond_25_neurons_the_hebb_weights_are_scaled_by_25_over_n_to_two_digits),
          CASE(a_pattern_is_recalled_from_an_overlap_of_0_95),
          CASE(the_overlap_collapses_past_a_load_of_0_14),
          CASE(a_stereo_neuron_has_four_rivals_at_minus_1_and_four_neighbours_at_2_each_way),
          CASE(a_stereo_network_has_a_gain_of_3_and_biases_of_minus_7_at_a_match_and_else_minus_13),
          CASE(the_ring_and_the_converter_have_the_weights_of_their_formulas),
          CASE(a_cut_has_weights_whose_greatest_eigenvalue_is_1_and_a_gain_from_1_to_15_over_its_field))
