/* What a check says of builds, held against ngspice. */
#include "base/random.h"
#include "support/support.h"

#define TWO "examples/two-neuron.xml "

/* 4 to 20 neurons, with weights from -1 to 1 or normal ones. Half have a start, and half take a random one.
 */
static void put_symmetric_network(uint64_t seed) {
    Random random = random_stream(seed, STREAM_RECIPE, 0);
    const size_t n = 4 + random_below(&random, 17);
    double weights[20][20] = {{0}};
    FILE *stream = fopen("n.xml", "w");
    require(stream, "cannot write n.xml");
    fputs("<network format='1'><weights>\n", stream);
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            if (j > i)
                weights[i][j] = weights[j][i] =
                    seed % 2 ? random_normal(&random) : random_uniform(&random, -1, 1);
            fprintf(stream, "%.4f%c", weights[i][j], j + 1 < n ? ' ' : '\n');
        }
    }
    fputs(seed % 4 < 2 ? "</weights>" : "</weights><v0>", stream);
    for (size_t i = 0; seed % 4 >= 2 && i < n; i++)
        fprintf(stream, "%.3f %s", random_uniform(&random, -0.5, 0.5), i + 1 < n ? "" : "</v0>");
    fputs("</network>\n", stream);
    fclose(stream);
}

TEST(nine_in_ten_symmetric_networks_pass_with_real_parts) {
    const size_t count = quick_or_full(4, 100);
    size_t passed = 0;
    for (uint64_t seed = 1; seed <= count; seed++) {
        put_symmetric_network(seed);
        passed += shell("hopspice check n.xml --parts real --topology %s --json",
                        seed % 8 < 4 ? "hopfield" : "integrator") == 0;
        require(ran.status == 0 || number_at("as_built.yield") < 0.5, "seed %d: %s", (int)seed, ran.out);
    }
    print_message("%zu of %zu pass\n", passed, count);
    assert_true(10 * passed >= 9 * count);
}

TEST(the_yield_as_built_is_that_of_monte_carlo) {
    double worst = 0;
    for (uint64_t seed = 1; seed <= quick_or_full(1, 20); seed++) {
        put_symmetric_network(seed);
        const char *network =
            quick_or_full(0, 1) ? "n.xml" : "examples/four-attractors.xml --v0 random --spread 0.3";
        shell("hopspice check %s --parts real --json", network);
        const double predicted = number_at("as_built.yield");
        assert_exit(0, "hopspice montecarlo %s --parts real --trials 200 --json", network);
        print_message("seed %d: %.2f for %.2f\n", (int)seed, predicted, number_at("yield"));
        worst = fmax(worst, fabs(predicted - number_at("yield")));
    }
    assert_at_most(worst, 0.15);
}

TEST(it_names_what_limits_the_yield) {
    static const char *const cases[][2] = {{"--resistor-tol 20%", "resistors"},
                                           {"--capacitor-tol 50%", "capacitors"},
                                           {"--offset-tol 1", "offset"},
                                           {"--supply-tol 40%", "supply"},
                                           {"--cell pair --temperature-tol 30", "temperature"},
                                           {"--opamp LM741 --tau 5u", "bandwidth"}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        shell("hopspice check " TWO "--parts real %s --json", cases[k][0]);
        assert_string_equal(string_at("as_built.cause"), cases[k][1]);
        assert_between(number_at("as_built.yield"), 0, 0.8);
    }
    assert_exit(0, "hopspice check examples/letters.xml --parts real");
    assert_contains(ran.out, "TOO SENSITIVE");
    assert_contains(ran.out, "the limit is the op-amps' offset");
}

