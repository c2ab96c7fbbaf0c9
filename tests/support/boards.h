/* Seeded boards with planted faults, for the studies of the diagnosis. */
#pragma once

#include "base/random.h"
#include "support/support.h"

enum { BOARD_NEURONS = 25 };

typedef struct {
    size_t n;
    double weights[BOARD_NEURONS][BOARD_NEURONS];
    bool is_integrator, has_pair;
    char options[200]; /* of its design, and of the draw of its parts */
    Random random;     /* for what is planted in it */
} Board;

/* Writes n.xml. Weights are from 0.3 to 2 and biases from 0.3 to 1, with either sign; symmetric for odd
 * seeds. */
Board board_put_network(uint64_t seed, size_t fewest, size_t most);

/* The same with real parts, either topology and either cell, and options that draw them. */
Board board_put(uint64_t seed, size_t fewest, size_t most, double resistor_tol, double capacitor_tol);

typedef struct {
    char edit[300];    /* an awk rule that plants it in the board's deck */
    char part[32];     /* that must be named, or empty for a short or a supply */
    char nodes[2][16]; /* of a short */
} Plant;

/* The first kinds change a value. */
enum { WEIGHT_PLANTS = 5, VALUE_PLANTS = 8, PLANT_KINDS = 16 };

/* A fault of that kind in neuron i, from 1. A value is off by `factor`. */
Plant board_plant(Board *board, size_t kind, size_t i, double factor);

/* Whether fault k of the last command's JSON holds what was planted. */
bool plant_is_named(const Plant *plant, size_t k);
