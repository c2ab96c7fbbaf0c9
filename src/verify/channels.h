/* Which channel of a record shows which neuron. */
#pragma once

#include "formats/waves/record.h"
#include "options/options.h"

/* Fills chosen [n] with channels of the record. --nodes names them. Without it they are v1, v2, ..., or else
 * all voltages, if there is one for each neuron. A neuron for which --nodes has "-" or no name gets NULL. */
bool channels_choose(const Record *record, const Options *options, size_t n, const Channel **chosen,
                     Error *error);

/* The same for a capture whose channels, in their order, probe these neurons [count]. --nodes names the
 * channels. */
bool channels_choose_probes(const Record *record, const Options *options, const size_t *neurons, size_t count,
                            const Channel **chosen, Error *error);
