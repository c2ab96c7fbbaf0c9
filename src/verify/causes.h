/* The single causes that can explain a neuron's parameters. Each moves them in one direction. The first
 * causes are the terms themselves. Then come the capacitor, which scales them all, and the amplifier's gain,
 * which scales all but the leak. */
#pragma once

#include "verify/faults.h"
#include "verify/windows.h"

double cause_direction(const Regression *regression, size_t cause, size_t term);

/* Neuron i's fault, if its parameters lie `amount` along the cause's direction. */
Fault cause_fault(const Network *network, size_t i, const Regression *regression, size_t cause,
                  double amount);
