#include "support/scope.h"

/* Plans, takes the captures of the board with this edit, and diagnoses them. Returns how many they were. */
static size_t diagnose(Board *board, const char *edit) {
    char design[80];
    snprintf(design, sizeof design, "n.xml --topology %s --cell %s --quiet",
             board->is_integrator ? "integrator" : "hopfield", board->has_pair ? "pair" : "shaper");
    assert_exit(
        0, "hopspice netlist n.xml %s | LC_ALL=C awk '%s 1' >d.cir && hopspice plan %s -o plan.csv --json",
        board->options, edit, design);
    json_t *plan = json_incref(ran.json);
    const size_t count = json_array_size(json_object_get(plan, "captures"));
    scope_follow_plan(plan, "d.cir", USUAL_TRANSFER, &board->random);
    json_decref(plan);
    shell("hopspice check %s --plan plan.csv --t-zero auto --diagnose --json", design);
    require(json_is_array(json_at(ran.json, "faults")), "%s", ran.err);
    return count;
}

TEST(a_wrong_weight_is_named_from_the_plans_captures) {
    const size_t count = quick_or_full(1, 50), n = quick_or_full(5, 8);
    size_t found = 0, alone = 0, captures = 0;
    for (uint64_t seed = 6000; seed < 6000 + count; seed++) {
        Board board = board_put(seed, n, n, 0.05, 0.1);
        const size_t i = 1 + random_below(&board.random, n);
        const Plant plant = board_plant(&board, seed % WEIGHT_PLANTS, i, seed / WEIGHT_PLANTS % 2 ? 1.5 : 2);
        captures += diagnose(&board, plant.edit);
        found += plant_is_named(&plant, 0), alone += plant_is_named(&plant, 0) &&
                                                     !json_at(ran.json, "faults.0.parts.1") &&
                                                     !json_at(ran.json, "faults.1");
        if (!plant_is_named(&plant, 0))
            print_message("seed %d %s, %s: %s\n", (int)seed, board.options, plant.edit,
                          json_at(ran.json, "faults.0") ? string_at("faults.0.text") : "no fault");
    }
    print_message("%zu of %zu named, %zu of them alone; %.1f captures a board\n", found, count, alone,
                  (double)captures / (double)count);
    assert_true(100 * found >= 90 * count);
}

TEST(no_sound_board_is_accused) {
    const size_t count = quick_or_full(1, 50), n = quick_or_full(5, 8);
    size_t accused = 0;
    for (uint64_t seed = 7000; seed < 7000 + count; seed++) {
        Board board = board_put(seed, n, n, 0.05, 0.1);
        diagnose(&board, "");
        if (json_at(ran.json, "faults.0") && ++accused)
            print_message("seed %d %s: %s\n", (int)seed, board.options, string_at("faults.0.text"));
    }
    print_message("%zu of %zu accused\n", accused, count);
    assert_int_equal(accused, 0);
}

TEST_MAIN(CASE(a_wrong_weight_is_named_from_the_plans_captures), CASE(no_sound_board_is_accused))
