/* How a record was read: which column was taken for which neuron, and which for the time. */
#pragma once

#include "captures/measurement.h"
#include "formats/json.h"

/* Lines of the verdict's text. Unless `verbose`, only the first neurons are listed. */
void measurement_write(FILE *stream, const Measurement *measurement, bool verbose);

json_t *measurement_json(const Measurement *measurement);
