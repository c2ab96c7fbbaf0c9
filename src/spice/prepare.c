#include "spice/prepare.h"

#include "setup/setup.h"
#include "spice/follower.h"

bool network_prepare(const Document *document, const Options *options, const Monitor *monitor,
                     Network *network, Error *error) {
    ShapeTable *shape = NULL;
    *network = (Network){0};
    return (options->transfer != SHAPE_FILE || (shape = setup_curve_file(options, monitor, error))) &&
           setup_network(document, options, shape, network, error);
}

bool circuit_spec_prepare(const Options *options, CellId parts, const Monitor *monitor, CircuitSpec *spec,
                          Error *error) {
    if (!circuit_spec_read(options, parts, monitor, spec, error))
        return false;
    if (!spec->opamp.model)
        return true;
    if (!follower_test(&spec->opamp, options, monitor, error))
        return false;
    opamp_override(options, &spec->opamp);
    return true;
}
