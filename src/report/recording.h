/* How a record was read: which column was taken for which neuron, and which for the time. */
#pragma once

#include "formats/json.h"
#include "verify/recording.h"

/* Lines of the verdict's text. Unless `verbose`, only the first neurons are listed. */
void recording_write(FILE *stream, const Recording *recording, bool start_is_observed, bool verbose);

json_t *recording_json(const Recording *recording);
