/* For problems whose objective is the energy at high gain. The weights are scaled so that the state 0 turns
 * unstable at a gain of 1, and the gain then rises slowly, so that the broad choices are made first. It
 * starts at 2: from 1, nearly every seed takes the same way, and repeating a run finds nothing new. */
#pragma once

#include "formats/problems/problem.h"
#include "recipes/making.h"

/* Reads the problem's file into the recipe, and warns of what had to be assumed. */
bool annealing_read(const Making *making, ProblemKind kind, size_t *n);

/* T_ij = T_ji = scale * sign * term, for the recipe's terms off the diagonal. The scale makes the greatest
 * eigenvalue `eigenvalue`. */
bool annealing_connect(const Making *making, size_t n, double sign, double eigenvalue, double *scale);

/* Names the network after its file, and sets the gain's ramp and a random start. */
bool annealing_set(const Making *making, const char *title, const char *gain, const char *final_gain,
                   const char *spread);
