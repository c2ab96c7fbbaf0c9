/* A record of waveforms, made ready to be judged. */
#pragma once

#include "verify/alignment.h"
#include "verify/check.h"

/* A zeroed value is empty. */
typedef struct {
    Record record;
    size_t run;               /* which of the record's runs this is, from 1 */
    const Channel **channels; /* [n], the one for each neuron */
    Alignment alignment;
    double first_seconds; /* from the release to the first sample that is judged */
    bool is_late;         /* that is more than the spacing of the samples explains */
    Trace trace;          /* in model units; noisy samples are averaged in blocks */
    double noise;         /* the standard deviation that is left, in V */
} Recording;

/* Reads the files of --waves. The caller frees the recording, also on failure. */
bool recording_read(const Options *options, const Monitor *monitor, Recording *recording, Error *error);
void recording_free(Recording *recording);

/* Makes the trace. Its times count from the release; but if the start is to be observed, the equations begin
 * at the first sample, and so do the times. */
bool recording_prepare(const Network *network, const Options *options, Scales scales, double tolerance,
                       bool start_is_observed, Recording *recording, Error *error);

/* Fills start [n] from outputs that were observed, which may lie a little outside the range. */
void start_from_outputs(const Network *network, const double *outputs, double *start);

/* Makes the plan end with the record, and says why the record cannot support a pass, if it cannot. */
bool recording_fit_plan(const Recording *recording, const Network *network, Plan *plan, Doubt *doubt,
                        Error *error);

Subject subject_of_recording(const Recording *recording, Doubt doubt);
