#include "spice/prepare.h"

#include "setup/setup.h"
#include "spice/cell_test.h"
#include "spice/follower.h"

static ShapeTable *measure_shape(const Options *options, const Monitor *monitor, Error *error) {
    OwnCell cell;
    ShapeTable *shape = NULL;
    if (cell_test_run(options, monitor, &cell, error))
        shape = cell.shape, cell.shape = NULL;
    own_cell_free(&cell);
    return shape;
}

bool network_prepare(const Document *document, const Options *options, const Monitor *monitor,
                     Network *network, Error *error) {
    ShapeTable *shape = NULL;
    *network = (Network){0};
    return (options->transfer != SHAPE_FILE || (shape = setup_curve_file(options, monitor, error))) &&
           (options->transfer != SHAPE_MEASURED || (shape = measure_shape(options, monitor, error))) &&
           setup_network(document, options, shape, network, error);
}

bool circuit_spec_prepare(const Options *options, CellId parts, const Monitor *monitor, CircuitSpec *spec,
                          Error *error) {
    if (!circuit_spec_read(options, parts, monitor, spec, error))
        return false;
    if (parts == CELL_OWN) /* with a measured transfer, its warnings have been given */
        return cell_test_run(options, options->transfer == SHAPE_MEASURED ? NULL : monitor, &spec->own,
                             error);
    if (!spec->opamp.model)
        return true;
    if (!follower_test(&spec->opamp, options, monitor, error))
        return false;
    opamp_override(options, &spec->opamp);
    return true;
}
