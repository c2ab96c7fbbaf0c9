/* Prints how far the split solver is from the whole deck, in tolerances. Usage: compare_solvers NET DECK */
#include "support/decks.h"

int main(int count, char **words) {
    Trace flat, split;
    Simulation simulation;
    require(count == 3, "usage: compare_solvers NET DECK");
    const double tolerance = deck_sample(words[1], words[2], "", SOLVER_FLAT, &flat, &simulation);
    deck_sample(words[1], words[2], "", SOLVER_SPLIT, &split, &simulation);
    require(!simulation.fallback, "%s", simulation.fallback);
    printf("%g\n", largest_difference(flat.rows * flat.n, flat.outputs, split.outputs) / tolerance);
    trace_free(&flat);
    trace_free(&split);
    return 0;
}
