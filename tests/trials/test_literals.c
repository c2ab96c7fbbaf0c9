/* Trials draw the parts whose values stand in the text of a template or a deck. */
#include "support/support.h"

#define TWO "examples/two-neuron.xml "

static double value_in_deck(const char *name) {
    char opening[40];
    snprintf(opening, sizeof opening, "\n%s ", name);
    const char *line = strstr(ran.out, opening);
    require(line, "%s is not in: %s", name, ran.out);
    const char *value = strchr(line + 1, '\n');
    while (value[-1] != ' ')
        value--;
    return strtod(value, NULL);
}

static void put_divider(const char *folder, const char *text) {
    char path[80];
    assert_exit(0, "mkdir -p %s", folder);
    snprintf(path, sizeof path, "%s/ideal-tanh.cir", folder);
    put_file(path, text);
}

#define DIVIDED "Bg{i} g{i} 0 V=2*{height}*tanh({slope}*v({state}))\nEo{i} v{i} 0 d{i} 0 1\n"

TEST(a_templates_own_resistors_are_drawn_each_by_itself) {
    static const char *const names[] = {"Rda1", "Rdb1", "Rda2", "Rdb2"};
    put_divider("flat", DIVIDED "Rda{i} g{i} d{i} 10k\nRdb{i} d{i} 0 10k\n");
    double least = INFINITY, most = 0;
    for (int trial = 1; trial <= 10; trial++) {
        assert_exit(0,
                    "hopspice netlist " TWO "--transfer tanh --templates flat --resistor-tol 20%% --trial %d",
                    trial);
        for (size_t k = 0; k < COUNT_OF(names); k++) {
            least = fmin(least, value_in_deck(names[k])), most = fmax(most, value_in_deck(names[k]));
            assert_true(value_in_deck(names[k]) != value_in_deck(names[(k + 1) % COUNT_OF(names)]));
        }
    }
    assert_between(least, 8e3, 8.6e3);
    assert_between(most, 11.4e3, 12e3);
}

TEST(two_parts_that_name_one_value_differ_within_one_tolerance) {
    put_divider("twice", DIVIDED "Rda{i} g{i} d{i} {leak}\nRdb{i} d{i} 0 {leak}\n");
    assert_exit(0, "hopspice netlist " TWO "--transfer tanh --templates twice");
    const double nominal = value_in_deck("Rda1");
    for (int trial = 1; trial <= 10; trial++) {
        assert_exit(
            0, "hopspice netlist " TWO "--transfer tanh --templates twice --resistor-tol 20%% --trial %d",
            trial);
        assert_true(value_in_deck("Rda1") != value_in_deck("Rdb1") &&
                    value_in_deck("Rda1") != value_in_deck("Rl1"));
        assert_near(value_in_deck("Rda1") / nominal, 1, 0.2);
    }
}

TEST(each_neuron_gets_its_own_copy_of_a_subcircuit) {
    put_divider("boxed", DIVIDED "Xd{i} g{i} d{i} half\n");
    put_file("boxed/ideal-common.cir", ".subckt half a b\nRa a b 10k\nRb b 0 10k\n.ends half\n");
    assert_exit(0, "hopspice check " TWO "--transfer tanh --templates boxed");
    assert_exit(0, "hopspice netlist " TWO
                   "--transfer tanh --templates boxed --trial 1 -o t.cir && ngspice -b t.cir >log && "
                   "grep '^R[ab] ' t.cir | sort -u | wc -l");
    assert_string_equal(ran.out, "6\n");
}

TEST(a_value_that_goes_into_a_subcircuit_is_drawn_once) {
    put_divider("passed", DIVIDED "Xd{i} g{i} d{i} half r={leak}\n");
    put_file("passed/ideal-common.cir", ".subckt half a b r=1\nRa a b 'r'\nRb b 0 'r'\n.ends half\n");
#define PASSED "hopspice netlist " TWO "--transfer tanh --templates passed "
    assert_exit(0, PASSED
                "| grep -o 'r=[0-9]*$' | tail -1 >nominal && " PASSED "--trial 1 >t.cir && "
                "grep -c \"^Xd.*$(cat nominal)$\" t.cir && grep '^R[ab] .*[*]' t.cir | sort -u | wc -l");
    assert_string_equal(ran.out, "2\n4\n");
}

TEST(a_checkpoint_of_1_0_0_whose_template_parts_were_not_drawn_is_left_for_merge) {
    put_divider("flat", DIVIDED "Rda{i} g{i} d{i} 10k\nRdb{i} d{i} 0 10k\n");
    assert_exit(0,
                "cp '" SOURCE_DIR "/tests/compatibility/format-1/studies/literals.jsonl' old && cp old copy");
    assert_refused("hopspice montecarlo " TWO "--transfer tanh --templates flat --trials 2 --checkpoint old",
                   "is left as it is");
    assert_exit(0, "cmp old copy && hopspice merge old --json");
    assert_near(number_at("trials"), 2, 0);
}

TEST_MAIN(CASE(a_templates_own_resistors_are_drawn_each_by_itself),
          CASE(two_parts_that_name_one_value_differ_within_one_tolerance),
          CASE(a_value_that_goes_into_a_subcircuit_is_drawn_once),
          CASE(each_neuron_gets_its_own_copy_of_a_subcircuit),
          CASE(a_checkpoint_of_1_0_0_whose_template_parts_were_not_drawn_is_left_for_merge))
