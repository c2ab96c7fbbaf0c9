/* The parts that a real circuit needs beside those of the equations: references, compensation and decoupling.
 */
#pragma once

#include "circuit/circuit.h"

#include <math.h>

/* Across each feedback resistor; support_compensation gives the reason. */
static const double COMPENSATION_FARADS = 10e-12;

#define ANALOG_SWITCH "analog switch"

static const double SWITCH_OHMS = 50; /* an analog switch such as the 74HC4066 or the DG412, at its worst */
static const double DECOUPLING_FARADS = 100e-9, RESERVOIR_FARADS = 10e-6;

/* The voltage-controlled amplifier's gain falls by a factor of e for these volts: 33 mV for each decibel. */
static const double CONTROL_VOLTS = 0.66 / M_LN10;

/* The capacitor across a feedback resistor. NaN where the op-amp must have
 * none. */
double support_compensation(const Circuit *circuit);

/* Makes each reference that the cells need from a rail, where one op-amp can carry its load. */
void support_design_references(Circuit *circuit, double most_amps);

/* What the common op-amps and dividers draw at rest. */
double support_idle_watts(const Circuit *circuit);

/* Of the op-amp that --opamp names, in the netlist as far as it is read. A vendor's counts as a single. */
size_t support_count_packages(const Circuit *circuit);
