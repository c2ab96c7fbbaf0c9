#include "support/boards.h"

typedef struct {
    size_t n, i, j; /* the fault's place, from 1 */
    double weight;
    char options[100];
} Case;

static Case put_case(uint64_t seed, size_t most, bool real) {
    Board board = board_put_network(seed, 4, most);
    Case planted = {board.n, .i = 1 + random_below(&board.random, board.n)};
    planted.j = 1 + (planted.i + random_below(&board.random, board.n - 1)) % board.n;
    planted.weight = board.weights[planted.i - 1][planted.j - 1];
    snprintf(planted.options, sizeof planted.options, "--topology %s --parts %s",
             board.is_integrator ? "integrator" : "hopfield", real ? "real" : "ideal");
    return planted;
}

/* Each edit is an awk action on the part's line. `factor` is what it does to a weight. */
static const struct {
    const char *prefix, *kind, *edit;
    double factor;
} PLANTS[] = {
    {"Rw", "weight", "$4 /= 2", 2},
    {"Rw", "weight", "$4 *= 2", 0.5},
    {"Rw", "weight", "next", 0},
    {"Rw", "weight", "if (!sub(/vn/, \"v\", $2)) { print \"Ewrong wrong 0\", $2, \"0 -1\"; $2 = \"wrong\" }",
     -1},
    {"Rw", "weight", "print \"Rstray\", $2, $3, 3 * $4", 4.0 / 3},
    {"C", "capacitor", "$4 *= 2", NAN},
    {"Rl", "leak", "$4 /= 2", NAN},
    {"Rb", "bias", "$4 *= 2", NAN},
};

static bool finds_planted_fault(uint64_t seed, size_t most, bool real) {
    const Case planted = put_case(seed, most, real);
    const size_t plant = seed / 2 % COUNT_OF(PLANTS);
    char part[32];
    snprintf(part, sizeof part, plant < 5 ? "%s%zu_%zu" : "%s%zu", PLANTS[plant].prefix, planted.i,
             planted.j);
    shell("hopspice netlist n.xml %s | LC_ALL=C awk '$1 == \"%s\" { %s } 1' >d.cir && hopspice check n.xml "
          "--deck "
          "d.cir --diagnose --json",
          planted.options, part, PLANTS[plant].edit);
    const double truth = PLANTS[plant].factor * planted.weight;
    const bool found = ran.status == 1 && json_at(ran.json, "faults.0") &&
                       strcmp(string_at("faults.0.kind"), PLANTS[plant].kind) == 0 &&
                       strcmp(string_at("faults.0.part"), part) == 0 &&
                       (isnan(truth) || fabs(number_at("faults.0.measured") - truth) <=
                                            0.05 * fabs(truth != 0 ? truth : planted.weight));
    if (!found)
        print_message("seed %d, %zu neurons %s, %s { %s }: %s\n", (int)seed, planted.n, planted.options, part,
                      PLANTS[plant].edit,
                      json_at(ran.json, "faults.0") ? string_at("faults.0.text") : ran.err);
    return found;
}

static void assert_finds(size_t count, size_t most, bool real) {
    size_t found = 0;
    for (uint64_t seed = 0; seed < count; seed++)
        found += finds_planted_fault(real ? 2 * seed + seed / 8 % 2 : seed, most, real);
    print_message("%zu of %zu\n", found, count);
    assert_int_equal(found, count);
}

TEST(the_first_fault_is_the_planted_one_with_ideal_parts) {
    assert_finds(quick_or_full(16, 200), quick_or_full(10, 25), false);
}

TEST(the_first_fault_is_the_planted_one_with_real_parts) {
    assert_finds(quick_or_full(8, 48), quick_or_full(5, 16), true);
}

TEST(sound_circuits_get_no_fault) {
    for (uint64_t seed = 1000; seed < 1000 + quick_or_full(6, 40); seed++) {
        shell("hopspice check n.xml %s --diagnose --json",
              put_case(seed, quick_or_full(6, 16), seed / 2 % 2).options);
        require(json_is_array(json_at(ran.json, "faults")) && !json_at(ran.json, "faults.0"), "seed %d: %s%s",
                (int)seed, ran.out, ran.err);
    }
}

#define EDIT(network, edit)                                                                                  \
    "hopspice netlist " network " | sed '" edit "' >d.cir && hopspice check " network                        \
    " --deck d.cir --diagnose "

TEST(a_fault_that_the_trajectory_hides_fails_the_check) {
    put_file("w", "0 1 1\n1 0 0\n0 0 0\n");
    assert_exit(0, "hopspice netlist w --v0 0.3,0.2,0 | sed '/^Rw1_3/s/ v3 / 0 /' >d.cir && hopspice check w "
                   "--deck d.cir");
    assert_exit(1, "hopspice check w --deck d.cir --diagnose --report r.html --junit j.xml");
    assert_contains(ran.out, "Rw1_3 is open or missing");
    assert_contains(get_file("r.html"), "class=\"fault\"");
    assert_contains(get_file("j.xml"),
                    "name=\"diagnosis\"><failure message=\"neuron 1: the weight from neuron 3");
}

