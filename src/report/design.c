#include "report/design.h"

#include "report/own_cell.h"

static json_t *real_json(const Circuit *circuit) {
    const Shaper *shaper = &circuit->shaper;
    const double swing = transfer_swing(&circuit->transfer);
    return json_pack("{s:s, s:f, s:b, s:s, s:f, s:{s:f, s:f, s:I, s:f}}", "opamp", circuit->spec.opamp.name,
                     "supply", circuit_supply_volts(circuit), "single_supply", circuit->spec.single_supply,
                     "cell", curve_name(circuit->spec.curve), "temperature", circuit->spec.celsius, "shaper",
                     "max_error", shaper->error * swing, "range", shaper->range, "breakpoints",
                     (json_int_t)shaper->branch_count, "drift", shaper_drift(shaper) * swing);
}

json_t *design_json(const Circuit *circuit) {
    json_t *design =
        json_pack("{s:f, s:f, s:s, s:s, s:s}", "seconds_per_unit", circuit->seconds_per_unit,
                  "volts_per_unit", circuit->volts_per_unit, "topology", circuit->spec.topology->name,
                  "parts", circuit->spec.cell->name, "series", series_name(circuit->spec.series));
    return circuit->spec.cell->real  ? json_merged(design, real_json(circuit))
           : circuit->spec.own.shape ? json_merged(design, own_cell_json(circuit))
                                     : design;
}
