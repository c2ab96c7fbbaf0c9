/* --transfer FILE: a table of inputs and outputs. */
#include "base/memory.h"
#include "formats/matrix/matrix.h"
#include "setup/setup.h"

#include <math.h>

/* A table of V itself that ends nearer the middle was perhaps meant as volts. */
static const double NEAR_THE_END = 0.95;

/* Outputs that lie within the range, and cross its centre, are V as they are. */
static bool take_as_outputs(const Options *options, const Monitor *monitor, Table *table) {
    const Transfer range = {.unipolar = options->range == RANGE_UNIPOLAR};
    const double centre = transfer_centre(&range), swing = transfer_swing(&range);
    double low = INFINITY, high = -INFINITY;
    for (size_t k = 0; k < table->rows; k++)
        low = fmin(low, table->values[2 * k + 1]), high = fmax(high, table->values[2 * k + 1]);
    if (low < centre - swing || high > centre + swing || low > centre - swing / 2 ||
        high < centre + swing / 2)
        return false;
    if (fmin(centre - low, high - centre) < NEAR_THE_END * swing)
        monitor_warn(monitor, "%s: its outputs are taken as V itself, which then goes only from %g to %g",
                     option_text(options, OPT_transfer), low, high);
    for (size_t k = 0; k < table->rows; k++)
        table->values[2 * k + 1] = (table->values[2 * k + 1] - centre) / swing;
    return true;
}

ShapeTable *setup_curve_file(const Options *options, const Monitor *monitor, Error *error) {
    const char *path = option_text(options, OPT_transfer);
    ShapeTable *shape = NULL;
    Table table;
    if (table_from_file(path, NULL, (Want){WANT_COLUMNS, 2}, &table, error)) {
        CurveScales scales;
        size_t bad;
        shape = shape_table_make(
            (CurveSamples){table.rows, table.values, take_as_outputs(options, monitor, &table)}, &scales,
            &bad, error);
        if (!shape && strstr(error->message, "steadily")) {
            const Error cause = *error;
            (void)FAIL(error, "%.900s; if that is noise, average neighbouring points first", cause.message);
        }
        if (!shape && !memory_was_exhausted(error))
            (void)(bad < table.rows ? FAIL_AT(error, "%s: point %zu, at the input %g", path, bad + 1,
                                              table.values[2 * bad])
                                    : FAIL_AT(error, "%s", path));
    }
    free(table.values);
    return shape;
}