TEST(a_neurons_only_weight_is_told_from_its_capacitor) {
    static const char *const cases[][2] = {
        {"/^Rw1_2/d", "Rw1_2"}, {"/^Rw1_2/s/[^ ]*$/400k/", "Rw1_2"}, {"/^C1 /s/[^ ]*$/220n/", "C1"}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        assert_exit(1, EDIT("examples/two-neuron.xml", "%s") "--json", cases[k][0]);
        assert_string_equal(string_at("faults.0.part"), cases[k][1]);
        assert_null(json_at(ran.json, "faults.1"));
    }
}

TEST(a_circuit_that_never_moves_does_not_pass) {
    assert_exit(1, "hopspice netlist examples/two-neuron.xml | sed '/^Rw/d;/^.ic/d;/checksum/d' >d.cir && "
                   "hopspice check examples/two-neuron.xml --deck d.cir --json");
    assert_string_equal(string_at("doubt"), "still");
    put_file("j.xml", "an earlier pass");
    assert_exit(2, "hopspice check examples/two-neuron.xml --deck missing.cir --junit j.xml");
    assert_contains(get_file("j.xml"), "<failure message=\"missing.cir");
}

TEST(broken_amplifiers_are_recognised) {
    static const char *const cases[][2] = {
        {"/^Bg2 /s/V=.*/V=0/", "dead"},
        {"/^Bg2 /s/V=.*/V=1.3/", "saturated"},
        {"/^Bg2 /s/V=\\(.*\\)/V=max(-0.4,min(0.4,\\1))/", "clipping"},
        {"/^Bg2 /s/atan(/atan(1.5*/", "gain"},
        {"/^En2 /s/-1$/1/", "inverter"},
    };
    put_file("w", "0 -1 1 0.5\n-1 0 -1 1\n1 -1 0 -0.5\n0.5 1 -0.5 0\n");
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        assert_exit(1, EDIT("w --v0 0.3,0.1,-0.2,0.4", "%s") "--json", cases[k][0]);
        assert_string_equal(string_at("faults.0.kind"), cases[k][1]);
        assert_true(number_at("faults.0.neuron") == 2 && !json_at(ran.json, "faults.1"));
    }
    assert_exit(1, "hopspice check examples/slow-opamps.xml --opamp LM741 --tau 10u --diagnose");
    assert_contains(ran.out, "oscillates");
}

TEST(the_budget_ranks_the_one_large_cause_first) {
    static const char *const cases[][2] = {{"--opamp-offset 0.15", "offset"},
                                           {"--opamp-gbw 500 --tau 10m", "bandwidth"},
                                           {"--opamp-slew 50 --tau 10m", "slew rate"},
                                           {"--series E12", "value rounding"},
                                           {"--breakpoints 1 --series exact", "shaper"}};
    put_file("w", "0.3 1.3\n1.3 -0.45\n");
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        shell("hopspice check w --v0 0.2,-0.6 --parts real --budget --json %s", cases[k][0]);
        assert_string_equal(string_at("budget.0.cause"), cases[k][1]);
        assert_int_equal(json_array_size(json_at(ran.json, "budget")), 10);
    }
}

TEST(a_leak_that_feeds_the_amplifier_is_told_from_the_gain_and_the_capacitor) {
    static const char *const cases[][3] = {{"Rl2", "/= 2", "leak"},
                                           {"Rl2", "*= 2", "leak"},
                                           {"C2", "*= 2", "capacitor"},
                                           {"Rg2", "*= 1.5", "gain"}};
    put_file("w", "0 -1 1 0.5\n-1 0 -1 1\n1 -1 0 -0.5\n0.5 1 -0.5 0\n");
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        assert_exit(1,
                    "hopspice netlist w --v0 0.3,0.1,-0.2,0.4 --t-end 1 --parts real | LC_ALL=C awk '$1 == "
                    "\"%s\" { $4 %s } 1' >d.cir && hopspice check w --t-end 1 --deck d.cir --diagnose --json",
                    cases[k][0], cases[k][1]);
        assert_string_equal(string_at("faults.0.kind"), cases[k][2]);
        assert_true(number_at("faults.0.neuron") == 2);
    }
}

TEST(a_wrong_start_is_not_blamed_on_a_part) {
    static const char *const cases[][2] = {
        {"", "/^.ic v(u2/d"}, {"", "/^.ic v(u2/s/=-/=/"}, {"--topology integrator", "/^.ic.*(un2/d"}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        assert_exit(1, EDIT("examples/two-neuron.xml %s", "%s") "--json", cases[k][0], cases[k][1], "");
        assert_string_equal(string_at("faults.0.kind"), "start");
        assert_true(number_at("faults.0.neuron") == 2 && !json_at(ran.json, "faults.1"));
    }
    assert_exit(0, EDIT("examples/two-neuron.xml", "/^.ic v(u1/{h;d};/^.tran/{x;G}"));
}

TEST_MAIN(CASE(the_first_fault_is_the_planted_one_with_ideal_parts),
          CASE(the_first_fault_is_the_planted_one_with_real_parts), CASE(sound_circuits_get_no_fault),
          CASE(a_fault_that_the_trajectory_hides_fails_the_check),
          CASE(a_neurons_only_weight_is_told_from_its_capacitor),
          CASE(a_circuit_that_never_moves_does_not_pass), CASE(broken_amplifiers_are_recognised),
          CASE(the_budget_ranks_the_one_large_cause_first),
          CASE(a_leak_that_feeds_the_amplifier_is_told_from_the_gain_and_the_capacitor),
          CASE(a_wrong_start_is_not_blamed_on_a_part))