TEST(a_fail_names_the_cause_that_the_budget_finds) {
    static const char *const cases[] = {"examples/three-neuron.xml --series E12 --bias 0.3",
                                        TWO "--breakpoints 1 --series exact --gain 5 --tol 0.02",
                                        "examples/slow-opamps.xml --opamp LM741 --tau 30u --opamp-slew 1G",
                                        TWO "--opamp-bias 100u",
                                        TWO "--cell pair --gain 30 --tol 0.03 --series exact"};
    static const char *const causes[] = {"value rounding", "shaper", "bandwidth", "bias current", "pair"};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        assert_exit(1, "hopspice check %s --budget --json", cases[k]);
        assert_string_equal(string_at("cause"), causes[k]);
        assert_string_equal(string_at("budget.0.cause"), causes[k]);
    }
    assert_exit(1, "hopspice check " TWO "--trial 1 --resistor-tol 40%% --json");
    assert_string_equal(string_at("cause"), "part tolerances");
}

/* The first neuron integrates the small difference of two large weights, which E96 cannot hold. */
TEST(two_resistors_make_a_weight_whose_rounding_would_fail) {
    put_file("w", "0 5.13 -4.87\n0 0 0\n0 0 0\n");
#define DIFFERENCE "w --bias 0.05,3,3 --u0 0,3,3 --gain 2 --tol 0.02 --t-end 5 --parts real "
    assert_exit(1, "hopspice check " DIFFERENCE "--series E96 --json");
    assert_string_equal(string_at("cause"), "value rounding");
    assert_exit(0, "hopspice check " DIFFERENCE "--bom b.csv && hopspice netlist " DIFFERENCE "-o d.cir");
    assert_exit(0, "grep -q '^Rw1_[23]b ' d.cir && grep -q 'Rw1_[23]b' b.csv && hopspice check " DIFFERENCE
                   "--deck d.cir");
    assert_exit(0, "sed '/^.subckt/,/^.ends/d' d.cir | awk '/^R/ && $4 !~ /k/ { print $4 }'");
    for (Span rest = span_of(ran.out), line; span_next_line(&rest, &line);)
        assert_true(strtod(line.at, NULL) == series_round(SERIES_E96, strtod(line.at, NULL)));
}

/* The outputs of a deck at 201 even times, as ngspice alone gives them. */
static void simulate_deck(const char *edit, double outputs[201][2]) {
    assert_exit(
        0,
        "LC_ALL=C awk '%s { print }' d.cir | sed '/^.tran/c .options interp reltol=1e-6\\n.tran 0.95m 0.19 0 "
        "0.1m' >e.cir && ngspice -b e.cir | awk 'BEGIN { print } /^[0-9]+\t/ { print $3 \",\" $4 }'",
        edit);
    for (size_t row = 0; row < 200; row++)
        outputs[row][0] = csv_at(row, 0), outputs[row][1] = csv_at(row, 1);
}

TEST(the_largest_sensitivities_are_those_of_changing_the_deck) {
    static const char *const designs[] = {"--parts real", "--cell pair --supply 3 --topology integrator"};
    for (size_t d = 0; d < COUNT_OF(designs); d++) {
        double nominal[201][2], moved[201][2];
        assert_exit(0, "hopspice netlist " TWO "%s -o d.cir && hopspice check " TWO "%s --sensitivity --json",
                    designs[d], designs[d]);
        json_t *found = json_incref(ran.json);
        simulate_deck("", nominal);
        for (size_t k = 0; k < 10; k++) {
            const json_t *item = json_array_get(json_at(found, "sensitivity"), k);
            const char *part = json_text_at(item, "part");
            char edit[200];
            double effect = 0;
            snprintf(edit, sizeof edit,
                     part[0] == 'X' ? "$1 == \"%s\" { print \"Vx x\", $2, %g; $2 = \"x\" }"
                                    : "$1 == \"%s\" { $4 *= 1 + %g }",
                     part, json_number_at(item, "change"));
            simulate_deck(edit, moved);
            for (size_t point = 0; point < 400; point++)
                effect = fmax(effect, fabs(moved[point / 2][point % 2] - nominal[point / 2][point % 2]) /
                                          json_number_at(found, "circuit.volts_per_unit"));
            assert_near(json_number_at(item, "effect"), effect, 0.1 * effect);
        }
        json_decref(found);
    }
}

