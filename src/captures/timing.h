/* A first guess at a record's scales and at each capture's release, from which a fit can start. */
#pragma once

#include "captures/experiment.h"

/* `samples` [captures] hold seconds and volts. `scales` and `releases` [captures] come as they were given,
 * and are replaced where the options say "auto", or where others fit far better. Observed starts are filled.
 */
bool timing_guess(const Network *network, const Options *options, Experiment *experiment,
                  const Trace *samples, Scales *scales, double *releases, Error *error);
