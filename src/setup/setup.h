/* From a document and settings to a validated Network. */
#pragma once

#include "formats/network/document.h"
#include "model/network.h"

/* The network borrows from the document. The caller frees it, also on failure. */
bool setup_network(const Document *document, const Settings *settings, Network *network, Error *error);

/* Sets network->start. */
bool setup_start(const Settings *settings, const Recipe *recipe, Network *network, Error *error);

bool start_is_default(const Settings *settings);

/* Sets the ramp, the inputs and their breaks. */
bool setup_schedule(const Settings *settings, Network *network, Error *error);
