#include "support/boards.h"

static void diagnose(const Board *board, const char *edit, const char *second_edit) {
    shell("hopspice netlist n.xml %s | LC_ALL=C awk '%s %s 1' >d.cir && hopspice check n.xml --deck d.cir "
          "--diagnose --json",
          board->options, edit, second_edit);
}

static void tell(uint64_t seed, const Board *board, const Plant *plant) {
    print_message("seed %d, %zu neurons %s, %s: %s\n", (int)seed, board->n, board->options, plant->edit,
                  json_at(ran.json, "faults.0") ? string_at("faults.0.text") : ran.err);
}

/* A value is off by 50% or by 100%. */
static Plant plant_somewhere(Board *board, size_t kind, size_t i) {
    return board_plant(board, kind, i, random_below(&board->random, 2) ? 1.5 : 2);
}

TEST(the_first_fault_holds_the_planted_one) {
    const size_t count = quick_or_full(5, 300);
    size_t found = 0, misnamed = 0;
    for (uint64_t seed = 0; seed < count; seed++) {
        Board board = board_put(4000 + seed, 4, quick_or_full(4, 16), 0.05, 0.1);
        const Plant plant =
            plant_somewhere(&board, 5 * seed % PLANT_KINDS, 1 + random_below(&board.random, board.n));
        diagnose(&board, plant.edit, "");
        const bool is_named = ran.status == 1 && plant_is_named(&plant, 0);
        found += is_named, misnamed += !is_named && json_array_size(json_at(ran.json, "faults.0.parts")) == 1;
        if (!is_named)
            tell(4000 + seed, &board, &plant);
    }
    print_message("%zu of %zu found; a sound part alone and first in %zu\n", found, count, misnamed);
    assert_true(100 * found >= 95 * count && 100 * misnamed <= count);
}

static bool is_listed(const Plant *plant) {
    for (size_t k = 0; k < json_array_size(json_at(ran.json, "faults")); k++)
        if (plant_is_named(plant, k))
            return true;
    return false;
}

TEST(two_faults_are_both_listed) {
    const size_t count = quick_or_full(2, 100);
    size_t found = 0;
    for (uint64_t seed = 5000; seed < 5000 + count; seed++) {
        Board board = board_put(seed, 4, quick_or_full(4, 16), 0.05, 0.1);
        const Plant first =
            plant_somewhere(&board, seed % PLANT_KINDS, 1 + random_below(&board.random, board.n));
        Plant second = first;
        while (strcmp(second.part, first.part) == 0)
            second = plant_somewhere(&board, random_below(&board.random, PLANT_KINDS),
                                     1 + random_below(&board.random, board.n));
        diagnose(&board, first.edit, second.edit);
        found += is_listed(&first) && is_listed(&second);
        if (!is_listed(&first) || !is_listed(&second))
            tell(seed, &board, is_listed(&first) ? &second : &first);
    }
    print_message("%zu of %zu\n", found, count);
    assert_true(100 * found >= 90 * count);
}

TEST_MAIN(CASE(the_first_fault_holds_the_planted_one), CASE(two_faults_are_both_listed))
