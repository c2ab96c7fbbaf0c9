/* From the options to the network and to the circuit's parts, with all that must first be read or measured.
 */
#pragma once

#include "circuit/circuit.h"
#include "formats/network/document.h"

/* setup_network, with the table of --transfer. The caller frees the network, also on failure. */
bool network_prepare(const Document *document, const Options *options, const Monitor *monitor,
                     Network *network, Error *error);

/* circuit_spec_read; then the user's model is tried in ngspice. */
bool circuit_spec_prepare(const Options *options, CellId parts, const Monitor *monitor, CircuitSpec *spec,
                          Error *error);
