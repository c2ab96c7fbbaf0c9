/* A record of waveforms, made ready to be judged. */
#pragma once

#include "verify/alignment.h"
#include "verify/check.h"

/* A zeroed value is empty. */
typedef struct {
    const Record *record; /* borrowed */
    size_t n;
    size_t run;               /* which of the record's runs this is, from 1 */
    const Channel **channels; /* [n], the one for each neuron; NULL for one that was not recorded */
    double release_seconds;
    Alignment alignment;
    double first_seconds; /* from the release to the first sample that is judged */
    bool is_late;         /* that is more than the spacing of the samples explains */
    Trace trace;          /* in model units; noisy samples are averaged in blocks */
    double noise;         /* the standard deviation that is left, in V */
    double hum;           /* the amplitude of the mains in it, in V */
} Recording;

/* The caller chooses the channels, and frees the recording also on failure. */
bool recording_init(Recording *recording, const Record *record, size_t n, const Options *options,
                    Error *error);
void recording_free(Recording *recording);

size_t recording_count_channels(const Recording *recording);
size_t recording_count_files(const Recording *recording);

/* That of the first neuron that was recorded. */
const Channel *recording_first_channel(const Recording *recording);

/* Seconds and volts, with a column for each channel. The caller frees the samples, also on failure. */
bool recording_samples(const Recording *recording, double from_seconds, Trace *samples, Alignment *alignment,
                       Error *error);

/* The standard deviation of the noisiest column; 0 if there are too few samples to tell. */
double samples_noise(const Trace *trace);

/* Makes the trace anew. Its times count from the release; but if the start is to be observed, the equations
 * begin at the first sample, and so do the times. A neuron that was not recorded follows the equations. */
bool recording_prepare(const Network *network, Scales scales, double tolerance, bool start_is_observed,
                       Recording *recording, Error *error);

/* Fills start [n] from outputs that were observed, which may lie a little outside the range. */
void start_from_outputs(const Network *network, const double *outputs, double *start);

/* Makes the plan end with the record, and says why the record cannot support a pass, if it cannot. */
bool recording_fit_plan(const Recording *recording, const Network *network, Plan *plan, Doubt *doubt,
                        Error *error);

Subject subject_of_recording(const Recording *recording, Doubt doubt);
