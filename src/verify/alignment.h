/* Brings channels that may each have times of their own to common times. */
#pragma once

#include "formats/waves/record.h"
#include "model/trace.h"

/* What had to be done to the samples. */
typedef struct {
    size_t left_out;   /* times amid the record at which some channel has no value */
    bool interpolated; /* some channel was read between its samples */
} Alignment;

/* Fills the trace with seconds and volts, from `from_seconds` on and as long as every channel has samples.
 * The times are those of the channel that has the fewest. The caller frees the trace, also on failure. */
bool channels_align(const Channel *const *channels, size_t n, double from_seconds, bool is_simulated,
                    Trace *trace, Alignment *alignment, Error *error);
