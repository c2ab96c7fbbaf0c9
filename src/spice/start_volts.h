/* The operating point from which a circuit starts. */
#pragma once

#include "spice/deck.h"

/* Asks ngspice for the volts of these nodes at t = 0. Ground may be among them. */
bool start_volts_find(const Circuit *circuit, const Transient *transient, size_t count, const Name *nodes,
                      double *volts, Error *error);
