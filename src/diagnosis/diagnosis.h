/* Naming what is wrong with a circuit, from its behaviour alone. */
#pragma once

#include "diagnosis/faults.h"
#include "diagnosis/windows.h"
#include "verify/check.h"

enum { MOST_DIAGNOSED_NEURONS = 1000 };

/* A circuit whose start can be set: ours, or a user's deck. */
typedef struct {
    const Netlist *netlist;
    const Circuit *design; /* tells its parts' names and what they do; NULL for a deck from elsewhere */
    Series series;

    /* Simulates a specimen of the netlist. Several threads call it at once. */
    bool (*simulate)(const void *context, const Netlist *specimen, const Transient *transient, Sink sink,
                     Error *error);
    const void *context;
} Probed;

/* Runs the circuit from many starts, and fits the parameters that it really has. The caller frees the faults'
 * items. */
bool diagnose_by_probing(const Network *network, const Probed *probed, const Plan *plan,
                         const Verdict *verdict, const Monitor *monitor, Faults *faults, Error *error);

/* From the one trajectory of the subject. */
bool diagnose_trajectory(const Network *network, Subject subject, const Plan *plan, const Verdict *verdict,
                         Faults *faults, Error *error);

/* symptoms.c: amplifiers that are stuck, clip or oscillate. `windows` may be NULL. */
bool symptoms_find(const Network *network, const Windows *windows, const Verdict *verdict, Faults *faults,
                   Error *error);
