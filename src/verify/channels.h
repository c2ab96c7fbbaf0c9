/* Which channel of a record shows which neuron. */
#pragma once

#include "formats/waves/record.h"
#include "options/options.h"

/* Fills chosen [n] with channels of the record. --nodes names them. Without it they are v1, v2, ..., or else
 * all voltages, if there is one for each neuron. */
bool channels_choose(const Record *record, const Options *options, size_t n, const Channel **chosen,
                     Error *error);
