/* One run of a study, from its number to its entry in the results. */
#pragma once

#include "circuit/circuit.h"
#include "spice/worker.h"
#include "trials/specimen.h"
#include "trials/study.h"
#include "verify/plan.h"

/* The design at one value of the study, kept for the trials that follow. Zeroed but for `study` and `standby`
 * when empty. */
typedef struct {
    const Study *study;
    Standby *standby; /* or NULL */
    size_t ready;     /* the value's index plus 1 */
    Settings swept;
    Options options;
    Network network;
    CircuitSpec spec;
    Circuit circuit;
    DeckCase deck_case; /* with --deck, in place of the circuit */
    LiteralCounts literals;
    Plan plan;
} Bench;

bool bench_prepare(Bench *bench, size_t value, const Monitor *monitor, Error *error);
void bench_free(Bench *bench);

/* Those in which options are idle, as a sum of Circumstance. */
unsigned bench_circumstances(const Bench *bench);

/* The rule of --pass-if final, for the last outputs [n]. `signal` is the equations' largest distance from the
 * centre of the range. */
bool trial_ends_alike(const Network *network, const double *outputs, const double *expected, double tolerance,
                      double signal);

/* The entry of a run that failed. */
json_t *trial_not_simulated(const Study *study, size_t run, const char *reason);

/* A run that fails is an entry too. NULL only when memory runs out. */
json_t *trial_run(Bench *bench, size_t run);
