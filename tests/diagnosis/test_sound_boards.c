#include "support/boards.h"

#define DIAGNOSE "hopspice check n.xml --deck d.cir --diagnose --json"

static void assert_few_accused(uint64_t first, double resistor_tol, double capacitor_tol) {
    const size_t count = quick_or_full(2, 200);
    size_t accused = 0;
    for (uint64_t seed = first; seed < first + count; seed++) {
        const Board board = board_put(seed, 4, quick_or_full(4, 16), resistor_tol, capacitor_tol);
        shell("hopspice netlist n.xml %s -o d.cir && " DIAGNOSE, board.options);
        require(json_is_array(json_at(ran.json, "faults")), "seed %d: %s", (int)seed, ran.err);
        if (json_at(ran.json, "faults.0") && ++accused)
            print_message("seed %d, %zu neurons %s: %s\n", (int)seed, board.n, board.options,
                          string_at("faults.0.text"));
    }
    print_message("%zu of %zu accused\n", accused, count);
    assert_true(100 * accused <= count);
}

TEST(boards_of_close_tolerances_are_not_accused) {
    assert_few_accused(1000, 0.01, 0.05);
}

TEST(boards_of_wide_tolerances_are_not_accused) {
    assert_few_accused(2000, 0.05, 0.1);
}

static bool is_untested(const char *kind, size_t neuron, size_t source) {
    const json_t *list = json_at(ran.json, "reach.untested");
    for (size_t k = 0; k < json_array_size(list); k++) {
        const json_t *value = json_array_get(list, k);
        if (strcmp(json_string_value(json_object_get(value, "kind")), kind) == 0 &&
            (size_t)json_integer_value(json_object_get(value, "neuron")) == neuron &&
            (size_t)json_integer_value(json_object_get(value, "source")) == source)
            return true;
    }
    return false;
}

/* The reach is that which the sound board's own diagnosis states. */
TEST(a_fault_of_twice_the_reach_is_found) {
    static const struct {
        const char *name;
        size_t plant;
    } kinds[] = {{"weight", 0}, {"capacitor", 5}, {"weight", 1}, {"leak", 6}, {"bias", 7}};
    size_t tried = 0, found = 0;
    for (uint64_t seed = 3000; tried < quick_or_full(2, 60); seed++) {
        Board board = board_put(seed, 4, quick_or_full(4, 16), 0.05, 0.1);
        const size_t kind = seed % COUNT_OF(kinds), i = 1 + random_below(&board.random, board.n);
        shell("hopspice netlist n.xml %s -o d.cir && " DIAGNOSE, board.options);
        const double reach = json_number_value(json_object_get(json_at(ran.json, "reach"), kinds[kind].name));
        const Plant plant = board_plant(&board, kinds[kind].plant, i, 1 + 2 * reach);
        const char *source = strchr(plant.part, '_');
        if (is_untested(kinds[kind].name, i, source ? strtoul(source + 1, NULL, 10) : 0))
            continue;
        shell("LC_ALL=C awk '%s 1' d.cir >e.cir && mv e.cir d.cir && " DIAGNOSE, plant.edit);
        tried++, found += plant_is_named(&plant, 0);
        if (!plant_is_named(&plant, 0))
            print_message("seed %d, %zu neurons %s: %s is not found\n", (int)seed, board.n, board.options,
                          plant.edit);
    }
    print_message("%zu of %zu found\n", found, tried);
    assert_true(100 * found >= 95 * tried);
}

TEST_MAIN(CASE(boards_of_wide_tolerances_are_not_accused), CASE(boards_of_close_tolerances_are_not_accused),
          CASE(a_fault_of_twice_the_reach_is_found))
