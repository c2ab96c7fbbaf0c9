/* Nudged copies of a network's state, which tell how it magnifies an error in the worst direction.
 *
 * To first order, errors e in the start move output i by row i of a matrix times e. The worst e of length 1
 * moves it by that row's length. With a copy for each neuron, the root of the summed squares of what the
 * copies do to the output is just that length. A large network has a few copies with random errors in every
 * neuron, whose summed squares have the same mean: they miss the length by ten times once in 5000 at most.
 *
 * Random copies also change each neuron's speed a little, since a network that forgets its start can still
 * magnify what happens later.
 */
#pragma once

#include "model/network.h"

size_t nudges_count(size_t n);

/* `u` and `speeds` are [(1 + count) n], and the first n of each stay as they are. A copy's speeds are shares
 * to add. `nudge` is in V. */
void nudges_apply(const Network *network, double nudge, double *u, double *speeds);

/* The largest of those lengths, for values [copies * n]. */
double nudges_distance(size_t n, size_t copies, const double *values);
