/* How many random patterns the Hebb rule can hold in the two-state network. */
#pragma once

#include "base/monitor.h"
#include "options/options.h"

enum { MOST_LOADS = 100 };

typedef struct {
    double load; /* patterns per neuron, as asked for */
    size_t patterns;
    double error_rate; /* the share of a stored pattern's bits that one update would flip */
    double theory;     /* erfc(sqrt(1 / (2 load))) / 2 */
    double overlap;    /* with the pattern after settling from it, on average */
    double recalled;   /* the share of those runs that end with an overlap of at least 0.95 */
} CapacityRow;

typedef struct {
    size_t neurons, count;
    CapacityRow rows[MOST_LOADS];
} Capacity;

bool capacity_measure(const Options *options, const Monitor *monitor, Capacity *capacity, Error *error);

double capacity_theory(double load);
