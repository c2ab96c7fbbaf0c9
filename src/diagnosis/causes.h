/* The single causes that can explain a neuron's parameters. Each moves them along one direction:
 *
 *     parameters = intended + amount * direction
 *
 * A weight, the leak, the bias and the input each move their own term. The capacitor scales all terms, and
 * the amplifier's gain scales all but the leak. */
#pragma once

#include "diagnosis/faults.h"
#include "diagnosis/windows.h"

/* Starts a sum of squares that will be a divisor. Where a cause has no effect, its amount is then 0. */
#define TINY_DIVISOR 1e-300

typedef struct {
    FaultKind kind;
    size_t term; /* the one that it moves, unless it scales */
    bool scales; /* it multiplies several terms by 1 + amount */

} Cause;

/* The causes are listed with those of one term first, which are the simpler explanations. */
size_t cause_count(const Regression *regression);
Cause cause_at(const Regression *regression, size_t index);

double cause_direction(const Regression *regression, Cause cause, size_t term);
