/* An oscilloscope on a simulated board. */
#pragma once

#include "support/boards.h"

#define USUAL_TRANSFER ((Transfer){SHAPE_ARCTAN, 1.4, false, NULL})

typedef struct {
    double seconds_per_unit, volts_per_unit;
    double seconds;         /* that it records after the release */
    double release_seconds; /* on its own clock, which starts at 0 */
    Transfer transfer;
} Scope;

/* Runs stand-alone ngspice on the real board in `deck` from these outputs [n]. Saves the
 * neurons' outputs [channels, from 1] with 8 bits and 1% of noise. The trimmers are set by the design's
 * scale. */
void scope_capture(Scope scope, const char *deck, const double *outputs, size_t n, const size_t *neurons,
                   size_t channels, Random *random, const char *path);

/* Takes every capture of the plan in `plan`, the JSON of hopspice plan, each with a trigger of its own. */
void scope_follow_plan(const json_t *plan, const char *deck, Transfer transfer, Random *random);
