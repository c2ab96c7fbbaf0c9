/* From a document and settings to a validated Network. */
#pragma once

#include "base/monitor.h"
#include "formats/network/document.h"
#include "model/network.h"

/* The table of --transfer FILE, which the caller frees; or NULL on failure. */
ShapeTable *setup_curve_file(const Options *options, const Monitor *monitor, Error *error);

/* The network borrows from the document, and takes over the shape, which is NULL for a formula. The caller
 * frees it, also on failure. */
bool setup_network(const Document *document, const Options *options, ShapeTable *shape, Network *network,
                   Error *error);

/* Fills start [n]. */
bool setup_start(const Options *options, const Recipe *recipe, const Network *network, double *start,
                 Error *error);

/* Nobody has set it; the caller has. */
bool start_is_default(const Options *options);
bool start_is_given(const Options *options);

/* Whether the options ask for noise. */
bool noise_is_wanted(const Options *options);

/* Sets the noise, and adds its samples to the inputs [n] unless those are NULL. */
bool setup_noise(const Options *options, Network *network, Waveform *inputs, Error *error);

/* Sets the ramp, the inputs and their breaks. */
bool setup_schedule(const Options *options, Network *network, Error *error);
