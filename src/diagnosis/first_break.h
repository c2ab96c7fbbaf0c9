/* The diagnosis of a single trajectory, which determines little. */
#pragma once

#include "diagnosis/faults.h"
#include "diagnosis/windows.h"

/* Adds the neuron whose equation is the first to be off by more than `threshold` in V, with the causes that
 * fit. */
bool first_break_find(const Windows *windows, double threshold, Faults *faults, Error *error);
