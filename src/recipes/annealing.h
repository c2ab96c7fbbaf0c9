/* For problems whose objective is the energy at high gain. The weights are scaled so that the state 0 turns
 * unstable at a gain of 1. The gain then rises slowly, so that the broad choices are made first, and a noise
 * that dies away lets the network leave poor minima. */
#pragma once

#include "formats/problems/problem.h"
#include "recipes/making.h"

/* Reads the problem's file into the recipe, and warns of what had to be assumed. */
bool annealing_read(const Making *making, ProblemKind kind, size_t *n);

/* Makes weights of the recipe's terms off the diagonal, and biases of those on it. Names the network after
 * its file, and sets its schedule. */
bool annealing_build(const Making *making, const char *title, size_t n, ProblemKind kind);
