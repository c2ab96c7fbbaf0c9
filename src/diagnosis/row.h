/* One neuron's measured parameters, and which of its parts must be outside their tolerances to give them.
 *
 * The terms are those of a Regression. With c for the capacitor's factor on every rate, G for the amplifier's
 * on the gain, and f_k for that of a term's own resistors,
 *
 *     a drive:   measured_k = c G f_k intended_k        (a weight, the bias or the input)
 *     the leak:  measured   = c f intended
 *
 * Each factor lies in an interval. A tolerance is a bound and no distribution, so a sound neuron always has a
 * solution, and is never accused. */
#pragma once

#include "diagnosis/faults.h"
#include "diagnosis/windows.h"

typedef struct {
    double low, high;
} Interval;

typedef struct {
    double measured, intended;
    double error;    /* bounds that of the measurement */
    double floor;    /* what a sound circuit may add to the intended value, whatever its size */
    Interval factor; /* f */
} Term;

/* Whether the drives' resistors are part of the leak, as they are on a passive node. */
typedef enum { NODE_VIRTUAL, NODE_PASSIVE, NODE_EITHER } NodeKind;

typedef struct {
    size_t n, neuron;         /* the neuron counts from 1 */
    Term *terms;              /* [n + EXTRA_TERMS] */
    Interval capacitor, gain; /* c and G */
    NodeKind node;
    double loading; /* on a passive node, what the leak gains for each unit of a drive; 0 if unknown */
    bool leak_feeds_amplifier; /* so that its resistor is a factor of G too */
} Row;

enum { MOST_FAULTS_IN_A_ROW = 6, MOST_EXPLANATIONS = 24 };

/* A set of values that, if they alone are wrong, give the measured row. */
typedef struct {
    Suspect wrong[MOST_FAULTS_IN_A_ROW];
    size_t count;
    double scale, capacitor; /* c G and c, where the sound parts are nearest to their values */
    double strain;           /* the sum of those parts' squared deviations, each over its tolerance */
} Explanation;

/* All that have the fewest wrong values, the least strained first. A sound row has one, with none. */
typedef struct {
    Explanation items[MOST_EXPLANATIONS];
    size_t count;
} Explanations;

void row_explain(const Row *row, Explanations *found);

/* The least r for which a value of a sound row would show, were it 1 + r times larger or smaller; or
 * infinity. The row is as before when this returns. */
double row_reach(Row *row, Suspect value);

Suspect row_suspect(const Row *row, size_t term);
size_t row_term(const Row *row, Suspect value);
