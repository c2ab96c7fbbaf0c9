/* From a document and settings to a validated Network. */
#pragma once

#include "formats/network/document.h"
#include "model/network.h"

/* The network borrows from the document. The caller frees it, also on failure. */
bool setup_network(const Document *document, const Options *options, Network *network, Error *error);

/* Fills start [n]. */
bool setup_start(const Options *options, const Recipe *recipe, const Network *network, double *start,
                 Error *error);

/* Nobody has set it; the caller has. */
bool start_is_default(const Options *options);
bool start_is_given(const Options *options);

/* Sets the ramp, the inputs and their breaks. */
bool setup_schedule(const Options *options, Network *network, Error *error);
