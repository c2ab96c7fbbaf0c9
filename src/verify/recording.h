/* A record of waveforms, made ready to be judged. */
#pragma once

#include "formats/waves/record.h"
#include "spice/user_deck.h"
#include "verify/check.h"

typedef struct {
    Trace trace;  /* in model units, from t = 0; noisy samples are averaged in blocks */
    double noise; /* the standard deviation that is left, in V */
    bool simulated;
} Recording;

/* The caller frees the trace, also on failure. */
bool recording_prepare(const Record *record, const Network *network, const Options *options, Scales scales,
                       double tolerance, Recording *recording, Error *error);

/* Fills start [n] from outputs that were observed, which may lie a little outside the range. */
void start_from_outputs(const Network *network, const double *outputs, double *start);

/* Makes the plan end with the record, and says why the record cannot support a pass, if it cannot. */
bool recording_fit_plan(const Recording *recording, const Network *network, Plan *plan, Doubt *doubt,
                        Error *error);

Subject subject_of_recording(const Recording *recording, Doubt doubt);