TEST(no_trial_is_worse_than_the_worst_corner) {
    static const char *const designs[] = {
        "--parts real", "--parts ideal",
        "--cell pair --supply 5 --single-supply --temperature-tol 10 --supply-tol 5%"};
    for (size_t k = 0; k < COUNT_OF(designs); k++) {
        assert_exit(0, "hopspice check " TWO "%s --sensitivity --json", designs[k]);
        const double corner = number_at("worst_case.max_error");
        assert_exit(0, "hopspice montecarlo " TWO "%s --trials %zu --json", designs[k],
                    quick_or_full(40, 1000));
        print_message("%s: the corner has %.3f, and the worst trial %.3f\n", designs[k], corner,
                      number_at("max_error.max"));
        assert_between(number_at("max_error.max"), corner / 5, corner);
    }
}

TEST(a_users_template_is_simulated_part_by_part) {
    assert_exit(0, "mkdir -p own && sed 's/^Rl{i}.*/&\\nRextra{i} u{i} 0 1Meg/' '" SOURCE_DIR
                   "/templates/ideal-hopfield.cir' >own/ideal-hopfield.cir");
    shell("hopspice check " TWO "--templates own --sensitivity --json");
    assert_string_equal(string_at("cause"), "templates");
    assert_contains(ran.out, "\"Rextra2\"");
}

TEST(yield_chooses_loose_parts_that_reach_it_and_lists_them) {
    assert_exit(0, "hopspice netlist " TWO "--yield 95%% --tol 0.05 --bom b.csv -o d.cir --json");
    const double resistors = number_at("grades.resistor_tol"), capacitors = number_at("grades.capacitor_tol");
    char chosen[100];
    assert_true(resistors == 0.01 && capacitors >= 0.05);
    snprintf(chosen, sizeof chosen, "--opamp %s --capacitor-tol %g", string_at("grades.opamp"), capacitors);
    assert_contains(get_file("b.csv"), "\u03A9 1%,Rw1_2");
    assert_exit(0, "hopspice montecarlo " TWO "%s --tol 0.05 --resistor-tol 1%% --seed 7 --json", chosen);
    assert_between(number_at("yield"), 0.9, 1);
    assert_exit(0,
                "hopspice montecarlo " TWO "%s --tol 0.05 --resistor-tol 5%% --series E24 --trials 40 --json",
                chosen);
    assert_between(number_at("yield"), 0, 0.9);
}

TEST(yield_says_why_no_parts_will_do) {
    assert_refused("hopspice check " TWO "--yield 99% --trials 3", "at least 100");
    shell("hopspice check " TWO "--cell pair --supply 5 --single-supply --yield 99%% --tol 0.02 --json");
    assert_true(json_is_false(json_at(ran.json, "grades.reached")));
    assert_string_equal(string_at("grades.opamp"), "MCP6002"); /* the LM358's bias current does worse */
    assert_exit(1, "hopspice check " TWO "--cell pair --temperature-tol 25 --yield 95%% --json");
    assert_true(json_is_false(json_at(ran.json, "grades.reached")));
    assert_string_equal(string_at("grades.cause"), "temperature");
}

TEST_MAIN(CASE(nine_in_ten_symmetric_networks_pass_with_real_parts),
          CASE(the_yield_as_built_is_that_of_monte_carlo), CASE(it_names_what_limits_the_yield),
          CASE(a_fail_names_the_cause_that_the_budget_finds),
          CASE(two_resistors_make_a_weight_whose_rounding_would_fail),
          CASE(the_largest_sensitivities_are_those_of_changing_the_deck),
          CASE(no_trial_is_worse_than_the_worst_corner), CASE(a_users_template_is_simulated_part_by_part),
          CASE(yield_chooses_loose_parts_that_reach_it_and_lists_them), CASE(yield_says_why_no_parts_will_do))
