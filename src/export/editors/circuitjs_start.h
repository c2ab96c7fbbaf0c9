/* The start of a circuit in CircuitJS: its capacitors' charges, and a button that holds it there again. */
#pragma once

#include "export/editors/circuitjs_text.h"
#include "export/editors/editor.h"

/* Returns the volts from the first pin to the second at t = 0, for each item that is a capacitor. The caller
 * frees them. */
double *circuitjs_find_charges(const Drawing *drawing, const EditorExport *export, Error *error);

/* Draws below `top`. In a real circuit the button stands for the sources that work the start switches. An
 * ideal one gets a switch and a source across each neuron's capacitor. */
void circuitjs_write_button(Elements *elements, const Drawing *drawing, const Circuit *circuit,
                            const double *charges, double top);

/* A voltage source that follows a formula. Its input is at `at`, and its + and - pins are these far from
 * there. */
static const Point CHIP_PLUS = {60, 0}, CHIP_MINUS = {60, 20};
void circuitjs_write_chip(Elements *elements, Point at, const char *formula);
